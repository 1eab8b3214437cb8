using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;

namespace Compiled.Modelling.Terms;

/// <summary>An exact number that depends on the variables: a sum of terms, over a divisor.</summary>
/// <param name="Top">The terms, whose literals are formulas.</param>
/// <param name="Divisor">A constant factor of the divisor, above zero.</param>
internal sealed record Ratio(Summand[] Top, BigInteger Divisor)
{
    /// <summary>The rest of the divisor, unless that is one.</summary>
    public Summand[]? Bottom { get; init; }

    /// <summary>The formula that nothing in it divides by zero.</summary>
    public int IsDefined { get; init; } = Circuit.True;
}

/// <summary>
/// Arithmetic that never rounds. Quotients are multiplied out, so that each comparison is on one sum.
/// </summary>
internal sealed class Ratios(Circuit circuit)
{
    private const int MostCases = 1 << 20;
    private const int MostBits = 1 << 12;

    /// <summary>A constant where a formula holds, and otherwise zero.</summary>
    public static Ratio Of(int formula, Fraction value) =>
        new([new Summand([formula], [value.Units])], BigInteger.Pow(10, value.Places));

    public static Ratio Negate(Ratio ratio) => ratio with { Top = Scale(ratio.Top, -1) };

    /// <summary>Applies a function to each value; null unless the ratio is one term over a constant.</summary>
    public static Ratio? Map(Ratio ratio, Func<BigInteger, BigInteger, BigInteger> function) =>
        ratio is { Top: [var term], Bottom: null }
            ? ratio with
            {
                Top =
                [
                    term with
                    {
                        Amounts = Array.ConvertAll(term.Amounts, amount => function(amount, ratio.Divisor)),
                    },
                ],
                Divisor = 1,
            }
            : null;

    public Ratio Add(Ratio left, Ratio right)
    {
        BigInteger divisor = Checked(
            left.Divisor / BigInteger.GreatestCommonDivisor(left.Divisor, right.Divisor) * right.Divisor
        );
        return new Ratio(
            [
                .. Scale(Multiply(left.Top, right.Bottom)!, divisor / left.Divisor),
                .. Scale(Multiply(right.Top, left.Bottom)!, divisor / right.Divisor),
            ],
            divisor
        )
        {
            Bottom = Multiply(left.Bottom, right.Bottom),
            IsDefined = circuit.And(left.IsDefined, right.IsDefined),
        };
    }

    public Ratio Multiply(Ratio left, Ratio right) =>
        new(Multiply(left.Top, right.Top)!, Checked(left.Divisor * right.Divisor))
        {
            Bottom = Multiply(left.Bottom, right.Bottom),
            IsDefined = circuit.And(left.IsDefined, right.IsDefined),
        };

    public Ratio Divide(Ratio left, Ratio right)
    {
        Summand[] top = Scale(right.Bottom ?? Of(Circuit.True, 1).Top, right.Divisor);
        int isDefined = circuit.And(right.IsDefined, Circuit.Not(circuit.Sum(right.Top, 0, 0)));
        Ratio inverse = right.Top is [{ Literals: [Circuit.True], Amounts: [{ IsZero: false } constant] }]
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
        int direct = Bound(difference.Top, least, most);
        return circuit.And(
            difference.IsDefined,
            difference.Bottom is null
                ? direct
                : circuit.Choose(circuit.Sum(difference.Bottom, 0, null), direct, Bound(difference.Top, -most, -least))
        );
    }

    private static Summand[] Scale(Summand[] terms, BigInteger factor) =>
        factor.IsOne
            ? terms
            : Array.ConvertAll(terms, term =>
                term with
                {
                    Amounts = Array.ConvertAll(term.Amounts, amount => Checked(amount * factor)),
                }
            );

    private static BigInteger Checked(BigInteger number) =>
        Integers.BitLength(BigInteger.Abs(number)) <= MostBits
            ? number
            : throw new TooComplexException($"it has a number of more than {MostBits} bits");

    // In lowest terms, multiples of one sum are the same sum, and so share its chain.
    private int Bound(Summand[] terms, int? least, int? most)
    {
        ILookup<bool, Summand> byCertainty = terms
            .Where(term => term.Literals is not [Circuit.False])
            .GroupBy(term => term.Literals, SequenceComparer.Instance)
            .Select(same =>
                same.Aggregate((sum, next) => sum with { Amounts = [.. sum.Amounts.Zip(next.Amounts, BigInteger.Add)] })
            )
            .ToLookup(term => term.Literals is [Circuit.True]);
        BigInteger constant = byCertainty[true].Aggregate(BigInteger.Zero, (sum, term) => sum + term.Amounts[0]);
        BigInteger factor = BigInteger.Max(
            1,
            byCertainty[false]
                .SelectMany(term => term.Amounts)
                .Aggregate(BigInteger.Zero, BigInteger.GreatestCommonDivisor)
        );
        return circuit.Sum(
            byCertainty[false]
                .Select(term => term with { Amounts = Array.ConvertAll(term.Amounts, amount => amount / factor) }),
            least is { } lower ? Integers.Ceiling(lower - constant, factor) : null,
            most is { } upper ? Integers.Floor(upper - constant, factor) : null
        );
    }

    // Null stands for one.
    private Summand[]? Multiply(Summand[]? left, Summand[]? right)
    {
        if (left is null || right is null)
        {
            return left ?? right;
        }

        return (long)left.Sum(term => term.Literals.Length) * right.Sum(term => term.Literals.Length) <= MostCases
            ? [.. left.SelectMany(_ => right, Multiply)]
            : throw new TooComplexException($"a product in it has more than {MostCases} cases");
    }

    private Summand Multiply(Summand left, Summand right) =>
        new(
            [.. left.Literals.SelectMany(_ => right.Literals, circuit.And)],
            [.. left.Amounts.SelectMany(_ => right.Amounts, (first, second) => Checked(first * second))]
        );
}
