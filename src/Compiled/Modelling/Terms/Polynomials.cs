using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;

namespace Compiled.Modelling.Terms;

/// <summary>
/// Unbounded integers. No step can overflow, so a product is multiplied out term by term and is a sum again, however
/// many values its factors have.
/// </summary>
internal sealed class Polynomials(TermContext context)
{
    private const int MostCases = 1 << 20;
    private const int MostBits = 1 << 12;

    private static readonly object Zero = BigInteger.Zero;

    private Circuit Circuit => context.Circuit;

    /// <exception cref="TooComplexException">The number is too long to work with.</exception>
    public static BigInteger Checked(BigInteger number) =>
        Integers.BitLength(BigInteger.Abs(number)) <= MostBits
            ? number
            : throw new TooComplexException($"it has a number of more than {MostBits} bits");

    /// <summary>An amount where a formula holds, and otherwise zero.</summary>
    public static Cases Amount(int formula, BigInteger amount) =>
        formula == Circuit.True ? Cases.Of(amount)
        : formula == Circuit.False || amount.IsZero ? Cases.Of(Zero)
        : new Cases([new Case(Circuit.Not(formula), Zero), new Case(formula, amount)]);

    /// <summary>The sum of some terms, as a tree whose depth is only their logarithm.</summary>
    public static Term Total(IReadOnlyList<Term> terms)
    {
        return terms.Count == 0 ? Cases.Of(Zero) : Between(0, terms.Count);

        Term Between(int start, int end) =>
            end - start == 1
                ? terms[start]
                : new Sum(Between(start, (start + end) / 2), Between((start + end) / 2, end), Zero);
    }

    /// <summary>Null unless it is a sum, a difference or a product of numbers that are never null.</summary>
    public Term? Apply(Operator operation, Term left, Term right) =>
        operation switch
        {
            _ when !Sums.IsAddable(left) || !Sums.IsAddable(right) => null,
            Operator.Add => Add(left, right),
            Operator.Subtract => Add(left, Multiply(right, Cases.OfInteger(-1))),
            Operator.Multiply => Multiply(left, right),
            _ => null,
        };

    /// <summary>
    /// Whether an integer is within some limits, of which null is none. Like terms are added up and the common factor is
    /// taken out, so multiples of one sum are the same sum, and share its chain.
    /// </summary>
    public int IsWithin(Term value, BigInteger? least, BigInteger? most)
    {
        ILookup<bool, Summand> byCertainty = context
            .Sums.TermsOf(value)
            .Select(WithoutZero)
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
        return Circuit.Sum(
            byCertainty[false]
                .Select(term => term with { Amounts = Array.ConvertAll(term.Amounts, amount => amount / factor) }),
            least is { } lower ? Integers.Ceiling(lower - constant, factor) : null,
            most is { } upper ? Integers.Floor(upper - constant, factor) : null
        );
    }

    private static bool IsZero(Case item) => ((BigInteger)item.Constant!).IsZero;

    private static Summand WithoutZero(Cases term)
    {
        Case[] items = Array.FindAll(term.Items, item => !IsZero(item));
        return new Summand(
            Array.ConvertAll(items, item => item.Guard),
            Array.ConvertAll(items, item => (BigInteger)item.Constant!)
        );
    }

    private static Term Add(Term left, Term right) =>
        (left, right) is (Cases { Items: [var first] }, Cases { Items: [var second] })
            ? Cases.Of((BigInteger)first.Constant! + (BigInteger)second.Constant!)
            : new Sum(left, right, Zero);

    private static long SizeOf(List<Cases> terms) => terms.Sum(term => (long)term.Items.Count(item => !IsZero(item)));

    private Term Multiply(Term left, Term right)
    {
        (List<Cases> firsts, List<Cases> seconds) = ([.. context.Sums.TermsOf(left)], [.. context.Sums.TermsOf(right)]);
        firsts.RemoveAll(term => Array.TrueForAll(term.Items, IsZero));
        seconds.RemoveAll(term => Array.TrueForAll(term.Items, IsZero));
        long size = SizeOf(firsts) * SizeOf(seconds);
        if (size > MostCases && !left.IsConstant && !right.IsConstant)
        {
            throw new TooComplexException($"a product in it has more than {MostCases} cases");
        }

        context.Budget.Spend(size);
        return Total([.. firsts.SelectMany(_ => seconds, MultiplyCases)]);
    }

    // Equal products stay cases of their own, since a pair of values is cheaper to encode than a choice among pairs.
    private Cases MultiplyCases(Cases left, Cases right)
    {
        int isZero = Circuit.Any(left.Items.Concat(right.Items).Where(IsZero).Select(item => item.Guard));
        List<Case> items = [new Case(isZero, Zero)];
        foreach (Case first in left.Items.Where(item => !IsZero(item)))
        {
            foreach (Case second in right.Items.Where(item => !IsZero(item)))
            {
                BigInteger product = Checked((BigInteger)first.Constant! * (BigInteger)second.Constant!);
                items.Add(new Case(Circuit.And(first.Guard, second.Guard), product));
            }
        }

        items.RemoveAll(item => item.Guard == Circuit.False);
        return items.Count > 1 ? new Cases([.. items]) : Cases.Of(items.Count == 1 ? items[0].Constant : Zero);
    }
}
