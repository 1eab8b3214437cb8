using System.Numerics;

namespace Compiled.Modelling.Theories;

/// <summary>
/// A part of a sum: the amount of the one literal that holds, or zero. No two of them can hold together.
/// </summary>
internal sealed record Summand(int[] Literals, BigInteger[] Amounts)
{
    public BigInteger Least => Amounts.Aggregate(BigInteger.Zero, BigInteger.Min);

    public BigInteger Most => Amounts.Aggregate(BigInteger.Zero, BigInteger.Max);

    public static BigInteger LeastOf(IEnumerable<Summand> terms) =>
        terms.Aggregate(BigInteger.Zero, (total, term) => total + term.Least);

    public static BigInteger MostOf(IEnumerable<Summand> terms) =>
        terms.Aggregate(BigInteger.Zero, (total, term) => total + term.Most);
}

/// <summary>
/// Defines <paramref name="Output"/> to hold exactly when the terms add up to between the two bounds.
/// </summary>
internal sealed record BoundedSum(int Output, Summand[] Terms, BigInteger Lower, BigInteger Upper)
{
    /// <summary>The literals of its terms, and then its output.</summary>
    public IEnumerable<int> Literals => Terms.SelectMany(term => term.Literals).Append(Output);

    /// <summary>Whether the terms are within the bounds, given which of their literals hold.</summary>
    public bool HoldsUnder(Predicate<int> holds)
    {
        BigInteger total = 0;
        foreach (Summand term in Terms)
        {
            total += Array.FindIndex(term.Literals, holds) is int held and >= 0 ? term.Amounts[held] : 0;
        }

        return total >= Lower && total <= Upper;
    }

    /// <summary>The same sum over other literals, without those that become constants.</summary>
    public BoundedSum Substitute(Converter<int, int> imageOf)
    {
        List<Summand> terms = [];
        BigInteger constant = 0;
        foreach (Summand term in Terms)
        {
            int[] images = Array.ConvertAll(term.Literals, imageOf);
            if (Array.IndexOf(images, Literal.True) is int held and >= 0)
            {
                constant += term.Amounts[held];
            }
            else if (Array.FindAll(images, image => image != Literal.False) is { Length: > 0 } open)
            {
                terms.Add(new Summand(open, [.. term.Amounts.Where((_, at) => images[at] != Literal.False)]));
            }
        }

        return new BoundedSum(imageOf(Output), [.. terms], Lower - constant, Upper - constant);
    }
}
