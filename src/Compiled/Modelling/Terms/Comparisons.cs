using System.Numerics;
using Compiled.Modelling.Theories;

namespace Compiled.Modelling.Terms;

/// <summary>
/// Equality and order. A comparison of exact sums becomes one bounded sum, which the planner can chain.
/// </summary>
internal sealed class Comparisons(TermContext context)
{
    private const int MostLimits = 16;
    private const long MostUnits = 1L << 60;

    private Circuit Circuit => context.Circuit;

    /// <summary>How many comparisons so far had an operand that depends on the variables.</summary>
    public long OnVariables { get; private set; }

    /// <summary>The amounts of some terms' cases as whole numbers, all multiplied by one positive factor.</summary>
    public BigInteger[][] ToWholeNumbers(IReadOnlyList<Cases> terms)
    {
        (BigInteger Numerator, BigInteger Denominator)[][] fractions =
        [
            .. terms.Select(term => Array.ConvertAll(term.Items, ToFraction)),
        ];
        BigInteger common = fractions
            .SelectMany(term => term)
            .Select(fraction => fraction.Denominator)
            .Distinct()
            .Aggregate(BigInteger.One, (multiple, next) =>
                multiple / BigInteger.GreatestCommonDivisor(multiple, next) * next
            );
        return Array.ConvertAll(fractions, term =>
            Array.ConvertAll(term, fraction => fraction.Numerator * (common / fraction.Denominator))
        );

        (BigInteger, BigInteger) ToFraction(Case item)
        {
            context.Budget.Scan(8);
            return Constants.ToFraction(item.Constant!);
        }
    }

    /// <summary>Where the gate does not hold, the outcome may be anything.</summary>
    public int Compare(Operator operation, Term left, Term right, int gate = Circuit.True)
    {
        if (operation == Operator.NotEqual)
        {
            return Circuit.Not(Compare(Operator.Equal, left, right, gate));
        }

        OnVariables += left.IsConstant && right.IsConstant ? 0 : 1;
        if (left is Vague || right is Vague)
        {
            return context.Saturation.Compare(operation, left, right);
        }

        if ((left, right) is (Truth first, Truth second))
        {
            return Circuit.Iff(first.Formula, second.Formula);
        }

        if (
            context.Branching.IsNeeded(left, right)
            && (left is Branches || right is Branches || !(left.IsAlwaysNull || right.IsAlwaysNull))
        )
        {
            return context.Branching.Test(left, right, (one, other, guard) => Compare(operation, one, other, guard));
        }

        if ((left.IsAlwaysNull && right is not Cases) || (right.IsAlwaysNull && left is not Cases))
        {
            return Circuit.False;
        }

        Inspect(left);
        Inspect(right);
        bool isWide =
            left is Sum
            || right is Sum
            || (
                operation != Operator.Equal
                && (left, right) is (Cases { IsConstant: false }, Cases { IsConstant: false })
            );
        return (isWide ? CompareSums(operation, left, right, gate) : null)
            ?? context.Curves.Compare(operation, left, right)
            ?? CompareCases(operation, context.Arithmetic.List(left), context.Arithmetic.List(right));
    }

    /// <summary>Equality as <c>Equals</c> has it, by which NaN is equal to itself.</summary>
    public int AreEqual(Term left, Term right)
    {
        if (left.IsNone || right.IsNone)
        {
            return Circuit.False;
        }

        int areEqual = Compare(Operator.Equal, left, right);
        return IsNaN(left) is var isNaN and not Circuit.False
            ? Circuit.Or(areEqual, Circuit.And(isNaN, IsNaN(right)))
            : areEqual;

        int IsNaN(Term value) =>
            value is Real { Curve: null } or Cases { Bounds: null }
                ? context.Formulas.When(value, constant => constant is double.NaN)
                : Circuit.False;
    }

    /// <summary>
    /// Whether one exact number less another is within some bounds, which for decimals may only be -1, 0 or 1: below,
    /// at or above zero. A term with none of its cases counts as zero.
    /// </summary>
    public int Bound(Term left, Term right, BigInteger? lower, BigInteger? upper, int gate = Circuit.True)
    {
        List<Cases> terms = [.. context.Sums.TermsOf(left)];
        int added = terms.Count;
        terms.AddRange(context.Sums.TermsOf(right));
        context.Budget.Spend(terms.Sum(term => (long)term.Items.Length));
        BigInteger[][] amounts = ToWholeNumbers(terms);
        return Circuit.Sum(
            terms.Select(
                (term, index) =>
                    new Summand(
                        Array.ConvertAll(term.Items, item => Circuit.And(gate, item.Guard)),
                        index < added ? amounts[index] : Array.ConvertAll(amounts[index], BigInteger.Negate)
                    )
            ),
            lower,
            upper
        );
    }

    private static void Inspect(Term value)
    {
        value.IsInspected = true;
        if (value is Sum sum)
        {
            sum.Left.IsInspected = sum.Right.IsInspected = true;
        }
    }

    private static bool IsExact(Term value) =>
        Sums.IsAddable(value) && (value is Sum sum ? sum.Zero : ((Cases)value).Items[0].Constant) is not double;

    // Amounts with many digits, such as a decimal's quotients, have too many partial sums.
    private bool IsBetterByCases(Term left, Term right)
    {
        Bounds both = Bounds.Of(left)! + Bounds.Of(right)!;
        bool isTabled = (left, right) is (Cases { Table: not null }, Cases) or (Cases, Cases { Table: not null });
        return !context.Wide.IsWide(left)
            && !context.Wide.IsWide(right)
            && (
                both.Magnitude * BigInteger.Pow(10, both.Places) > MostUnits
                || (isTabled && context.Tabulation.SupportOf([(Cases)left, (Cases)right]) is not null)
            );
    }

    private int CompareCases(Operator operation, Cases left, Cases right)
    {
        if (
            (left.Table ?? right.Table) is not null
            && !left.IsConstant
            && !right.IsConstant
            && context.Tabulation.SupportOf([left, right]) is not null
        )
        {
            return context.Formulas.FormulaOf(
                context.Arithmetic.Pair(left, right, (first, second) => Constants.Compare(operation, first, second))
            );
        }

        context.Budget.Spend((long)left.Items.Length * right.Items.Length / 16);
        return right.IsConstant
            ? context.Formulas.When(left, constant => Constants.Compare(operation, constant, right.Items[0].Constant))
            : Circuit.Any(
                left.Items.Select(item =>
                    Circuit.And(
                        item.Guard,
                        context.Formulas.When(right, constant => Constants.Compare(operation, item.Constant, constant))
                    )
                )
            );
    }

    private int? CompareSums(Operator operation, Term left, Term right, int gate)
    {
        if (!IsExact(left) || !IsExact(right) || IsBetterByCases(left, right))
        {
            return null;
        }

        // With a constant for each limit, the tests share their sum with any others on it.
        if (
            ((left, right) is (Sum, Cases) ? (left, right) : (right, left))
                is (Sum total, Cases { Items.Length: > 1 and <= MostLimits } limits)
            && context.Wide.IsWide(total)
            && !context.Wide.ReadsBits(total)
        )
        {
            return Circuit.All(
                limits.Items.Select(limit =>
                    Circuit.Implies(
                        limit.Guard,
                        limits == right
                            ? Compare(operation, left, Cases.Of(limit.Constant), gate)
                            : Compare(operation, Cases.Of(limit.Constant), right, gate)
                    )
                )
            );
        }

        (BigInteger? lower, BigInteger? upper) = operation switch
        {
            Operator.Equal => (0, 0),
            Operator.LessThan => (null, -1),
            Operator.LessThanOrEqual => (null, 0),
            Operator.GreaterThan => (1, null),
            _ => ((BigInteger?)0, (BigInteger?)null),
        };
        if (right is Sum { Quotient: not null } && left is not Sum { Quotient: not null })
        {
            (left, right, lower, upper) = (right, left, -upper, -lower);
        }

        // A quotient is within bounds where its dividend is within wider ones, which takes no helper.
        return left is Sum { Quotient: var (dividend, divisor) } && right is not Sum { Quotient: not null }
            ? Bound(
                dividend,
                context.Sums.Scale(right, divisor, BigInteger.Zero),
                lower * divisor,
                ((upper + 1) * divisor) - 1,
                gate
            )
            : Bound(left, right, lower, upper, gate);
    }
}
