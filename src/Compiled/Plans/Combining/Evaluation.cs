using Compiled.Plans.Graphs;
using Compiled.Plans.JoinTrees;
using Compiled.Plans.Sums;

namespace Compiled.Plans.Combining;

/// <summary>
/// A whole plan in one semiring, given each fact's value: its graph, any dense trees, and each part with a sum.
/// </summary>
internal sealed class Evaluation<T, TRing>
    where TRing : struct, ISemiring<T>
{
    private readonly Engine _engine;
    private readonly TRing _ring;
    private readonly Walk<T, TRing> _walk;
    private SumWalk<T, TRing>[]? _sums;
    private T[]? _byFact;

    public Evaluation(Engine engine, T[] facts, CancellationToken cancellation, TRing ring = default)
    {
        (_engine, _ring, _walk) = (engine, ring, new(engine.Graph, ring));
        Values = _walk.Up(facts, cancellation);
        Trees = engine.DenseTrees is null ? null : new(engine.DenseTrees, Values, ring);
    }

    /// <summary>The value of each of the graph's items.</summary>
    public T[] Values { get; }

    public TreeWalk<T, TRing>? Trees { get; }

    /// <summary>The parts with a sum, which can take long to add up.</summary>
    public SumWalk<T, TRing>[] Sums(CancellationToken cancellation) =>
        _sums ??= Array.ConvertAll(_engine.Sums, diagram => new SumWalk<T, TRing>(
            diagram,
            Values,
            _ring,
            cancellation: cancellation
        ));

    /// <summary>The product of the parts with a sum.</summary>
    public T OfSums(CancellationToken cancellation) =>
        Sums(cancellation).Aggregate(_ring.One, (product, sum) => _ring.Multiply(product, sum.Total));

    /// <summary>The product of the graph and the trees.</summary>
    public T WithoutSums(CancellationToken cancellation) =>
        Trees is null
            ? Values[_engine.Graph.Root]
            : _ring.Multiply(Values[_engine.Graph.Root], Trees.Total(cancellation));

    public T Total(CancellationToken cancellation) => _ring.Multiply(WithoutSums(cancellation), OfSums(cancellation));

    /// <summary>For each fact of the graph and the trees, the sum over their solutions that have it.</summary>
    public T[] ByFact(CancellationToken cancellation) => _byFact ??= Down(cancellation);

    /// <summary>
    /// The facts of the solution that some picks lead to. Each is given the sum over each option's solutions.
    /// </summary>
    public ulong[] Descend(Func<T[], int> pick, CancellationToken cancellation)
    {
        SumWalk<T, TRing>[] sums = Sums(cancellation);
        ulong[] picked = _walk.Descend(Values, pick);
        Trees?.Descend(pick, picked, cancellation);
        for (int sum = 0; sum < sums.Length; sum++)
        {
            SumPaths.TryTake(_engine.Sums[sum], sums[sum].Descend(pick, cancellation), picked);
        }

        return picked;
    }

    /// <summary>In a semiring whose sum picks one of its terms: the facts of the solution picked.</summary>
    public ulong[] Trace(CancellationToken cancellation) => Descend(SumPaths.Best<T, TRing>(_ring), cancellation);

    private T[] Down(CancellationToken cancellation)
    {
        T[] totals = _walk.Down(Values, cancellation);
        if (Trees is null)
        {
            return totals;
        }

        T[] ofTrees = Array.ConvertAll(totals, _ => _ring.Zero);
        Trees.Down(Values[_engine.Graph.Root], ofTrees, cancellation);
        T whole = Trees.Total(cancellation);
        return [.. totals.Zip(ofTrees, (inGraph, inTrees) => _ring.Add(_ring.Multiply(inGraph, whole), inTrees))];
    }
}
