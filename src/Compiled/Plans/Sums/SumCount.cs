using System.Numerics;
using Compiled.Basics.Numbers;

namespace Compiled.Plans.Sums;

/// <summary>
/// Counts the solutions of a sum's diagram where most totals occur, as with prices in cents. A stop's table is then a
/// plain array by the total so far, and an arc adds one array to another. Only the totals that can both be reached and
/// still go either way are stored. A count is held in limbs, with room above each for the carries of many additions.
/// </summary>
internal sealed class SumCount
{
    private const int LimbBits = 52;
    private const int AddsBetweenCarries = 1 << 11;
    private const long MostEntries = 1 << 25;

    // This many entries of a table stay in the processor's cache while each arc is added to them.
    private const int Block = 2048;

    // An entry of a table of steps costs about this many of an array.
    private const int StepCost = 40;

    private readonly SumDiagram _diagram;
    private readonly SumDiagram.Arc[][] _open;
    private readonly Table?[] _tables;
    private readonly int[] _lastUser;
    private readonly List<ulong[]> _spare = [];

    private SumCount(SumDiagram diagram, Natural[] facts)
    {
        _diagram = diagram;
        _open = Array.ConvertAll(diagram.Arcs, arcs =>
            Array.FindAll(arcs, arc => !Array.Exists(arc.Facts, fact => facts[fact].IsZero))
        );
        (_tables, _lastUser) = (new Table?[_open.Length], new int[_open.Length]);
    }

    /// <summary>The count, where each fact counts once or not at all. Null if tables of steps suit it better.</summary>
    public static BigInteger? TryCount(SumDiagram diagram, Natural[] facts, CancellationToken cancellation)
    {
        var count = new SumCount(diagram, facts);
        count.Shape();
        long[] sizes = [.. count._tables.Select(table => table?.Length ?? 0)];
        return
            sizes.Max() <= MostEntries
            && count.FindMostHeld(sizes) <= 4 * MostEntries
            && sizes.Sum() <= StepCost * diagram.EstimateTables().Sum()
            ? count.Run(cancellation)
            : null;
    }

    private static void Add(ulong[] target, int start, ulong[] source, int from, int length)
    {
        int at = 0;
#if NET
        for (; at <= length - Vector<ulong>.Count; at += Vector<ulong>.Count)
        {
            (new Vector<ulong>(target, start + at) + new Vector<ulong>(source, from + at)).CopyTo(target, start + at);
        }
#endif
        for (; at < length; at++)
        {
            target[start + at] += source[from + at];
        }
    }

    private static void Add(ulong[] target, int start, int end, ulong amount)
    {
        for (int at = start; at < end && amount != 0; at++)
        {
            target[at] += amount;
        }
    }

    private static void Carry(ulong[][] limbs, int start, int end)
    {
        for (int limb = 1; limb < limbs.Length; limb++)
        {
            (ulong[] lower, ulong[] higher) = (limbs[limb - 1], limbs[limb]);
            for (int at = start; at < end; at++)
            {
                higher[at] += lower[at] >> LimbBits;
                lower[at] &= (1UL << LimbBits) - 1;
            }
        }
    }

    private static ulong LimbOf(BigInteger number, int limb) =>
        (ulong)((number >> (LimbBits * limb)) & ((1UL << LimbBits) - 1));

    // Works out all about the tables but their entries.
    private void Shape()
    {
        var reached = new Band?[_open.Length];
        reached[_diagram.Root] = new Band(0, 0);
        for (int stop = _diagram.Root; stop >= 0; stop--)
        {
            foreach (SumDiagram.Arc arc in reached[stop] is null ? [] : _open[stop])
            {
                var moved = new Band(reached[stop]!.Value.Lower + arc.Amount, reached[stop]!.Value.Upper + arc.Amount);
                Band known = reached[arc.Next] ?? moved;
                reached[arc.Next] = new Band(Math.Min(known.Lower, moved.Lower), Math.Max(known.Upper, moved.Upper));
                _lastUser[arc.Next] = Math.Max(_lastUser[arc.Next], stop);
            }
        }

        for (int stop = 0; stop < _open.Length; stop++)
        {
            if (reached[stop] is { } totals)
            {
                Table table = _tables[stop] =
                    stop < _diagram.Bands.Length ? ShapeEnd(_diagram.Bands[stop]) : Shape(_open[stop]);
                table.First = Math.Max(totals.Lower, Math.Min(table.First, totals.Upper + 1));
                table.End = Math.Min(totals.Upper + 1, Math.Max(table.End, table.First));
            }
        }

        static Table ShapeEnd(Band band) =>
            (band.Lower < -SumPart.Far / 2, band.Upper > SumPart.Far / 2) switch
            {
                (true, true) => new()
                {
                    Paths = 1,
                    Before = 1,
                    After = 1,
                },
                (true, _) => new()
                {
                    Paths = 1,
                    Before = 1,
                    First = band.Upper + 1,
                    End = band.Upper + 1,
                },
                (_, true) => new()
                {
                    Paths = 1,
                    After = 1,
                    First = band.Lower,
                    End = band.Lower,
                },
                _ => new()
                {
                    Paths = 1,
                    First = band.Lower,
                    End = band.Upper + 1,
                },
            };
    }

    private Table Shape(SumDiagram.Arc[] arcs)
    {
        var table = new Table { First = SumPart.Far, End = -SumPart.Far };
        foreach (SumDiagram.Arc arc in arcs)
        {
            Table next = _tables[arc.Next]!;
            (table.Paths, table.Before, table.After) = (
                table.Paths + next.Paths,
                table.Before + next.Before,
                table.After + next.After
            );
            if (!next.Paths.IsZero)
            {
                (table.First, table.End) = (
                    Math.Min(table.First, next.First - arc.Amount),
                    Math.Max(table.End, next.End - arc.Amount)
                );
            }
        }

        return table;
    }

    // The most entries that are needed at one time.
    private long FindMostHeld(long[] sizes)
    {
        long[] freed = new long[sizes.Length];
        (long held, long most) = (0, 0);
        for (int stop = 0; stop < sizes.Length; stop++)
        {
            freed[_lastUser[stop]] += sizes[stop];
            (most, held) = (Math.Max(most, held + sizes[stop]), held + sizes[stop] - freed[stop]);
        }

        return most;
    }

    private BigInteger Run(CancellationToken cancellation)
    {
        for (int stop = 0; stop < _open.Length; stop++)
        {
            if (_tables[stop] is not { } table)
            {
                continue;
            }

            table.Limbs =
            [
                .. Enumerable
                    .Range(0, Math.Max(1, (Integers.BitLength(table.Paths) + LimbBits - 1) / LimbBits))
                    .Select(_ => Rent((int)table.Length)),
            ];
            for (int start = 0; start < table.Length; start += Block)
            {
                cancellation.ThrowIfCancellationRequested();
                Fill(table, stop, start, (int)Math.Min(table.Length, start + Block));
            }

            foreach (SumDiagram.Arc arc in _open[stop].Where(arc => _lastUser[arc.Next] == stop))
            {
                _spare.AddRange(_tables[arc.Next]!.Limbs);
                _tables[arc.Next]!.Limbs = [];
            }
        }

        Table root = _tables[_diagram.Root]!;
        return root.Length == 0
            ? root.First > 0
                ? root.Before
                : root.After
            : Enumerable.Reverse(root.Limbs).Aggregate(BigInteger.Zero, (count, limb) => (count << LimbBits) + limb[0]);
    }

    // New arrays are made with room to spare, since the next tables are often a little longer.
    private ulong[] Rent(int length)
    {
        int found = _spare.FindIndex(array => array.Length >= length);
        ulong[] array = found >= 0 ? _spare[found] : new ulong[length + (length >> 1)];
        _spare.RemoveRange(Math.Max(0, found), Math.Min(1, _spare.Count));
        return array;
    }

    private void Fill(Table table, int stop, int start, int end)
    {
        Array.ForEach(table.Limbs, limb => Array.Clear(limb, start, end - start));
        Add(table.Limbs[0], start, end, stop < _diagram.Bands.Length ? 1UL : 0);
        for (int index = 0; index < _open[stop].Length; index++)
        {
            Table next = _tables[_open[stop][index].Next]!;
            long shift = table.First + _open[stop][index].Amount - next.First;
            int from = (int)Math.Max(start, Math.Min(end, -shift));
            int to = (int)Math.Max(from, Math.Min(end, next.Length - shift));
            for (int limb = 0; limb < next.Limbs.Length; limb++)
            {
                Add(table.Limbs[limb], start, from, from > start ? LimbOf(next.Before, limb) : 0);
                Add(table.Limbs[limb], from, next.Limbs[limb], (int)(from + shift), to - from);
                Add(table.Limbs[limb], to, end, end > to ? LimbOf(next.After, limb) : 0);
            }

            if (index % AddsBetweenCarries == AddsBetweenCarries - 1 || index == _open[stop].Length - 1)
            {
                Carry(table.Limbs, start, end);
            }
        }
    }

    /// <summary>
    /// A stop's counts: one for the totals before some first, an entry each up to an end, and one from there on.
    /// </summary>
    private sealed class Table
    {
        public long First { get; set; }

        public long End { get; set; }

        public BigInteger Before { get; set; }

        public BigInteger After { get; set; }

        /// <summary>How many paths go on from the stop, whatever their totals.</summary>
        public BigInteger Paths { get; set; }

        public ulong[][] Limbs { get; set; } = [];

        public long Length => End - First;
    }
}
