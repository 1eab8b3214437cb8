using System.Numerics;

namespace Compiled.Modelling.Terms;

/// <summary>Whole-number limits that a number stays within, and how many decimal places it can have.</summary>
internal sealed record Bounds(BigInteger Least, BigInteger Most, int Places)
{
    private static readonly BigInteger MostDecimal = new(decimal.MaxValue);

    /// <summary>Whether every integer within the limits is exact as a double.</summary>
    public bool IsExactAsDouble => Magnitude <= 1L << 53;

    /// <summary>Whether decimal arithmetic within the limits never rounds.</summary>
    public bool IsExactAsDecimal => Places <= 28 && Magnitude * BigInteger.Pow(10, Places) <= MostDecimal;

    /// <summary>How many numbers with so many places there are within the limits.</summary>
    public double Count => (double)((Most - Least) * BigInteger.Pow(10, Places)) + 1;

    public BigInteger Magnitude => BigInteger.Max(-Least, Most);

    public static Bounds operator +(Bounds left, Bounds right) =>
        new(left.Least + right.Least, left.Most + right.Most, Math.Max(left.Places, right.Places));

    /// <summary>Null unless the value can be a term of a sum: a finite number in each case.</summary>
    public static Bounds? Of(Term value) => value is Sum sum ? sum.Bounds : (value as Cases)?.Bounds;

    public static Bounds? OfCases(Case[] items)
    {
        Bounds? all = null;
        foreach (Case item in items)
        {
            (BigInteger Least, BigInteger Most, int Places)? own = item.Constant switch
            {
                BigInteger whole => (whole, whole, 0),
                decimal exact => (
                    new BigInteger(Math.Floor(exact)),
                    new BigInteger(Math.Ceiling(exact)),
                    Units.PlacesOf(exact)
                ),
                double real and >= double.MinValue and <= double.MaxValue => (
                    new BigInteger(Math.Floor(real)),
                    new BigInteger(Math.Ceiling(real)),
                    0
                ),
                _ => null,
            };
            if (own is not var (least, most, places))
            {
                return null;
            }

            all = all is null
                ? new Bounds(least, most, places)
                : new Bounds(
                    BigInteger.Min(all.Least, least),
                    BigInteger.Max(all.Most, most),
                    Math.Max(all.Places, places)
                );
        }

        return all;
    }

    public Bounds Times(Bounds other) =>
        new(-Magnitude * other.Magnitude, Magnitude * other.Magnitude, Places + other.Places);

    public Bounds Times(decimal factor)
    {
        (BigInteger numerator, BigInteger denominator) = Constants.ToFraction(Math.Abs(factor));
        BigInteger magnitude = ((Magnitude * numerator) + denominator - 1) / denominator;
        return new Bounds(-magnitude, magnitude, Places + Units.PlacesOf(factor));
    }
}
