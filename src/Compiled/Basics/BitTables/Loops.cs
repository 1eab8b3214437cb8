using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
#endif

namespace Compiled.Basics.BitTables;

/// <summary>How a loop puts its result into the target: over it, or joined with what is there.</summary>
internal enum Join
{
    Store,
    And,
    Or,
}

/// <summary>The loops over wide tables, on one kind of register. Every table here fills at least one.</summary>
internal abstract unsafe class Loops
{
    private static readonly Loops?[] ByPath = new Loops?[(int)KernelPath.Avx512 + 1];

    /// <summary>The variables at positions below this one lie inside a register.</summary>
    public abstract int Width { get; }

    public static Loops For(KernelPath path) =>
        ByPath[(int)path] ??= path switch
        {
#if NET
            KernelPath.Avx512 => new Loops<Avx512Lanes, Vector512<ulong>>(position => new(position)),
            KernelPath.Avx2 => new Loops<Avx2Lanes, Vector256<ulong>>(position => new(position)),
            KernelPath.Vector => new Loops<Simd128Lanes, Vector128<ulong>>(position => new(position)),
#elif VECTORS
            KernelPath.Vector => new Loops<VectorLanes, System.Numerics.Vector<ulong>>(_ => default),
#endif
            _ => throw new ArgumentOutOfRangeException(nameof(path)),
        };

#if NET
    /// <summary>Deletes the variable at a position inside a register. The target may be the source.</summary>
    public abstract void Halve(ulong* source, ulong* target, int targetWidth, int position);

    /// <summary>Inserts a variable at a position inside a register.</summary>
    public abstract void Stretch(ulong* source, int sourceWidth, ulong* left, ulong* target, int position, Join join);
#endif

    /// <summary>
    /// Deletes variables whose positions are all past the register. The target may not be the source.
    /// </summary>
    public abstract void Gather(ulong* source, int width, ulong kept, ulong* target);

    /// <summary>Broadcasts a source that lacks only variables past the register.</summary>
    public abstract void Spread(ulong* source, ulong places, ulong* left, ulong* target, int width, Join join);
}

/// <summary>Each loop, written once for all widths.</summary>
/// <param name="lanesFor">Makes the lanes that halve and stretch at a position.</param>
internal sealed unsafe class Loops<TOps, TLanes>(Func<int, TOps> lanesFor) : Loops
    where TOps : struct, ILanes<TLanes>
    where TLanes : unmanaged
{
    // AggressiveOptimization, which netstandard2.0 has no name for.
    private const MethodImplOptions Hot = (MethodImplOptions)512;

    private readonly TOps[] _byPosition = [.. Enumerable.Range(0, default(TOps).Width).Select(lanesFor)];

    public override int Width => _byPosition.Length;

#if NET
    [MethodImpl(Hot)]
    public override void Halve(ulong* source, ulong* target, int targetWidth, int position)
    {
        TOps ops = _byPosition[position];
        var from = (TLanes*)source;
        var to = (TLanes*)target;
        for (TLanes* end = to + (1L << (targetWidth - ops.Width)); to < end; to++, from += 2)
        {
            *to = ops.Halve(from[0], from[1], position);
        }
    }

    [MethodImpl(Hot)]
    public override void Stretch(ulong* source, int sourceWidth, ulong* left, ulong* target, int position, Join join)
    {
        TOps ops = _byPosition[position];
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

    [MethodImpl(Hot)]
    public override void Gather(ulong* source, int width, ulong kept, ulong* target)
    {
        TOps ops = default;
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

    [MethodImpl(Hot)]
    public override void Spread(ulong* source, ulong places, ulong* left, ulong* target, int width, Join join)
    {
        TOps ops = default;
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
