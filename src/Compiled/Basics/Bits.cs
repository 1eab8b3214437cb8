using System.Runtime.CompilerServices;
#if NET
using System.Numerics;
using System.Runtime.Intrinsics.X86;
#endif

namespace Compiled.Basics;

/// <summary>Bit operations on one word, each with a portable twin, and on bit sets held in arrays.</summary>
internal static class Bits
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Count(ulong word)
    {
#if NET
        return BitOperations.PopCount(word);
#else
        word -= (word >> 1) & 0x5555555555555555;
        word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333);
        return (int)((((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101) >> 56);
#endif
    }

    /// <summary>The position of the lowest set bit; 64 when there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Lowest(ulong word)
    {
#if NET
        return BitOperations.TrailingZeroCount(word);
#else
        return Count(~word & (word - 1));
#endif
    }

    /// <summary>How many bits it takes to tell <paramref name="values"/> values apart.</summary>
    public static int Needed(long values)
    {
        int bits = 0;
        while ((1L << bits) < values)
        {
            bits++;
        }

        return bits;
    }

    /// <summary>A word with its lowest <paramref name="count"/> bits set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Low(int count) => count >= 64 ? ulong.MaxValue : (1UL << count) - 1;

    /// <summary>Gathers the bits under a mask at the low end (pext).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Extract(ulong word, ulong mask)
    {
#if NET
        if (Bmi2.X64.IsSupported)
        {
            return Bmi2.X64.ParallelBitExtract(word, mask);
        }
#endif
        return ExtractPortably(word, mask);
    }

    /// <summary>Scatters the low bits to the places under a mask (pdep).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Deposit(ulong word, ulong mask)
    {
#if NET
        if (Bmi2.X64.IsSupported)
        {
            return Bmi2.X64.ParallelBitDeposit(word, mask);
        }
#endif
        return DepositPortably(word, mask);
    }

    public static ulong ExtractPortably(ulong word, ulong mask)
    {
        ulong result = 0;
        int filled = 0;
        while (mask != 0)
        {
            ulong run = LowestRun(mask);
            result |= ((word & run) >> Lowest(run)) << filled;
            filled += Count(run);
            mask ^= run;
        }

        return result;
    }

    public static ulong DepositPortably(ulong word, ulong mask)
    {
        ulong result = 0;
        while (mask != 0)
        {
            ulong run = LowestRun(mask);
            result |= (word << Lowest(run)) & run;
            word >>= Count(run);
            mask ^= run;
        }

        return result;
    }

    public static ulong[] NewSet(long size) => new ulong[(size + 63) >> 6];

    /// <summary>Adds all of one set to another that is as long, and returns that.</summary>
    public static ulong[] Unite(ulong[] added, ulong[] set)
    {
        for (int word = 0; word < set.Length; word++)
        {
            set[word] |= added[word];
        }

        return set;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Has(ulong[] set, long index) => ((set[index >> 6] >> (int)index) & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(ulong[] set, long index) => set[index >> 6] |= 1UL << (int)index;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Remove(ulong[] set, long index) => set[index >> 6] &= ~(1UL << (int)index);

    /// <summary>
    /// The first member from <paramref name="start"/> on, or <paramref name="end"/> when none is before that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Next(ulong[] set, long start, long end)
    {
        while (start < end)
        {
            ulong rest = set[start >> 6] >> (int)start;
            if (rest != 0)
            {
                return Math.Min(start + Lowest(rest), end);
            }

            start = (start | 63) + 1;
        }

        return end;
    }

    private static ulong LowestRun(ulong mask) => mask & ~(mask + (mask & (0 - mask)));
}
