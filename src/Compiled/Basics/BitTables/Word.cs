using System.Runtime.CompilerServices;

namespace Compiled.Basics.BitTables;

/// <summary>
/// Tables of up to six variables, which are one word. A table's variable at position p is bit p of the row number;
/// the bits past the last row are zero. A set of positions is a mask.
/// </summary>
internal static class Word
{
    public const int Width = 6;

    private static readonly ulong[] FalseRows =
    [
        0x5555555555555555,
        0x3333333333333333,
        0x0F0F0F0F0F0F0F0F,
        0x00FF00FF00FF00FF,
        0x0000FFFF0000FFFF,
        0x00000000FFFFFFFF,
    ];

    // For each mask, the rows in which every variable outside the mask is false.
    private static readonly ulong[] Corners = FindCorners();

    /// <summary>The rows in which the variable at a position is false.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong WhereFalse(int position) => FalseRows[position];

    /// <summary>The table that allows every row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Full(int width) => width >= Width ? ulong.MaxValue : (1UL << (1 << width)) - 1;

    /// <summary>
    /// How many rows a table has, as an estimate of cost: exact on every machine, and capped so that sums stay finite.
    /// </summary>
    public static double Rows(int width) => BitConverter.Int64BitsToDouble((long)(Math.Min(width, 960) + 1023) << 52);

    /// <summary>How many words a table takes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountFor(int width) => width <= Width ? 1 : 1 << (width - Width);

    /// <summary>Deletes every variable outside <paramref name="kept"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Project(ulong table, int kept)
    {
        // A kept variable shifts by zero, so there is no branch.
        int gone = ~kept;
        table |= table >> (gone & 1);
        table |= table >> (gone & 2);
        table |= table >> (gone & 4);
        table |= table >> (gone & 8);
        table |= table >> (gone & 16);
        table |= table >> (gone & 32);
        return Bits.Extract(table, Corners[kept]);
    }

    /// <summary>Spreads a table over six variables, of which its own are at <paramref name="places"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Broadcast(ulong table, int places)
    {
        // The copies do not overlap, so one multiplication lays them all down.
        return Bits.Deposit(table, Corners[places]) * Corners[~places & 63];
    }

    private static ulong[] FindCorners()
    {
        ulong[] corners = new ulong[64];
        corners[0] = 1;
        for (int mask = 1; mask < 64; mask++)
        {
            int lowest = mask & -mask;
            corners[mask] = corners[mask ^ lowest] | (corners[mask ^ lowest] << lowest);
        }

        return corners;
    }
}
