namespace Compiled.Plans.SolverParts;

/// <summary>One solver part under a stack of choices, with what is known of it so far.</summary>
internal sealed class Level(Witnesses owner, Level? parent, Restriction? choice) : OnDemandState
{
    /// <summary>The level without the last choice; null if there is none.</summary>
    public Level? Parent => parent;

    public Restriction? Choice => choice;

    public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

    public ulong[]? Solution { get; set; }

    public bool IsRefuted { get; set; }

    /// <summary>The literals that are known to be in a solution, once any has been asked about.</summary>
    public ulong[]? Seen { get; set; }

    /// <summary>Likewise, those that are known to be in none.</summary>
    public ulong[]? Refuted { get; set; }

    /// <summary>How many of the owner's solutions <see cref="Seen"/> has taken in.</summary>
    public long Scanned { get; set; }

    /// <summary>The choices, oldest first.</summary>
    public Restriction[] Choices
    {
        get
        {
            var choices = new Restriction[Depth];
            for (Level level = this; level.Parent is not null; level = level.Parent)
            {
                choices[level.Depth - 1] = level.Choice!;
            }

            return choices;
        }
    }

    public Level Below(Restriction next) => new(owner, this, next);

    public override OnDemandState With(Restriction next) => Below(next);

    public override bool HasSolution(CancellationToken cancellation) => owner.HasSolution(this, cancellation);

    public override bool Admits(int literal, CancellationToken cancellation) =>
        owner.Admits(this, owner.Part.Part.OwnOf(literal), cancellation);

    public override bool MayAdmit(int literal, CancellationToken cancellation) =>
        owner.MayAdmit(this, owner.Part.Part.OwnOf(literal), cancellation);

    public override bool TrySolve(ulong[] facts, CancellationToken cancellation)
    {
        if (IsRefuted || owner.Part.Solve(Choices, cancellation) is not { } solution)
        {
            return false;
        }

        owner.Part.Write(solution, facts);
        return true;
    }

    public override List<int> ListLost(OnDemandState other, CancellationToken cancellation)
    {
        var narrower = (Level)other;
        if (narrower == this || !narrower.Choices.Except(Choices).Any())
        {
            return [];
        }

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
            if ((changed.Count == 0 || changed[^1] != variable) && owner.Admits(this, literal, cancellation))
            {
                changed.Add(variable);
            }
        }

        return changed;
    }
}
