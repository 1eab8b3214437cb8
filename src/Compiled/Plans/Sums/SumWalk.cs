using Compiled.Compiler;

namespace Compiled.Plans.Sums;

/// <summary>
/// Sums of products over a sum's diagram, in any semiring. Each stop gets a table by the total so far, from the ends
/// up. The tables can be far larger than the plan, so only some are kept, and a descent that comes to a missing one
/// works them out again from where it is. That is cheap near the start, where few totals can be reached.
/// </summary>
internal sealed class SumWalk<T, TRing> : PartSums<T>
    where TRing : struct, ISemiring<T>
{
    /// <summary>The entries that one pass keeps, besides those of small tables.</summary>
    public const int MostKept = 1 << 21;

    private const int LargestSmallTable = 1 << 10;
    private const int MostPassesKept = 12;
    private const int MillisecondsBetweenLooks = 5;
    private const int MostListed = 1 << 25;
    private const long MostHeld = 1 << 25;
    private const long FewTables = 256;

    private readonly SumDiagram _diagram;
    private readonly TRing _ring;
    private readonly int _mostKept;
    private readonly T[][] _factors;
    private readonly Steps<T>?[] _tables;

    // Solutions that are listed in order start alike, and so need the same passes.
    private readonly Dictionary<(int Stop, long Total), Steps<T>?[]> _laterPasses = [];

    /// <param name="diagram">The diagram.</param>
    /// <param name="values">The value of each fact.</param>
    /// <param name="ring">The semiring.</param>
    /// <param name="mostKept">How many entries a pass may keep.</param>
    /// <param name="cancellation">Ends the first pass early.</param>
    public SumWalk(
        SumDiagram diagram,
        T[] values,
        TRing ring = default,
        int mostKept = MostKept,
        CancellationToken cancellation = default
    )
    {
        (_diagram, _ring, _mostKept) = (diagram, ring, mostKept);
        _factors = Array.ConvertAll(diagram.Arcs, arcs =>
            Array.ConvertAll(arcs, arc =>
                arc.Facts.Aggregate(ring.One, (product, fact) => ring.Multiply(product, values[fact]))
            )
        );
        _tables = Pass(diagram.Root, 0, cancellation);
    }

    public override T Total(CancellationToken cancellation) => _tables[_diagram.Root]![0];

    public override void Descend(Func<T[], int> pick, ulong[] facts, CancellationToken cancellation) =>
        SumPaths.TryTake(_diagram, Follow(pick, cancellation), facts);

    /// <summary>Follows one path, and lists the position of each arc among its stop's.</summary>
    /// <param name="pick">Picks an arc, given for each the sum over the solutions that go on by it.</param>
    /// <param name="cancellation">Ends the work early.</param>
    public List<int> Follow(Func<T[], int> pick, CancellationToken cancellation)
    {
        List<int> path = [];
        Steps<T>?[] tables = _tables;
        (int stop, long total) = (_diagram.Root, 0);
        while (stop >= _diagram.Bands.Length)
        {
            SumDiagram.Arc[] arcs = _diagram.Arcs[stop];
            if (!HasAllAfter(stop, tables))
            {
                tables = LaterPass(stop, total, cancellation);
            }

            var shares = new T[arcs.Length];
            for (int arc = 0; arc < arcs.Length; arc++)
            {
                shares[arc] = IsZero(stop, arc)
                    ? _ring.Zero
                    : _ring.Multiply(_factors[stop][arc], tables[arcs[arc].Next]![total + arcs[arc].Amount]);
            }

            path.Add(pick(shares));
            (stop, total) = (arcs[path[^1]].Next, total + arcs[path[^1]].Amount);
        }

        return path;
    }

    private bool IsZero(int stop, int arc) => EqualityComparer<T>.Default.Equals(_factors[stop][arc], _ring.Zero);

    private IEnumerable<int> OpenArcsOf(int stop) =>
        Enumerable.Range(0, _factors[stop].Length).Where(arc => !IsZero(stop, arc));

    private bool HasAllAfter(int stop, Steps<T>?[] tables)
    {
        for (int arc = 0; arc < _factors[stop].Length; arc++)
        {
            if (tables[_diagram.Arcs[stop][arc].Next] is null && !IsZero(stop, arc))
            {
                return false;
            }
        }

        return true;
    }

    private Steps<T>?[] LaterPass(int stop, long total, CancellationToken cancellation)
    {
        // One pass at a time bounds the memory. Whoever waits for another's can still be cancelled.
        while (!Monitor.TryEnter(_laterPasses, MillisecondsBetweenLooks))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        try
        {
            if (!_laterPasses.TryGetValue((stop, total), out Steps<T>?[]? tables))
            {
                if (_laterPasses.Count == MostPassesKept)
                {
                    _laterPasses.Clear();
                }

                tables = Pass(stop, total, cancellation);
                _laterPasses.Add((stop, total), tables);
            }

            return tables;
        }
        finally
        {
            Monitor.Exit(_laterPasses);
        }
    }

    private Steps<T>?[] Pass(int start, long total, CancellationToken cancellation)
    {
        (Band[]?[] reached, int[] lastUser) = Reach(start, total, cancellation);
        var tables = new Steps<T>?[start + 1];
        bool[] isKept = new bool[start + 1];
        (long entries, long held) = (0, 0);
        for (int stop = 0; stop <= start; stop++)
        {
            if (reached[stop] is not { } wanted)
            {
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            Steps<T> table =
                stop < _diagram.Bands.Length
                    ? TableOf(_diagram.Bands[stop])
                    : AddUp(stop, tables, wanted, cancellation);
            (entries, held) = (entries + table.Count, Allow(held + table.Count, table.Count));
            (tables[stop], reached[stop]) = (table, null);
            isKept[stop] =
                entries <= _mostKept
                || table.Count <= Math.Min(_mostKept, LargestSmallTable)
                || lastUser[stop] == start;
            foreach (
                SumDiagram.Arc arc in _diagram.Arcs[stop].Where(arc => lastUser[arc.Next] == stop && !isKept[arc.Next])
            )
            {
                (held, tables[arc.Next]) = (held - (tables[arc.Next]?.Count ?? 0), null);
            }
        }

        return tables;
    }

    // Many middling tables at once, as under two caps, are refused sooner than a few large ones.
    private static long Allow(long held, long latest) =>
        latest <= 2L * SumDiagram.MostEntries && held <= MostHeld + (FewTables * latest)
            ? held
            : throw new BudgetExceededException(
                "This query needs tables of a sum's partial sums, and there are too many. "
                    + "Use rounder amounts or fewer caps, or make more choices."
            );

    private Steps<T> TableOf(Band band) =>
        new([long.MinValue, band.Lower, band.Upper + 1], [_ring.Zero, _ring.One, _ring.Zero], 3);

    private Steps<T> AddUp(int stop, Steps<T>?[] tables, Band[] wanted, CancellationToken cancellation)
    {
        var table = Steps<T>.Constant(_ring.Zero);
        foreach (int arc in OpenArcsOf(stop))
        {
            SumDiagram.Arc onward = _diagram.Arcs[stop][arc];
            cancellation.ThrowIfCancellationRequested();
            table = table.Add(_factors[stop][arc], tables[onward.Next]!, onward.Amount, wanted, _ring);
        }

        return table;
    }

    // For each stop, totals that include all that reach it, and the last stop that needs its table.
    private (Band[]?[] Reached, int[] LastUser) Reach(int start, long total, CancellationToken cancellation)
    {
        var reached = new Band[]?[start + 1];
        int[] lastUser = new int[start + 1];
        reached[start] = [new Band(total, total)];

        // The totals are listed near the start, and the tables are small near the end. So the two meet in the middle.
        int mostExact = Math.Min(Spans.MostExact, 1 + (MostListed / (start + 1)));
        for (int stop = start; stop >= 0; stop--)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int arc in reached[stop] is null ? [] : OpenArcsOf(stop))
            {
                SumDiagram.Arc onward = _diagram.Arcs[stop][arc];
                Band[] totals = Spans.Unite(reached[onward.Next] ?? [], reached[stop]!, onward.Amount);
                reached[onward.Next] =
                    totals.Length > mostExact ? [totals[0] with { Upper = totals[^1].Upper }] : totals;
                lastUser[onward.Next] = Math.Max(lastUser[onward.Next], stop);
            }
        }

        return (reached, lastUser);
    }
}
