#if NET
using System.Runtime.Intrinsics;

namespace Compiled.Basics.BitTables;

/// <summary>
/// The shuffles of sixteen bytes that delete or insert the variable at a position. They move blocks of a byte or more,
/// and serve as look-up tables for smaller blocks.
/// </summary>
internal readonly struct ByteShuffles
{
    public const int ByteWidth = 3;

    public ByteShuffles(int position)
    {
        int block = 1 << Math.Clamp(position - ByteWidth, 0, ByteWidth);
        int kept = position < ByteWidth ? 63 ^ (1 << position) : 63;
        EvenThenOdd = Make(i => (i % 8 / block * 2 * block) + (i % block) + (i / 8 * block));
        Low = Make(i =>
            position < ByteWidth ? (int)Word.Broadcast((ulong)i, kept) : (i / (2 * block) * block) + (i % block)
        );
        High = Low + Vector128.Create((byte)8);
        HalvedNibbles = Make(i => (int)Word.Project((ulong)i, kept));
        HalvedTops = Make(i => (int)Word.Project((ulong)i << 4, kept));
    }

    /// <summary>Puts the even blocks in the lower half, and the odd ones in the upper.</summary>
    public Vector128<byte> EvenThenOdd { get; }

    /// <summary>Doubles each block of the lower half; or, for smaller blocks, what a nibble stretches to.</summary>
    public Vector128<byte> Low { get; }

    /// <summary>Doubles each block of the upper half.</summary>
    public Vector128<byte> High { get; }

    /// <summary>What the lower nibble of a byte adds to the four rows that remain.</summary>
    public Vector128<byte> HalvedNibbles { get; }

    /// <summary>The same for the upper nibble.</summary>
    public Vector128<byte> HalvedTops { get; }

    private static Vector128<byte> Make(Func<int, int> entry) =>
        Vector128.Create([.. Enumerable.Range(0, 16).Select(i => (byte)entry(i))]);
}
#endif
