using System.Numerics;
using System.Runtime.CompilerServices;

namespace Compiled.Basics.Numbers;

/// <summary>
/// A non-negative number with a double's precision and a far wider range: Fraction times two to the Exponent, with
/// the fraction from 1 up to 2, or 0.
/// </summary>
internal readonly record struct Scaled
{
    private const long FractionBits = (1L << 52) - 1;
    private const long Bias = 1023;

    private Scaled(double fraction, long exponent)
    {
        Fraction = fraction;
        Exponent = exponent;
    }

    public static Scaled One => new(1, 0);

    public readonly double Fraction;

    public readonly long Exponent;

    public bool IsZero => Fraction == 0;

    public double Log10 => Math.Log10(Fraction) + (Exponent * Math.Log10(2));

    /// <summary>The number <paramref name="value"/> times two to the <paramref name="exponent"/>.</summary>
    public static Scaled From(double value, long exponent = 0)
    {
        const int Lift = 100;
        return value == 0 ? default
            : value < 1e-290 ? Normal(value * PowerOfTwo(Lift), exponent - Lift)
            : Normal(value, exponent);
    }

    public static Scaled From(BigInteger whole)
    {
        int shift = Math.Max(0, Integers.BitLength(whole) - 64);
        return From((double)(whole >> shift), shift);
    }

    public static Scaled PowerOfTen(long exponent)
    {
        Scaled power = One;
        Scaled square = From(10.0);
        for (long rest = Math.Abs(exponent); rest > 0; rest >>= 1, square *= square)
        {
            power = (rest & 1) == 0 ? power : power * square;
        }

        return exponent < 0 ? One / power : power;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scaled operator *(Scaled left, Scaled right) =>
        left.IsZero || right.IsZero ? default : Normal(left.Fraction * right.Fraction, left.Exponent + right.Exponent);

    public static Scaled operator /(Scaled left, Scaled right) =>
        left.IsZero ? default : Normal(left.Fraction / right.Fraction, left.Exponent - right.Exponent);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scaled operator +(Scaled left, Scaled right)
    {
        if (right.IsAbove(left))
        {
            (left, right) = (right, left);
        }

        long gap = left.Exponent - right.Exponent;
        return right.IsZero || gap > 64
            ? left
            : Normal(left.Fraction + (right.Fraction * PowerOfTwo(-gap)), left.Exponent);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsAbove(Scaled other) =>
        !IsZero
        && (other.IsZero || Exponent > other.Exponent || (Exponent == other.Exponent && Fraction > other.Fraction));

    public double ToDouble()
    {
        long exponent = Math.Max(-2 * (Bias - 1), Math.Min(2 * Bias, Exponent));
        return Fraction * PowerOfTwo(exponent / 2) * PowerOfTwo(exponent - (exponent / 2));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double PowerOfTwo(long exponent) => BitConverter.Int64BitsToDouble((exponent + Bias) << 52);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Scaled Normal(double value, long exponent)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        return new Scaled(
            BitConverter.Int64BitsToDouble((bits & FractionBits) | (Bias << 52)),
            exponent + (bits >> 52) - Bias
        );
    }
}
