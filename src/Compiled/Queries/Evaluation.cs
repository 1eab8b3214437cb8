using Compiled.Walks;

namespace Compiled.Queries;

/// <summary>
/// A whole plan in one semiring, given each fact's value: its graph, any dense trees, and each part with a sum.
/// </summary>
internal sealed class Evaluation<T, TRing>(Engine engine, T[] facts, TRing ring = default)
    where TRing : struct, ISemiring<T>
{
    private readonly Walk<T, TRing> _walk = new(engine.Graph, ring);
    private SumWalk<T, TRing>[]? _sums;

    /// <summary>The value of each of the graph's items.</summary>
    public T[] Values { get; } = new Walk<T, TRing>(engine.Graph, ring).Up(facts);

    public TreeWalk<T, TRing>? Trees =>
        engine.DenseTrees is null ? null : field ??= new(engine.DenseTrees, Values, ring);

    public SumWalk<T, TRing>[] Sums => Finish(default)._sums!;

    /// <summary>The product of the parts with a sum.</summary>
    public T OfSums => Sums.Aggregate(ring.One, (product, sum) => ring.Multiply(product, sum.Total));

    public T Total => ring.Multiply(WithoutSums(default), OfSums);

    /// <summary>For each fact of the graph and the trees, the sum over their solutions that have it.</summary>
    public T[] ByFact => field ??= Down();

    /// <summary>The product of the graph and the trees.</summary>
    public T WithoutSums(CancellationToken cancellation) =>
        Trees is null ? Values[engine.Graph.Root] : ring.Multiply(Values[engine.Graph.Root], Trees.Total(cancellation));

    /// <summary>Adds up the parts with a sum, which can take long, unless that has been done.</summary>
    public Evaluation<T, TRing> Finish(CancellationToken cancellation)
    {
        _sums ??= AddUp(cancellation);
        return this;
    }

    /// <summary>
    /// The facts of the solution that some picks lead to. Each is given the sum over each option's solutions.
    /// </summary>
    public ulong[] Descend(Func<T[], int> pick)
    {
        ulong[] picked = _walk.Descend(Values, pick);
        Trees?.Descend(pick, picked);
        for (int sum = 0; sum < Sums.Length; sum++)
        {
            SumPaths.TryTake(engine.Sums[sum], Sums[sum].Descend(pick), picked);
        }

        return picked;
    }

    /// <summary>In a semiring whose sum picks one of its terms: the facts of the solution picked.</summary>
    public ulong[] Trace() => Descend(SumPaths.Best<T, TRing>(ring));

    private T[] Down()
    {
        T[] totals = _walk.Down(Values);
        if (Trees is not null)
        {
            T[] ofTrees = Array.ConvertAll(totals, _ => ring.Zero);
            Trees.Down(Values[engine.Graph.Root], ofTrees);
            totals =
            [
                .. totals.Zip(ofTrees, (inGraph, inTrees) =>
                    ring.Add(ring.Multiply(inGraph, Trees.Total(default)), inTrees)
                ),
            ];
        }

        return totals;
    }

    private SumWalk<T, TRing>[] AddUp(CancellationToken cancellation) =>
        Array.ConvertAll(engine.Sums, diagram => new SumWalk<T, TRing>(
            diagram,
            Values,
            ring,
            cancellation: cancellation
        ));
}
