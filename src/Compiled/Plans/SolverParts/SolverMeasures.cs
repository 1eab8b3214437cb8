using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Diagrams;
using Compiled.Basics.Numbers;

namespace Compiled.Plans.SolverParts;

/// <summary>
/// The solutions of a solver part under some choices. Counts and shares take a plan of what the choices leave. The solver
/// finds the best solutions and a number's values without one, and lists and samples too.
/// </summary>
internal sealed class SolverMeasures(SolverPart part, Plan plan, Restriction[] choices)
    : OnDemandMeasures(part, plan, choices)
{
    private readonly PartQueries _queries = part.Under(choices);

    private LoadedPart Loaded => _queries.Loaded;

    public override PartSums<T> AddUp<T, TRing>(Factor<T>[] factors, TRing ring, CancellationToken cancellation)
    {
        Factor<T>[] own = Array.FindAll(factors, factor => Loaded.Part.Has(factor.Literal));
        if (own.Length == 0 && EqualityComparer<T>.Default.Equals(ring.Add(ring.One, ring.One), ring.One))
        {
            // Where the number of solutions does not matter, any one stands for all.
            return new Sums<T>(_ => ring.One, (_, later) => Loaded.Solve(Choices, later)!, Loaded);
        }

        int[] literals = Array.ConvertAll(own, factor => Loaded.InTheory(factor.Literal));
        Replanned replanned = _queries.PlanWith(literals, cancellation);
        PartSums<T> sums = replanned.Measures.AddUp(
            [.. own.Select((factor, at) => factor with { Literal = replanned.ImageOf(literals[at]) })],
            ring,
            cancellation
        );
        return new Sums<T>(sums.Total, (pick, later) => replanned.Descend(sums, pick, later), Loaded);
    }

    public override BigInteger Count(CancellationToken cancellation) =>
        _queries.Plan(cancellation).Measures.Count(cancellation);

    public override BigInteger CountOf(VariableImage variable, BigInteger code, CancellationToken cancellation) =>
        _queries.CountOf(variable, code, cancellation);

    public override Scaled Weigh(CancellationToken cancellation) =>
        _queries.Plan(cancellation).Measures.Weigh(cancellation);

    public override double ProbabilityOf(Restriction choice, CancellationToken cancellation) =>
        _queries.ProbabilityOf(choice, cancellation);

    public override bool DrawsExactly(CancellationToken cancellation) => _queries.FindAtHand(cancellation) is not null;

    public override void Draw(
        Random random,
        bool isWeighted,
        ulong[] facts,
        IntList pending,
        CancellationToken cancellation
    ) => Loaded.Write(_queries.Draw(random, isWeighted, cancellation), facts);

    public override void Take(BigInteger index, ulong[] facts, CancellationToken cancellation) =>
        Loaded.Write(Listing.At(_queries, index, cancellation), facts);

    public override IEnumerable<ulong[]> List(CancellationToken cancellation) =>
        Listing.All(_queries, cancellation).Select(FactsOf);

    public override void TakeHeaviest(ulong[] facts, CancellationToken cancellation) =>
        Loaded.Write(_queries.FindHeaviest(cancellation), facts);

    public override void TakeCheapest(Factor<BigInteger?>[] costs, ulong[] facts, CancellationToken cancellation) =>
        Loaded.Write(_queries.FindCheapest(Plain(costs), cancellation), facts);

    public override IEnumerable<Ranked> ListCheapest(Factor<BigInteger?>[] costs, CancellationToken cancellation) =>
        _queries
            .ListCheapest(Plain(costs), cancellation)
            .Select(ranked => ranked with { Facts = FactsOf(ranked.Facts) });

    public override (BigInteger Least, BigInteger Most) BoundsOf(
        VariableImage variable,
        CancellationToken cancellation
    ) => _queries.BoundsOf(variable, cancellation);

    public override int FindPatterns(VariableImage variable, Diagrams diagrams, CancellationToken cancellation) =>
        _queries.FindPatterns(variable, diagrams, cancellation);

    private static (int, BigInteger)[] Plain(Factor<BigInteger?>[] costs) =>
        Array.ConvertAll(costs, cost => (cost.Literal, cost.Value!.Value));

    private ulong[] FactsOf(ulong[] solution)
    {
        ulong[] facts = NewFacts();
        Loaded.Write(solution, facts);
        return facts;
    }

    private sealed class Sums<T>(
        Func<CancellationToken, T> total,
        Func<Func<T[], int>, CancellationToken, ulong[]> descend,
        LoadedPart loaded
    ) : PartSums<T>
    {
        public override T Total(CancellationToken cancellation) => total(cancellation);

        public override void Descend(Func<T[], int> pick, ulong[] facts, CancellationToken cancellation) =>
            loaded.Write(descend(pick, cancellation), facts);
    }
}
