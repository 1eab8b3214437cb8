using System.Numerics;
using Compiled.Basics.Numbers;

namespace Compiled.Plans;

/// <summary>Ways to pick among options on the way down to a solution, given the sum over each option's solutions.</summary>
internal static class Picks
{
    /// <summary>The way to pick the solution with a number, where each pick depends on the one before.</summary>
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

    /// <summary>The same where picks may be independent. Each takes its own digit.</summary>
    public static Func<Natural[], int> Digits(BigInteger index) =>
        shares =>
        {
            BigInteger rest = BigInteger.DivRem(index, shares.Aggregate((sum, share) => sum + share).Value, out index);
            int option = 0;
            for (; index >= shares[option].Value; option++)
            {
                index -= shares[option].Value;
            }

            index += rest * shares[option].Value;
            return option;
        };
}
