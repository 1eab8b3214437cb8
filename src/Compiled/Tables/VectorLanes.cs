#if VECTORS
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Compiled.Tables;

/// <summary>
/// The vector path on any processor, through <see cref="Vector{T}"/>. It halves and stretches inside a word only.
/// </summary>
internal readonly struct VectorLanes : ILanes<Vector<ulong>>
{
    public int Width =>
        Vector<ulong>.Count == 2 ? 7
        : Vector<ulong>.Count == 4 ? 8
        : 9;

    public Vector<ulong> And(Vector<ulong> left, Vector<ulong> right) => left & right;

    public Vector<ulong> Or(Vector<ulong> left, Vector<ulong> right) => left | right;

#if NET
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<ulong> Halve(Vector<ulong> low, Vector<ulong> high, int position)
    {
        low = Fold(low, position);
        high = Fold(high, position);
        return position switch
        {
            5 => Vector.AsVectorUInt64(Vector.Narrow(low, high)),
            4 => Vector.AsVectorUInt64(Vector.Narrow(Vector.AsVectorUInt32(low), Vector.AsVectorUInt32(high))),
            _ => Vector.AsVectorUInt64(Vector.Narrow(Vector.AsVectorUInt16(low), Vector.AsVectorUInt16(high))),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Stretch(Vector<ulong> rows, int position, out Vector<ulong> low, out Vector<ulong> high)
    {
        if (position == 5)
        {
            Vector.Widen(Vector.AsVectorUInt32(rows), out low, out high);
        }
        else if (position == 4)
        {
            Vector.Widen(Vector.AsVectorUInt16(rows), out Vector<uint> first, out Vector<uint> second);
            (low, high) = (Vector.AsVectorUInt64(first), Vector.AsVectorUInt64(second));
        }
        else
        {
            Vector.Widen(Vector.AsVectorByte(rows), out Vector<ushort> first, out Vector<ushort> second);
            (low, high) = (Vector.AsVectorUInt64(first), Vector.AsVectorUInt64(second));
        }

        low = Unfold(low, position);
        high = Unfold(high, position);
    }

    // Joins each block with its neighbour, then closes the gaps until the blocks are whole bytes.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> Fold(Vector<ulong> rows, int position)
    {
        rows |= rows >>> (1 << position);
        for (int level = position; level < 3; level++)
        {
            rows &= new Vector<ulong>(Word.WhereFalse(level));
            rows |= rows >>> (1 << level);
        }

        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> Unfold(Vector<ulong> rows, int position)
    {
        for (int level = 2; level >= position; level--)
        {
            rows = (rows | (rows << (1 << level))) & new Vector<ulong>(Word.WhereFalse(level));
        }

        return rows | (rows << (1 << position));
    }
#endif
}
#endif
