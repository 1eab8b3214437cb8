using System.Numerics;

namespace Compiled.Tool.Networks;

/// <summary>
/// A signed number as the sum of two doubles (Dekker), with what it would be if nothing had cancelled.
/// </summary>
internal readonly record struct Precise(double High, double Low, double Gross)
    : IAdditionOperators<Precise, Precise, Precise>,
        IMultiplyOperators<Precise, Precise, Precise>,
        IMultiplicativeIdentity<Precise, Precise>,
        IEqualityOperators<Precise, Precise, bool>
{
    /// <summary>The most by which one operation is off, as a share of <see cref="Gross"/>.</summary>
    public const double Error = 2e-31;

    public static Precise MultiplicativeIdentity => Of(1);

    /// <summary>Whether a product of two such numbers can neither overflow nor lose digits to underflow.</summary>
    public bool IsSafe => Gross is 0 or (> 1e-130 and < 1e130);

    public static Precise Of(double value) => new(value, 0, Math.Abs(value));

    public static Precise operator +(Precise left, Precise right)
    {
        double sum = left.High + right.High;
        double taken = sum - left.High;
        return Join(
            sum,
            left.High - (sum - taken) + (right.High - taken) + left.Low + right.Low,
            left.Gross + right.Gross
        );
    }

    /// <summary>If a factor is not safe, neither is the product or anything that is made from it.</summary>
    public static Precise operator *(Precise left, Precise right)
    {
        double product = left.High * right.High;
        double rest = Math.FusedMultiplyAdd(left.High, right.High, -product);
        double gross = left.IsSafe && right.IsSafe ? left.Gross * right.Gross : double.NaN;
        return Join(product, rest + (left.High * right.Low) + (left.Low * right.High), gross);
    }

    private static Precise Join(double high, double low, double gross)
    {
        double sum = high + low;
        return new(sum, low - (sum - high), gross);
    }
}
