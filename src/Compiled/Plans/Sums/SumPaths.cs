using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;

namespace Compiled.Plans.Sums;

/// <summary>Turns a path through a sum's diagram into a solution.</summary>
internal static class SumPaths
{
    /// <summary>Adds a path's facts to a set, if it ends within its band.</summary>
    public static bool TryTake(SumDiagram diagram, List<int> path, ulong[] facts)
    {
        var arcs = new SumDiagram.Arc[path.Count];
        (int stop, long total) = (diagram.Root, 0);
        for (int step = 0; step < arcs.Length; step++)
        {
            arcs[step] = diagram.Arcs[stop][path[step]];
            (stop, total) = (arcs[step].Next, total + arcs[step].Amount);
        }

        if (total < diagram.Bands[stop].Lower || total > diagram.Bands[stop].Upper)
        {
            return false;
        }

        foreach (int fact in arcs.SelectMany(arc => arc.Facts))
        {
            Bits.Add(facts, fact);
        }

        return true;
    }
}
