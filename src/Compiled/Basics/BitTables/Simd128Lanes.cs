#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Compiled.Basics.BitTables;

/// <summary>
/// The vector path with registers of 128 bits: Arm's Advanced SIMD, or SSSE3, which has the same shuffles.
/// </summary>
internal readonly struct Simd128Lanes(int position) : ILanes<Vector128<ulong>>
{
    private readonly ByteShuffles _shuffles = new(position);

    public static bool IsSupported => AdvSimd.Arm64.IsSupported || Ssse3.IsSupported;

    public int Width => 7;

    public Vector128<ulong> And(Vector128<ulong> left, Vector128<ulong> right) => left & right;

    public Vector128<ulong> Or(Vector128<ulong> left, Vector128<ulong> right) => left | right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<ulong> Halve(Vector128<ulong> low, Vector128<ulong> high, int position)
    {
        bool isInByte = position < ByteShuffles.ByteWidth;
        low = Shuffle(isInByte ? HalveBytes(low) : low.AsByte(), _shuffles.EvenThenOdd).AsUInt64();
        high = Shuffle(isInByte ? HalveBytes(high) : high.AsByte(), _shuffles.EvenThenOdd).AsUInt64();
        Vector128<ulong> even = Ssse3.IsSupported ? Sse2.UnpackLow(low, high) : AdvSimd.Arm64.ZipLow(low, high);
        Vector128<ulong> odd = Ssse3.IsSupported ? Sse2.UnpackHigh(low, high) : AdvSimd.Arm64.ZipHigh(low, high);
        return even | (isInByte ? odd << 4 : odd);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Stretch(Vector128<ulong> rows, int position, out Vector128<ulong> low, out Vector128<ulong> high)
    {
        if (position >= ByteShuffles.ByteWidth)
        {
            low = Shuffle(rows.AsByte(), _shuffles.Low).AsUInt64();
            high = Shuffle(rows.AsByte(), _shuffles.High).AsUInt64();
            return;
        }

        Vector128<byte> first = LookUp(_shuffles.Low, rows);
        Vector128<byte> second = LookUp(_shuffles.Low, rows >>> 4);
        low = (Ssse3.IsSupported ? Sse2.UnpackLow(first, second) : AdvSimd.Arm64.ZipLow(first, second)).AsUInt64();
        high = (Ssse3.IsSupported ? Sse2.UnpackHigh(first, second) : AdvSimd.Arm64.ZipHigh(first, second)).AsUInt64();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Shuffle(Vector128<byte> bytes, Vector128<byte> places) =>
        Ssse3.IsSupported ? Ssse3.Shuffle(bytes, places) : AdvSimd.Arm64.VectorTableLookup(bytes, places);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> LookUp(Vector128<byte> table, Vector128<ulong> nibbles) =>
        Shuffle(table, nibbles.AsByte() & Vector128.Create((byte)15));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<byte> HalveBytes(Vector128<ulong> rows) =>
        LookUp(_shuffles.HalvedNibbles, rows) | LookUp(_shuffles.HalvedTops, rows >>> 4);
}
#endif
