namespace Compiled.Tool.Networks;

/// <summary>
/// A signed number as the sum of two doubles (Dekker), with what it would be if nothing had cancelled.
/// </summary>
internal readonly record struct Precise(double High, double Low, double Gross)
{
    /// <summary>The most by which one operation is off, as a share of <see cref="Gross"/>.</summary>
    public const double Error = 2e-31;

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

    public static Precise operator *(Precise left, Precise right)
    {
        double product = left.High * right.High;
        double rest = Math.FusedMultiplyAdd(left.High, right.High, -product);
        return Join(product, rest + (left.High * right.Low) + (left.Low * right.High), left.Gross * right.Gross);
    }

    private static Precise Join(double high, double low, double gross)
    {
        double sum = high + low;
        return new(sum, low - (sum - high), gross);
    }
}
