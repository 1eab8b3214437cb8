using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Terms;

namespace Compiled.Compiler.Formats;

/// <summary>An exact number that depends on the variables: one unbounded integer over another.</summary>
/// <param name="Top">The numerator.</param>
/// <param name="Divisor">A constant factor of the denominator, above zero.</param>
internal sealed record Ratio(Term Top, BigInteger Divisor)
{
    /// <summary>The rest of the denominator, unless that is one.</summary>
    public Term? Bottom { get; init; }

    /// <summary>The formula that nothing in it divides by zero.</summary>
    public int IsDefined { get; init; } = Circuit.True;
}

/// <summary>Fractions of terms. Quotients are multiplied out, so that nothing rounds.</summary>
internal sealed class Ratios(Algebra algebra)
{
    private Circuit Circuit => algebra.Circuit;

    /// <summary>A constant where a formula holds, and otherwise zero.</summary>
    public static Ratio Of(int formula, Fraction value) =>
        new(Algebra.Total([(formula, value.Units)]), BigInteger.Pow(10, value.Places));

    public Ratio Negate(Ratio ratio) => ratio with { Top = Scale(ratio.Top, -1) };

    /// <summary>Applies a function to each value; null unless the ratio is some cases over a constant.</summary>
    public Ratio? Map(Ratio ratio, Func<BigInteger, BigInteger, BigInteger> function) =>
        ratio is { Top: Cases, Bottom: null }
            ? ratio with
            {
                Top = algebra.Map(ratio.Top, amount => function((BigInteger)amount!, ratio.Divisor)),
                Divisor = 1,
            }
            : null;

    public Ratio Add(Ratio left, Ratio right)
    {
        BigInteger divisor = Polynomials.Checked(
            left.Divisor / BigInteger.GreatestCommonDivisor(left.Divisor, right.Divisor) * right.Divisor
        );
        Term first = Scale(Times(left.Top, right.Bottom)!, divisor / left.Divisor);
        Term second = Scale(Times(right.Top, left.Bottom)!, divisor / right.Divisor);
        return Combine(left, right, algebra.Apply(Operator.Add, first, second, NumberKind.Unbounded), divisor);
    }

    public Ratio Multiply(Ratio left, Ratio right) =>
        Combine(left, right, Times(left.Top, right.Top)!, Polynomials.Checked(left.Divisor * right.Divisor));

    public Ratio Divide(Ratio left, Ratio right)
    {
        Term top = Scale(right.Bottom ?? Cases.OfInteger(1), right.Divisor);
        int isDefined = Circuit.And(right.IsDefined, Circuit.Not(algebra.IsWithin(right.Top, 0, 0)));
        Ratio inverse = right.Top is Cases { Items: [{ Constant: BigInteger { IsZero: false } constant }] }
            ? new Ratio(Scale(top, constant.Sign), BigInteger.Abs(constant))
            : new Ratio(top, 1) { Bottom = right.Top };
        return Multiply(left, inverse with { IsDefined = isDefined });
    }

    /// <summary>
    /// When the sign of one number less another is within bounds. It never is after a division by zero.
    /// </summary>
    public int Compare(Ratio left, Ratio right, int? least, int? most)
    {
        Ratio difference = Add(left, Negate(right));
        int direct = algebra.IsWithin(difference.Top, least, most);
        return Circuit.And(
            difference.IsDefined,
            difference.Bottom is null
                ? direct
                : Circuit.Choose(
                    algebra.IsWithin(difference.Bottom, 0, null),
                    direct,
                    algebra.IsWithin(difference.Top, -most, -least)
                )
        );
    }

    private Ratio Combine(Ratio left, Ratio right, Term top, BigInteger divisor) =>
        new(top, divisor)
        {
            Bottom = Times(left.Bottom, right.Bottom),
            IsDefined = Circuit.And(left.IsDefined, right.IsDefined),
        };

    private Term Scale(Term term, BigInteger factor) => factor.IsOne ? term : Times(term, Cases.Of(factor))!;

    // Null stands for one.
    private Term? Times(Term? left, Term? right) =>
        left is null || right is null
            ? left ?? right
            : algebra.Apply(Operator.Multiply, left, right, NumberKind.Unbounded);
}
