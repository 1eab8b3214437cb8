using Compiled.Basics;

namespace Compiled.Plans.Sums;

/// <summary>
/// What <see cref="SumReach"/> finds, where only one end of each band can be passed. An arc is then on a solution if
/// the cheapest path through it is, or the dearest, and that takes just a number for each stop.
/// </summary>
internal static class CapReach
{
    private const int MostBands = 4;
    private const long None = long.MaxValue;

    /// <summary>Adds to a set the facts that some solution has. False if that takes more than this can do.</summary>
    /// <param name="diagram">The diagram.</param>
    /// <param name="allowed">The facts that a path may have; all if null.</param>
    /// <param name="facts">The set.</param>
    public static bool TryAddPossible(SumDiagram diagram, ulong[]? allowed, ulong[] facts)
    {
        if (diagram.Bands.Length > MostBands)
        {
            return false;
        }

        List<(int From, SumDiagram.Arc Arc)> arcs = ListOpen(diagram, allowed);
        (long[] least, long[] most) = (Reach(diagram, arcs, 1), Reach(diagram, arcs, -1));
        for (int end = 0; end < diagram.Bands.Length; end++)
        {
            (long lower, long upper) = diagram.Bands[end];
            if (least[end] == None)
            {
                continue;
            }

            if (least[end] >= lower)
            {
                AddWithin(arcs, least, end, 1, upper, facts);
            }
            else if (-most[end] <= upper)
            {
                AddWithin(arcs, most, end, -1, -lower, facts);
            }
            else
            {
                return false;
            }
        }

        return true;
    }

    // From the root down.
    private static List<(int From, SumDiagram.Arc Arc)> ListOpen(SumDiagram diagram, ulong[]? allowed)
    {
        List<(int, SumDiagram.Arc)> arcs = new(diagram.ArcCount);
        for (int stop = diagram.Root; stop >= 0; stop--)
        {
            foreach (SumDiagram.Arc arc in diagram.Arcs[stop])
            {
                if (arc.IsWithin(allowed))
                {
                    arcs.Add((stop, arc));
                }
            }
        }

        return arcs;
    }

    private static long[] Unreached(int stops)
    {
        long[] totals = new long[stops];
        for (int stop = 0; stop < stops; stop++)
        {
            totals[stop] = None;
        }

        return totals;
    }

    // For each stop, the least total that reaches it, of the amounts times a sign.
    private static long[] Reach(SumDiagram diagram, List<(int From, SumDiagram.Arc Arc)> arcs, int sign)
    {
        long[] totals = Unreached(diagram.Arcs.Length);
        totals[diagram.Root] = 0;
        foreach ((int from, SumDiagram.Arc arc) in arcs)
        {
            if (totals[from] != None)
            {
                totals[arc.Next] = Math.Min(totals[arc.Next], totals[from] + (sign * arc.Amount));
            }
        }

        return totals;
    }

    private static void AddWithin(
        List<(int From, SumDiagram.Arc Arc)> arcs,
        long[] before,
        int end,
        int sign,
        long limit,
        ulong[] facts
    )
    {
        long[] after = Unreached(before.Length);
        after[end] = 0;
        for (int at = arcs.Count - 1; at >= 0; at--)
        {
            (int from, SumDiagram.Arc arc) = arcs[at];
            if (after[arc.Next] == None || before[from] == None)
            {
                continue;
            }

            long onward = after[arc.Next] + (sign * arc.Amount);
            after[from] = Math.Min(after[from], onward);
            for (int fact = before[from] + onward <= limit ? 0 : arc.Facts.Length; fact < arc.Facts.Length; fact++)
            {
                Bits.Add(facts, arc.Facts[fact]);
            }
        }
    }
}
