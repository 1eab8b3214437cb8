using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;

namespace Compiled.Plans.Sums;

/// <summary>Picks solutions of a sum's diagram: by number, by weight, or the best.</summary>
internal static class SumPaths
{
    /// <summary>The way to pick the solution with a number.</summary>
    public static Func<Natural[], int> Numbered(BigInteger index) =>
        shares =>
        {
            int arc = 0;
            for (; index >= shares[arc].Value; arc++)
            {
                index -= shares[arc].Value;
            }

            return arc;
        };

    public static Func<Scaled[], int> Weighted(Random random) =>
        shares =>
        {
            Scaled point = shares.Aggregate((sum, share) => sum + share) * Scaled.From(random.NextDouble());
            Scaled passed = default;
            for (int arc = 0; arc < shares.Length; arc++)
            {
                passed += shares[arc];
                if (passed.IsAbove(point))
                {
                    return arc;
                }
            }

            return Array.FindLastIndex(shares, share => !share.IsZero);
        };

    /// <summary>In a semiring whose sum picks one of its terms, the way to pick as it does.</summary>
    public static Func<T[], int> Best<T, TRing>(TRing ring)
        where TRing : struct, ISemiring<T> => shares => Array.IndexOf(shares, shares.Aggregate(ring.Add));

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
