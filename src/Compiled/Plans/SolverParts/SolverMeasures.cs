using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Diagrams;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;
using Compiled.Plans.Combining;

namespace Compiled.Plans.SolverParts;

/// <summary>
/// The measures of a plan with solver parts. The parts are independent of each other and of the rest, so each answers
/// for itself, and a question about one variable needs a plan for its own part only.
/// </summary>
internal sealed class SolverMeasures(Engine engine, Restriction[] choices, PartQueries[] parts, Measures rest)
    : IMeasures
{
    // 1 if there is a solution, -1 if there is none, 0 until that is known.
    private int _consistency;

    public bool DrawsExactly(CancellationToken cancellation) =>
        !HasSolution(cancellation) || Array.TrueForAll(parts, part => part.FindAtHand(cancellation) is not null);

    public BigInteger Count(CancellationToken cancellation) =>
        HasSolution(cancellation) ? CountParts(-1, cancellation) * rest.Count(cancellation) : 0;

    public BigInteger CountOf(VariableImage variable, BigInteger code, CancellationToken cancellation) =>
        !HasSolution(cancellation) ? 0
        : variable.Part < 0 ? CountParts(-1, cancellation) * rest.CountOf(variable, code, cancellation)
        : CountParts(variable.Part, cancellation)
            * rest.Count(cancellation)
            * parts[variable.Part].CountOf(variable, code, cancellation);

    public Scaled Weigh(CancellationToken cancellation) =>
        HasSolution(cancellation)
            ? parts.Aggregate(rest.Weigh(cancellation), (product, part) =>
                product * part.Plan(cancellation).Measures.Weigh(cancellation)
            )
            : default;

    public double ProbabilityOf(Restriction choice, CancellationToken cancellation) =>
        choice.Part < 0
            ? rest.ProbabilityOf(choice, cancellation)
            : parts[choice.Part].ProbabilityOf(choice, cancellation);

    public void Draw(Random random, bool isWeighted, ulong[] facts, IntList pending, CancellationToken cancellation)
    {
        rest.Draw(random, isWeighted, facts, pending, cancellation);
        Complete(facts, part => part.Draw(random, isWeighted, cancellation));
    }

    public IEnumerable<ulong[]> List(CancellationToken cancellation) =>
        HasSolution(cancellation) ? List(parts.Length, cancellation) : [];

    public ulong[] FactsAt(BigInteger index, CancellationToken cancellation)
    {
        index = BigInteger.DivRem(index, rest.Count(cancellation), out BigInteger digit);
        return Complete(rest.FactsAt(digit, cancellation), part =>
        {
            index = BigInteger.DivRem(index, part.Plan(cancellation).Measures.Count(cancellation), out digit);
            return Listing.At(part, digit, cancellation);
        });
    }

    public ulong[] FindHeaviest(CancellationToken cancellation) =>
        Complete(rest.FindHeaviest(cancellation), part => part.FindHeaviest(cancellation));

    public ulong[] FindCheapest(ModelObjective objective, int sign, CancellationToken cancellation) =>
        Complete(rest.FindCheapest(objective, sign, cancellation), part =>
            part.FindCheapest(CostsOf(objective, sign), cancellation)
        );

    public IEnumerable<Ranked> ListCheapest(ModelObjective objective, int sign, CancellationToken cancellation) =>
        parts.Aggregate(rest.ListCheapest(objective, sign, cancellation), (others, part) => BestFirst.Combine(
                part.ListCheapest([.. CostsOf(objective, sign)], cancellation)
                    .Select(ranked =>
                    {
                        ulong[] facts = Bits.NewSet(engine.Plan.Cells.Facts);
                        part.Loaded.Write(ranked.Facts, facts);
                        return ranked with { Facts = facts };
                    }),
                others
            ));

    public (BigInteger Least, BigInteger Most)? BoundsOf(VariableImage variable, CancellationToken cancellation) =>
        !HasSolution(cancellation) ? null
        : variable.Part < 0 ? rest.BoundsOf(variable, cancellation)
        : parts[variable.Part].BoundsOf(variable, cancellation);

    public PossibleCodes PossibleCodesOf(VariableImage variable, CancellationToken cancellation) =>
        !HasSolution(cancellation) ? PossibleCodes.Of(variable.Definition, _ => Diagrams.False, cancellation)
        : variable.Part < 0 ? rest.PossibleCodesOf(variable, cancellation)
        : parts[variable.Part].PossibleCodesOf(variable, cancellation);

    public int Project(int[] literals, Diagrams diagrams, CancellationToken cancellation) =>
        HasSolution(cancellation)
            ? parts.Aggregate(rest.Project(literals, diagrams, cancellation), (all, part) =>
                diagrams.And(all, part.Project(literals, diagrams, cancellation))
            )
            : Diagrams.False;

    // The literal of a derived variable is known only to this engine's plan, so the costs are on that plan's literals.
    private IEnumerable<(int Literal, BigInteger Cost)> CostsOf(ModelObjective objective, int sign) =>
        objective.Literals.Select((literal, at) => (engine.Plan.ImageOf(literal), sign * objective.Amounts[at]));

    private bool HasSolution(CancellationToken cancellation)
    {
        if (_consistency == 0)
        {
            _consistency = engine.HasSolution(choices, cancellation) ? 1 : -1;
        }

        return _consistency > 0;
    }

    private BigInteger CountParts(int except, CancellationToken cancellation) =>
        parts
            .Where((_, index) => index != except)
            .Aggregate(BigInteger.One, (product, part) =>
                product * part.Plan(cancellation).Measures.Count(cancellation)
            );

    private ulong[] Complete(ulong[] facts, Func<PartQueries, ulong[]> solve)
    {
        Array.ForEach(parts, part => part.Loaded.Write(solve(part), facts));
        return facts;
    }

    // The solutions of the rest and the first few parts, with the last of those changing slowest.
    private IEnumerable<ulong[]> List(int count, CancellationToken cancellation) =>
        count == 0
            ? rest.List(cancellation)
            : Listing
                .All(parts[count - 1], cancellation)
                .SelectMany(
                    _ => List(count - 1, cancellation),
                    (solution, facts) =>
                    {
                        parts[count - 1].Loaded.Write(solution, facts);
                        return facts;
                    }
                );
}
