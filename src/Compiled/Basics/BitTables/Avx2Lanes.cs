#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Compiled.Basics.BitTables;

/// <summary>The vector path with AVX2, whose byte shuffles stay within each half of a register.</summary>
internal readonly struct Avx2Lanes : ILanes<Vector256<ulong>>
{
    private const int HalfWidth = 7;

    // Swaps a register's two middle words.
    private const byte Crosswise = 0b11_01_10_00;

    private readonly Vector256<byte> _evenThenOdd;
    private readonly Vector256<byte> _low;
    private readonly Vector256<byte> _high;
    private readonly Vector256<byte> _halvedNibbles;
    private readonly Vector256<byte> _halvedTops;

    public Avx2Lanes(int position)
    {
        var shuffles = new ByteShuffles(position);
        (_evenThenOdd, _low, _high) = (Twice(shuffles.EvenThenOdd), Twice(shuffles.Low), Twice(shuffles.High));
        (_halvedNibbles, _halvedTops) = (Twice(shuffles.HalvedNibbles), Twice(shuffles.HalvedTops));
    }

    public static bool IsSupported => Avx2.IsSupported;

    public int Width => 8;

    public Vector256<ulong> And(Vector256<ulong> left, Vector256<ulong> right) => left & right;

    public Vector256<ulong> Or(Vector256<ulong> left, Vector256<ulong> right) => left | right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<ulong> Halve(Vector256<ulong> low, Vector256<ulong> high, int position)
    {
        if (position == HalfWidth)
        {
            return Avx2.Permute2x128(low, high, 0x20) | Avx2.Permute2x128(low, high, 0x31);
        }

        if (position < ByteShuffles.ByteWidth)
        {
            Vector256<sbyte> joining = Vector256.Create((short)0x1001).AsSByte();
            return Avx2.Permute4x64(
                Avx2.PackUnsignedSaturate(
                        Avx2.MultiplyAddAdjacent(HalveBytes(low), joining),
                        Avx2.MultiplyAddAdjacent(HalveBytes(high), joining)
                    )
                    .AsUInt64(),
                Crosswise
            );
        }

        low = Avx2.Shuffle(low.AsByte(), _evenThenOdd).AsUInt64();
        high = Avx2.Shuffle(high.AsByte(), _evenThenOdd).AsUInt64();
        return Avx2.Permute4x64(Avx2.UnpackLow(low, high) | Avx2.UnpackHigh(low, high), Crosswise);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Stretch(Vector256<ulong> rows, int position, out Vector256<ulong> low, out Vector256<ulong> high)
    {
        if (position == HalfWidth)
        {
            low = Avx2.Permute4x64(rows, 0b01_00_01_00);
            high = Avx2.Permute4x64(rows, 0b11_10_11_10);
            return;
        }

        rows = Avx2.Permute4x64(rows, Crosswise);
        if (position >= ByteShuffles.ByteWidth)
        {
            low = Avx2.Shuffle(rows.AsByte(), _low).AsUInt64();
            high = Avx2.Shuffle(rows.AsByte(), _high).AsUInt64();
            return;
        }

        Vector256<byte> first = LookUp(_low, rows);
        Vector256<byte> second = LookUp(_low, rows >>> 4);
        low = Avx2.UnpackLow(first, second).AsUInt64();
        high = Avx2.UnpackHigh(first, second).AsUInt64();
    }

    private static Vector256<byte> Twice(Vector128<byte> half) => Vector256.Create(half, half);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> LookUp(Vector256<byte> table, Vector256<ulong> nibbles) =>
        Avx2.Shuffle(table, nibbles.AsByte() & Vector256.Create((byte)15));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<byte> HalveBytes(Vector256<ulong> rows) =>
        LookUp(_halvedNibbles, rows) | LookUp(_halvedTops, rows >>> 4);
}
#endif
