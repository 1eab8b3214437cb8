using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;

namespace Compiled.Plans.Graphs;

/// <summary>A graph's items added up from the facts to the root.</summary>
internal sealed class GraphSums<T, TRing>(Graph graph, TRing ring, T[] values) : PartSums<T>
    where TRing : struct, ISemiring<T>
{
    private T[]? _byFact;

    /// <summary>The value of each item.</summary>
    public T[] Values => values;

    public override T Total(CancellationToken cancellation) => values[graph.Root];

    public override void Descend(Func<T[], int> pick, ulong[] facts, CancellationToken cancellation) =>
        new Walk<T, TRing>(graph, ring).Descend(values, pick, facts);

    public override T[] ByFact(CancellationToken cancellation) =>
        _byFact ??= new Walk<T, TRing>(graph, ring).Down(values, cancellation);
}

/// <summary>A graph's solutions under some choices.</summary>
internal sealed class GraphMeasures(GraphPart part, Plan plan, Restriction[] choices)
    : PartMeasures(part, plan, choices)
{
    // Past this many cells, keeping every node's exact count could take gigabytes.
    private const int MostCellsToKeepCounts = 20_000;

    private readonly GraphPart _part = part;
    private Sampler? _uniform;
    private Sampler? _weighted;

    private Graph Graph => _part.Graph;

    public override PartSums<T> AddUp<T, TRing>(Factor<T>[] factors, TRing ring, CancellationToken cancellation) =>
        factors.Length == 0 && Choices.Length == 0 && _part.Counts is PartSums<T> shared && ring is Counting
            ? shared
            : Walk(factors, ring, cancellation);

    public GraphSums<T, TRing> Walk<T, TRing>(Factor<T>[] factors, TRing ring, CancellationToken cancellation)
        where TRing : struct, ISemiring<T> =>
        new(Graph, ring, new Walk<T, TRing>(Graph, ring).Up(ValueFacts(factors, ring, Graph.Items), cancellation));

    // A count alone keeps nothing, and redoes only the nodes above what the choices rule out.
    public override BigInteger Count(CancellationToken cancellation)
    {
        if (HasCounts)
        {
            return base.Count(cancellation);
        }

        if (Plan.Cells.Count > MostCellsToKeepCounts)
        {
            return new Walk<Natural, Counting>(Graph)
                .Total(ValueFacts<Natural, Counting>([], default, Graph.Items), _part.Parents, cancellation)
                .Value;
        }

        Pool<Counter> counters = _part.Counters(Plan, cancellation);
        if (Choices.Length == 0)
        {
            return _part.Counts!.Total(cancellation).Value;
        }

        Counter counter = counters.Rent();
        ListExcluded(counter.Excluded);
        BigInteger count = counter.Count(cancellation);
        counters.Return(counter);
        return count;
    }

    public override void Draw(
        Random random,
        bool isWeighted,
        ulong[] facts,
        IntList pending,
        CancellationToken cancellation
    )
    {
        Sampler sampler =
            isWeighted && HasWeights
                ? _weighted ??= new Sampler(
                    Graph,
                    ((GraphSums<Scaled, Weighing>)Weights(cancellation)).Values,
                    null,
                    cancellation
                )
                : _uniform ??= NewUniform(cancellation);
        sampler.Draw(random, facts, pending);
    }

    public override void Take(BigInteger index, ulong[] facts, CancellationToken cancellation) =>
        Ranking.Take(Graph, CountItems(cancellation), index, facts);

    private Natural[] CountItems(CancellationToken cancellation) =>
        ((GraphSums<Natural, Counting>)Counts(cancellation)).Values;

    private Sampler NewUniform(CancellationToken cancellation) =>
        new(Graph, Walk<Scaled, Weighing>([], default, cancellation).Values, () => CountItems(default), cancellation);
}
