using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Diagrams;
using Compiled.Modelling.Theories;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts;

/// <summary>The values of a wide variable in a solver part, under some choices that have a solution.</summary>
internal sealed class WideValues(
    LoadedPart loaded,
    VariableImage variable,
    Restriction[] choices,
    CancellationToken cancellation
)
{
    private const int MostClausesInStep = 256;

    private readonly int[] _bits = Array.ConvertAll(variable.Wide!.Bits, loaded.Part.OwnOf);

    /// <summary>The least or the greatest code, found a bit at a time from the highest.</summary>
    public BigInteger FindExtreme(bool isGreatest)
    {
        Solver solver = loaded.Rent(choices, cancellation);
        var guide = new IntList();
        Array.ForEach([.. Enumerable.Reverse(_bits)], bit => guide.Add(isGreatest ? bit : Literal.Not(bit)));
        ulong[]? solution = null;
        BigInteger pattern = 0;
        foreach (int wanted in guide.ToArray())
        {
            solver.Assume(wanted);
            if (solution is null || !Bits.Has(solution, wanted))
            {
                solution =
                    solver.Search(guide, long.MaxValue, cancellation) == Outcome.Satisfiable
                        ? loaded.Read(solver)
                        : solution;
            }

            bool holds = solution is not null && Bits.Has(solution, wanted);
            solver.Retract(solver.Assumed - 1);
            solver.Assume(holds ? wanted : Literal.Not(wanted));
            pattern = (pattern << 1) + (holds == isGreatest ? 1 : 0);
        }

        loaded.Return(solver);
        return variable.Wide!.CodeOf(pattern);
    }

    /// <summary>
    /// The patterns that some solution has, or null if that takes too many steps. A step finds a solution with a new
    /// one, and takes all that the variable could change to while the rest stays as it is.
    /// </summary>
    public int? TryFindPatterns(Diagrams diagrams, long mostSteps)
    {
        Solver solver = loaded.Rent(choices, cancellation);
        BoundedSum[] sums = [.. ListConstraints()];
        var random = new SplitMix(1);
        var guide = new IntList();
        int found = Diagrams.False;
        for (long step = 0; step < mostSteps; step++)
        {
            if (solver.Search(guide, long.MaxValue, cancellation) != Outcome.Satisfiable)
            {
                return found;
            }

            int near = sums.Aggregate(Tie(diagrams), (all, sum) => diagrams.And(all, Holding(sum, solver, diagrams)));
            found = diagrams.Or(found, near);
            List<int[]> clauses = [Array.ConvertAll(_bits, bit => solver.Holds(bit) ? Literal.Not(bit) : bit)];
            Forbid(diagrams, near, [], clauses);
            clauses.ForEach(clause => solver.Add(clause));

            // Where other numbers bound this one, random values of theirs halve what is left, on average.
            guide.Clear();
            foreach (
                int bit in loaded
                    .Part.Theory.Words.OrderBy(_ => random.Next(int.MaxValue))
                    .SelectMany(Enumerable.Reverse)
            )
            {
                guide.Add(bit ^ random.Next(2));
            }
        }

        return null;
    }

    private static BoundedSum Count(int[] literals, int least, int most) =>
        new(Literal.True, Array.ConvertAll(literals, literal => new Summand([literal], [1])), least, most);

    private int LevelOf(int literal) =>
        literal <= Literal.False
            ? -1
            : Array.FindLastIndex(_bits, bit => Literal.Variable(bit) == Literal.Variable(literal));

    private IEnumerable<BoundedSum> ListConstraints()
    {
        IEnumerable<int[]> chosen = choices.SelectMany(choice =>
            loaded.RangeOf(choice).Concat(choice.Required.Select(literal => new[] { loaded.Part.OwnOf(literal) }))
        );
        Theory theory = loaded.Part.Theory;
        return theory
            .Clauses.Concat(chosen)
            .Where(Reads)
            .Select(clause => Count(clause, 1, clause.Length))
            .Concat(theory.Groups.Where(Reads).Select(group => Count(group, 0, 1)))
            .Concat(theory.Sums.Where(sum => Reads(sum.Literals)));

        bool Reads(IEnumerable<int> literals) => literals.Any(literal => LevelOf(literal) >= 0);
    }

    // The function that a literal is of the bits, while every other variable is as the solver has it.
    private int FunctionOf(int literal, Solver solver, Diagrams diagrams) =>
        LevelOf(literal) is int level and >= 0 ? diagrams.Of(level, literal == _bits[level])
        : solver.Holds(literal) ? Diagrams.True
        : Diagrams.False;

    // Some bits may be constants, or the same as others.
    private int Tie(Diagrams diagrams) =>
        Enumerable
            .Range(0, _bits.Length)
            .Aggregate(Diagrams.True, (all, level) =>
            {
                int other = LevelOf(_bits[level]);
                int value =
                    other >= 0 ? diagrams.Of(other, _bits[level] == _bits[other])
                    : _bits[level] == Literal.True ? Diagrams.True
                    : Diagrams.False;
                return diagrams.And(all, diagrams.Same(diagrams.Of(level, true), value));
            });

    private int Holding(BoundedSum sum, Solver solver, Diagrams diagrams)
    {
        var amounts = new BigInteger[_bits.Length];
        BigInteger start = 0;
        foreach (Summand term in sum.Terms)
        {
            for (int at = 0; at < term.Literals.Length; at++)
            {
                (int literal, int level) = (term.Literals[at], LevelOf(term.Literals[at]));
                start += (level < 0 ? solver.Holds(literal) : literal != _bits[level]) ? term.Amounts[at] : 0;
                if (level >= 0)
                {
                    amounts[level] += literal == _bits[level] ? term.Amounts[at] : -term.Amounts[at];
                }
            }
        }

        return diagrams.Same(
            FunctionOf(sum.Output, solver, diagrams),
            diagrams.Within(
                [
                    .. amounts
                        .Select((amount, level) => ((int[])[diagrams.Of(level, true)], (BigInteger[])[amount]))
                        .Reverse(),
                ],
                sum.Lower - start,
                sum.Upper - start
            )
        );
    }

    // Adds a clause against each path of a diagram that ends in true, up to a limit.
    private void Forbid(Diagrams diagrams, int diagram, int[] path, List<int[]> clauses)
    {
        if (diagram == Diagrams.True)
        {
            clauses.Add(path);
        }
        else if (diagram != Diagrams.False && clauses.Count < MostClausesInStep)
        {
            (int level, int low, int high) = diagrams[diagram];
            Forbid(diagrams, low, [.. path, _bits[level]], clauses);
            Forbid(diagrams, high, [.. path, Literal.Not(_bits[level])], clauses);
        }
    }
}
