using System.Runtime.CompilerServices;
using Compiled.Support;

namespace Compiled.Tables;

/// <summary>How a loop puts its result into the target: over it, or joined with what is there.</summary>
internal enum Join
{
    Store,
    And,
    Or,
}

/// <summary>The loops over wide tables, for any register width. Every table here fills at least one register.</summary>
internal static unsafe class Loops<TOps, TLanes>
    where TOps : struct, ILanes<TLanes>
    where TLanes : unmanaged
{
    // AggressiveOptimization, which netstandard2.0 has no name for.
    private const MethodImplOptions Hot = (MethodImplOptions)512;

#if NET
    /// <summary>Deletes the variable at a position inside a register. The target may be the source.</summary>
    [MethodImpl(Hot)]
    public static void Halve(TOps ops, ulong* source, ulong* target, int targetWidth, int position)
    {
        var from = (TLanes*)source;
        var to = (TLanes*)target;
        for (TLanes* end = to + (1L << (targetWidth - ops.Width)); to < end; to++, from += 2)
        {
            *to = ops.Halve(from[0], from[1], position);
        }
    }

    /// <summary>Inserts a variable at a position inside a register.</summary>
    [MethodImpl(Hot)]
    public static void Stretch(
        TOps ops,
        ulong* source,
        int sourceWidth,
        ulong* left,
        ulong* target,
        int position,
        Join join
    )
    {
        var from = (TLanes*)source;
        var with = (TLanes*)left;
        var to = (TLanes*)target;
        for (TLanes* end = from + (1L << (sourceWidth - ops.Width)); from < end; from++, with += 2, to += 2)
        {
            ops.Stretch(*from, position, out TLanes low, out TLanes high);
            if (join == Join.And)
            {
                low = ops.And(low, with[0]);
                high = ops.And(high, with[1]);
            }
            else if (join == Join.Or)
            {
                low = ops.Or(low, with[0]);
                high = ops.Or(high, with[1]);
            }

            to[0] = low;
            to[1] = high;
        }
    }
#endif

    /// <summary>
    /// Deletes variables whose positions are all past the register. The target may not be the source.
    /// </summary>
    [MethodImpl(Hot)]
    public static void Gather(TOps ops, ulong* source, int width, ulong kept, ulong* target)
    {
        ulong keptRegisters = kept >> ops.Width;
        ulong gone = ~keptRegisters & Bits.Low(width - ops.Width);
        ulong pair = gone & (0 - gone);
        ulong others = gone ^ pair;
        ulong other = 0;
        do
        {
            // Counting inside a mask: subtracting the mask carries across its gaps.
            TLanes* first = (TLanes*)source + other;
            TLanes* second = first + pair;
            var to = (TLanes*)target;
            ulong at = 0;
            do
            {
                TLanes rows = ops.Or(first[at], second[at]);
                *to = other == 0 ? rows : ops.Or(rows, *to);
                to++;
                at = (at - keptRegisters) & keptRegisters;
            } while (at != 0);
            other = (other - others) & others;
        } while (other != 0);
    }

    /// <summary>Broadcasts a source that lacks only variables past the register.</summary>
    [MethodImpl(Hot)]
    public static void Spread(TOps ops, ulong* source, ulong places, ulong* left, ulong* target, int width, Join join)
    {
        ulong placed = places >> ops.Width;
        ulong count = 1UL << (width - ops.Width);
        for (ulong at = 0; at < count; at++)
        {
            TLanes rows = ((TLanes*)source)[Bits.Extract(at, placed)];
            if (join == Join.And)
            {
                rows = ops.And(rows, ((TLanes*)left)[at]);
            }
            else if (join == Join.Or)
            {
                rows = ops.Or(rows, ((TLanes*)left)[at]);
            }

            ((TLanes*)target)[at] = rows;
        }
    }
}
