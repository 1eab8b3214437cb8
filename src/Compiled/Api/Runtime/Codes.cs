using System.ComponentModel;
using Compiled.Basics;
#if NET
using System.Runtime.Intrinsics;
#endif

namespace Compiled.Runtime;

/// <summary>For generated code: reads and packs the codes of a solution.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Codes
{
    /// <summary>The code of a variable with more values than an <c>int</c> can number.</summary>
    public static decimal Read(int[] codes, int variable)
    {
        int at = Check.NotNull(codes)[variable];
        return new decimal(codes[at], codes[at + 1], codes[at + 2], false, 0);
    }

    /// <summary>The lowest bits of up to 64 codes, from <paramref name="start"/> on.</summary>
    public static ulong Pack(int[] codes, int start)
    {
        int count = Math.Min(64, Check.NotNull(codes).Length - start);
        ulong word = 0;
        int bit = 0;
#if NET
        for (; Vector256.IsHardwareAccelerated && bit + Vector256<int>.Count <= count; bit += Vector256<int>.Count)
        {
            word |= (ulong)(Vector256.Create(codes, start + bit) << 31).ExtractMostSignificantBits() << bit;
        }
#endif
        for (; bit < count; bit++)
        {
            word |= (ulong)(uint)(codes[start + bit] & 1) << bit;
        }

        return word;
    }
}
