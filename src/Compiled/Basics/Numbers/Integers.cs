using System.Numerics;

namespace Compiled.Basics.Numbers;

/// <summary>What big integers lack in .NET Standard.</summary>
internal static class Integers
{
    /// <summary>How many bits a number that is not negative takes.</summary>
    public static int BitLength(BigInteger number)
    {
#if NET
        return (int)number.GetBitLength();
#else
        int length = 0;
        for (; number > uint.MaxValue; number >>= 32)
        {
            length += 32;
        }

        for (uint rest = (uint)number; rest != 0; rest >>= 1)
        {
            length++;
        }

        return length;
#endif
    }

    /// <summary>What work on numbers of some size counts for, in steps. It is one up to 256 bits.</summary>
    public static int Weight(BigInteger size) => 1 + (BitLength(size) >> 8);

    public static bool HasBit(BigInteger number, int bit) => !(number >> bit).IsEven;

    /// <summary>The quotient rounded down, for a positive divisor.</summary>
    public static BigInteger Floor(BigInteger dividend, BigInteger divisor)
    {
        BigInteger quotient = BigInteger.DivRem(dividend, divisor, out BigInteger rest);
        return rest.Sign < 0 ? quotient - 1 : quotient;
    }

    /// <summary>The quotient rounded up, for a positive divisor.</summary>
    public static BigInteger Ceiling(BigInteger dividend, BigInteger divisor) => -Floor(-dividend, divisor);

    /// <summary>
    /// The least number in a range that passes a test which all greater ones pass too; or one past the last.
    /// </summary>
    public static BigInteger FirstWhere(BigInteger first, BigInteger last, Func<BigInteger, bool> test)
    {
        BigInteger end = last + 1;
        while (first < end)
        {
            BigInteger middle = (first + end) >> 1;
            (first, end) = test(middle) ? (first, middle) : (middle + 1, end);
        }

        return first;
    }

    /// <summary>A number from zero up to but not including a limit, each as likely as any other.</summary>
    public static BigInteger Below(BigInteger limit, Random random)
    {
        const int DrawBits = 30;
        int chunks = (limit.ToByteArray().Length * 8 / DrawBits) + 2;
        BigInteger range = BigInteger.One << (chunks * DrawBits);
        while (true)
        {
            BigInteger value = 0;
            for (int i = 0; i < chunks; i++)
            {
                value = (value << DrawBits) + random.Next(1 << DrawBits);
            }

            if (value < range - (range % limit))
            {
                return value % limit;
            }
        }
    }
}
