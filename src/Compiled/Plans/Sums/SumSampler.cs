using Compiled.Basics;

namespace Compiled.Plans.Sums;

/// <summary>
/// Draws solutions of a sum's diagram without its full tables (after Dyer, 2003). It rounds the amounts until the
/// tables are small, draws exactly from that wider set, and keeps the first draw that is a true solution. If few are,
/// the full tables decide after all. Either way each solution has exactly its share.
/// </summary>
internal sealed class SumSampler<T, TRing>
    where TRing : struct, ISemiring<T>
{
    private const int MostRejections = 20_000;

    private readonly SumDiagram _diagram;
    private readonly SumWalk<T, TRing> _coarse;
    private readonly T[] _values;
    private readonly Func<T, Random, Func<T[], int>> _newPicker;
    private SumWalk<T, TRing>? _exact;

    /// <param name="diagram">The diagram.</param>
    /// <param name="values">The value of each fact.</param>
    /// <param name="newPicker">Gives a random way to pick, from the total over all solutions.</param>
    /// <param name="cancellation">Ends the work early.</param>
    /// <param name="mostEntries">How large the rounded tables may be.</param>
    public SumSampler(
        SumDiagram diagram,
        T[] values,
        Func<T, Random, Func<T[], int>> newPicker,
        CancellationToken cancellation,
        int mostEntries = SumWalk<T, TRing>.MostKept / 8
    )
    {
        (_diagram, _values, _newPicker) = (diagram, values, newPicker);
        SumDiagram coarse = diagram;
        for (
            int unitBits = 1;
            unitBits < 60 && coarse.EstimateTables().Sum() > mostEntries + (8.0 * diagram.Arcs.Length);
            unitBits++
        )
        {
            cancellation.ThrowIfCancellationRequested();
            coarse = diagram.Coarsen(unitBits);
        }

        _coarse = new SumWalk<T, TRing>(coarse, values, default, int.MaxValue, cancellation);
    }

    /// <summary>Adds the facts of a random solution to a set.</summary>
    public void Draw(Random random, ulong[] facts, CancellationToken cancellation)
    {
        for (int tries = 0; ; tries++)
        {
            cancellation.ThrowIfCancellationRequested();
            SumWalk<T, TRing> walk =
                tries < MostRejections
                    ? _coarse
                    : _exact ?? Once.Publish(ref _exact, new(_diagram, _values, cancellation: cancellation));
            if (
                SumPaths.TryTake(
                    _diagram,
                    walk.Follow(_newPicker(walk.Total(cancellation), random), cancellation),
                    facts
                )
            )
            {
                return;
            }
        }
    }
}
