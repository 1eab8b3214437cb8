using System.Numerics;
using Compiled.Clauses;
using Compiled.Compiler.Formulas;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>
/// Equality and order. A comparison of exact sums becomes one bounded sum, which the planner can chain.
/// </summary>
internal sealed class Comparisons(Evaluator evaluator)
{
    // Leaves room in a long for the bounds and for the chain's own marks.
    private static readonly BigInteger MostMagnitude = BigInteger.One << 60;

    private Circuit Circuit => evaluator.Circuit;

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
            evaluator.Scan(8);
            return Constants.ToFraction(item.Constant!);
        }
    }

    public int Compare(BinaryOperatorKind operation, Value left, Value right)
    {
        if (operation == BinaryOperatorKind.NotEquals)
        {
            return Circuit.Not(Compare(BinaryOperatorKind.Equals, left, right));
        }

        OnVariables += left.IsConstant && right.IsConstant ? 0 : 1;
        if ((left, right) is (Truth first, Truth second))
        {
            return Circuit.Iff(first.Formula, second.Formula);
        }

        if ((left.IsAlwaysNull && right is not Cases) || (right.IsAlwaysNull && left is not Cases))
        {
            return Circuit.False;
        }

        bool isWide =
            left is Sum
            || right is Sum
            || (
                operation != BinaryOperatorKind.Equals
                && (left, right) is (Cases { IsConstant: false }, Cases { IsConstant: false })
            );
        return (isWide ? CompareSums(operation, left, right) : null)
            ?? CompareCases(operation, evaluator.Arithmetic.List(left), evaluator.Arithmetic.List(right));
    }

    /// <summary>Equality as <c>Equals</c> has it, which takes tuples apart.</summary>
    public int AreEqual(Value left, Value right) =>
        (left, right) is (Parts first, Parts second)
            ? Circuit.All(first.Values.Zip(second.Values, AreEqual))
            : Compare(BinaryOperatorKind.Equals, left, right);

    private static bool IsExact(Value value) =>
        Sums.IsAddable(value) && (value is Sum sum ? sum.Zero : ((Cases)value).Items[0].Constant) is not double;

    private int CompareCases(BinaryOperatorKind operation, Cases left, Cases right)
    {
        evaluator.Spend((long)left.Items.Length * right.Items.Length / 16);
        return right.IsConstant
            ? evaluator.When(left, constant => Constants.Compare(operation, constant, right.Items[0].Constant))
            : Circuit.Any(
                left.Items.Select(item =>
                    Circuit.And(
                        item.Guard,
                        evaluator.When(right, constant => Constants.Compare(operation, item.Constant, constant))
                    )
                )
            );
    }

    private int? CompareSums(BinaryOperatorKind operation, Value left, Value right)
    {
        if (!IsExact(left) || !IsExact(right))
        {
            return null;
        }

        List<Cases> terms = [];
        List<int> signs = [];
        foreach (
            (Cases term, int sign) in evaluator
                .Sums.TermsOf(left)
                .Select(term => (term, 1))
                .Concat(evaluator.Sums.TermsOf(right).Select(term => (term, -1)))
        )
        {
            evaluator.Spend(term.Items.Length);
            terms.Add(term);
            signs.Add(sign);
        }

        BigInteger[][] amounts = ToWholeNumbers(terms);
        if (
            amounts
                .SelectMany(term => term)
                .Aggregate(BigInteger.Zero, (total, amount) => total + BigInteger.Abs(amount)) > MostMagnitude
        )
        {
            return null;
        }

        long far = 2 * (long)MostMagnitude;
        (long lower, long upper) = operation switch
        {
            BinaryOperatorKind.Equals => (0, 0),
            BinaryOperatorKind.LessThan => (-far, -1),
            BinaryOperatorKind.LessThanOrEqual => (-far, 0),
            BinaryOperatorKind.GreaterThan => (1, far),
            _ => (0L, far),
        };
        return Circuit.Sum(
            terms.Select(
                (term, index) =>
                    new Term(
                        Array.ConvertAll(term.Items, item => item.Guard),
                        Array.ConvertAll(amounts[index], amount => signs[index] * (long)amount)
                    )
            ),
            lower,
            upper
        );
    }
}
