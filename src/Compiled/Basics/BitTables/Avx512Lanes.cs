#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Compiled.Basics.BitTables;

/// <summary>
/// The vector path with AVX-512. Its byte permutes move blocks of a byte or more in one instruction, and serve as
/// look-up tables for smaller blocks.
/// </summary>
internal readonly struct Avx512Lanes : ILanes<Vector512<ulong>>
{
    private const int ByteWidth = 3;

    private readonly Vector512<byte> _even;
    private readonly Vector512<byte> _odd;
    private readonly Vector512<byte> _lowHalf;
    private readonly Vector512<byte> _highHalf;
    private readonly Vector512<byte> _halvedNibbles;
    private readonly Vector512<byte> _halvedTops;
    private readonly Vector512<byte> _stretchedNibbles;

    public Avx512Lanes(int position)
    {
        int block = 1 << Math.Max(0, position - ByteWidth);
        int kept = position < ByteWidth ? 63 ^ (1 << position) : 63;
        _even = Make(i => (i / block * 2 * block) + (i % block));
        _odd = _even + Vector512.Create((byte)block);
        _lowHalf = Make(i => (i / (2 * block) * block) + (i % block));
        _highHalf = _lowHalf + Vector512.Create((byte)32);
        _halvedNibbles = Make(i => (int)Word.Project((ulong)i & 15, kept));
        _halvedTops = Make(i => (int)Word.Project(((ulong)i & 15) << 4, kept));
        _stretchedNibbles = Make(i => (int)Word.Broadcast((ulong)i & 15, kept));
    }

    public static bool IsSupported => Avx512Vbmi.IsSupported && Vector512.IsHardwareAccelerated;

    public int Width => 9;

    public Vector512<ulong> And(Vector512<ulong> left, Vector512<ulong> right) => left & right;

    public Vector512<ulong> Or(Vector512<ulong> left, Vector512<ulong> right) => left | right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<ulong> Halve(Vector512<ulong> low, Vector512<ulong> high, int position)
    {
        Vector512<byte> even = Avx512Vbmi.PermuteVar64x8x2(low.AsByte(), _even, high.AsByte());
        Vector512<byte> odd = Avx512Vbmi.PermuteVar64x8x2(low.AsByte(), _odd, high.AsByte());
        return position >= ByteWidth
            ? (even | odd).AsUInt64()
            : HalveBytes(even).AsUInt64() | (HalveBytes(odd).AsUInt64() << 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Stretch(Vector512<ulong> rows, int position, out Vector512<ulong> low, out Vector512<ulong> high)
    {
        if (position >= ByteWidth)
        {
            low = Avx512Vbmi.PermuteVar64x8(rows.AsByte(), _lowHalf).AsUInt64();
            high = Avx512Vbmi.PermuteVar64x8(rows.AsByte(), _highHalf).AsUInt64();
            return;
        }

        Vector512<byte> first = Avx512Vbmi.PermuteVar64x8(_stretchedNibbles, rows.AsByte());
        Vector512<byte> second = Avx512Vbmi.PermuteVar64x8(_stretchedNibbles, (rows >>> 4).AsByte());
        Vector512<byte> fromSecond = Vector512.Create((ushort)0x4000).AsByte();
        low = Avx512Vbmi.PermuteVar64x8x2(first, _lowHalf | fromSecond, second).AsUInt64();
        high = Avx512Vbmi.PermuteVar64x8x2(first, _highHalf | fromSecond, second).AsUInt64();
    }

    private static Vector512<byte> Make(Func<int, int> entry) =>
        Vector512.Create([.. Enumerable.Range(0, 64).Select(i => (byte)entry(i))]);

    // Each half of a byte is looked up on its own, and adds its share to the four rows that remain.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<byte> HalveBytes(Vector512<byte> rows)
    {
        Vector512<byte> top = (rows.AsUInt64() >>> 4).AsByte();
        return Avx512Vbmi.PermuteVar64x8(_halvedNibbles, rows) | Avx512Vbmi.PermuteVar64x8(_halvedTops, top);
    }
}
#endif
