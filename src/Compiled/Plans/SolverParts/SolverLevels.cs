namespace Compiled.Plans.SolverParts;

/// <summary>The solver parts' state: a level for each.</summary>
internal sealed class SolverLevels(Level[] levels) : SolverState
{
    private Level[] Levels => levels;

    public override SolverState With(Restriction choice)
    {
        Level[] next = [.. levels];
        next[choice.Part] = levels[choice.Part].With(choice);
        return new SolverLevels(next);
    }

    public override bool HasSolution(CancellationToken cancellation) =>
        Array.TrueForAll(levels, level => level.Owner.HasSolution(level, cancellation));

    public override bool Admits(int literal, CancellationToken cancellation)
    {
        Level level = LevelOf(literal);
        return level.Owner.Admits(level, level.Owner.Part.Part.OwnOf(literal), cancellation);
    }

    public override bool MayAdmit(int literal, CancellationToken cancellation)
    {
        Level level = LevelOf(literal);
        return level.Owner.MayAdmit(level, level.Owner.Part.Part.OwnOf(literal), cancellation);
    }

    public override bool TrySolve(ulong[] facts, CancellationToken cancellation)
    {
        foreach (Level level in levels)
        {
            if (level.IsRefuted || level.Owner.Part.Solve(level.Choices, cancellation) is not { } solution)
            {
                return false;
            }

            level.Owner.Part.Write(solution, facts);
        }

        return true;
    }

    public override IEnumerable<int> ListDiffering(SolverState other, CancellationToken cancellation) =>
        levels
            .Zip(((SolverLevels)other).Levels, (one, another) =>
                ListLost(one, another, cancellation).Union(ListLost(another, one, cancellation))
            )
            .SelectMany(variables => variables);

    // The variables with a value that is possible at one level and not at another.
    private static List<int> ListLost(Level wider, Level narrower, CancellationToken cancellation)
    {
        if (narrower == wider || !narrower.Choices.Except(wider.Choices).Any())
        {
            return [];
        }

        Witnesses owner = wider.Owner;
        List<(int Variable, int Literal)> impossible = [];
        foreach (VariableImage variable in owner.Part.Visible)
        {
            foreach (int literal in variable.Literals)
            {
                if (!owner.Admits(narrower, owner.Part.Part.OwnOf(literal), cancellation))
                {
                    impossible.Add((variable.Index, owner.Part.Part.OwnOf(literal)));
                }
            }
        }

        List<int> changed = [];
        foreach ((int variable, int literal) in impossible)
        {
            if ((changed.Count == 0 || changed[^1] != variable) && owner.Admits(wider, literal, cancellation))
            {
                changed.Add(variable);
            }
        }

        return changed;
    }

    private Level LevelOf(int literal)
    {
        int part = 0;
        while (!levels[part].Owner.Part.Part.Has(literal))
        {
            part++;
        }

        return levels[part];
    }
}
