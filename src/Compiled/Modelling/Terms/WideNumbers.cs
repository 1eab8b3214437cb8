using System.Numerics;
using Compiled.Basics.Numbers;

namespace Compiled.Modelling.Terms;

/// <summary>
/// Arithmetic on sums with too many values to list. Each result is a sum again, of about as many terms.
/// </summary>
internal sealed class WideNumbers(TermContext context)
{
    /// <summary>The most values of an operand that counts as narrow.</summary>
    public const int MostNarrow = 256;

    // A sum of narrow variables is worked out case by case up to this many.
    private const int MostCases = 4096;
    private const int MostRowsOfTable = 1 << 14;
    private const int MostFactorsApart = 64;

    private Circuit Circuit => context.Circuit;

    public bool IsWide(Term value) =>
        value is Sum { Zero: not double } sum && sum.Variety > (ReadsBits(sum) ? 2 : MostCases);

    public bool ReadsBits(Term value)
    {
        StepBudget.CheckStack();
        return value is Sum sum
            ? sum.ReadsBits ??= ReadsBits(sum.Right) || ReadsBits(sum.Left)
            : Array.Exists(((Cases)value).Items, item => Circuit[item.Guard].ReadsBits);
    }

    public bool IsHidden(Term value) => GuardsOf(value).Any(guard => Circuit[guard].IsHidden);

    /// <summary>Limits that hold even where the code is not reached, and a term may have none of its cases.</summary>
    public Bounds ReachOf(Term value) =>
        context
            .Sums.TermsOf(value)
            .Aggregate(new Bounds(0, 0, 0), (total, term) =>
                total
                + (
                    term.Items is [{ Guard: Circuit.True }]
                        ? term.Bounds!
                        : new Bounds(
                            BigInteger.Min(0, term.Bounds!.Least),
                            BigInteger.Max(0, term.Bounds.Most),
                            term.Bounds.Places
                        )
                )
            );

    /// <summary>
    /// Lists a sum of bits with few values by tests that share one chain; null if it has to go term by term. Many
    /// values are better had from a narrow variable.
    /// </summary>
    /// <exception cref="ListingException">Some variable has been made narrow.</exception>
    public Cases? TryList(Sum sum)
    {
        if (!ReadsBits(sum))
        {
            return null;
        }

        if (sum.Variety <= MostNarrow)
        {
            return sum.Zero is BigInteger && sum.Bounds.Count <= MostNarrow
                ? context.Merging.Gather(
                    NumberSet
                        .Of(sum.Bounds.Least, sum.Bounds.Most)
                        .List()
                        .Select(number => new Case(context.Comparisons.Bound(sum, Cases.Of(number), 0, 0), number))
                )
                : null;
        }

        if (TryNarrow(gate => gate.ReadsBits) || TryNarrow(_ => true))
        {
            throw new ListingException();
        }

        if (sum.Variety > Cases.MostValues)
        {
            throw context.Host.Refuse(
                "It would have to be worked out for each value of a number that has more than "
                    + $"{Cases.MostValues}. "
                    + $"Such a number can be multiplied or divided by one with up to {MostNarrow} "
                    + "values, and a result that "
                    + "rounds can be compared only with a constant. "
                    + "Use a decimal for a double, as in 0.8m, and a product "
                    + "for a decimal's quotient, as in a <= 12 * b. Or narrow its [Range]."
            );
        }

        return null;

        bool TryNarrow(Func<Gate, bool> isFollowed) =>
            Circuit.FindOwners(GuardsOf(sum), isFollowed).Where(context.Host.TryNarrow).ToList().Count > 0;
    }

    /// <summary>An operator on integers or decimals of which one is wide; null if it has no exact sum.</summary>
    public Term? Apply(Operator operation, Term left, Term right, NumberKind kind)
    {
        if (
            !(IsWide(left) || IsWide(right))
            || !Sums.IsAddable(left)
            || !Sums.IsAddable(right)
            || (operation != Operator.Multiply && HaveFewRows(left, right))
        )
        {
            return null;
        }

        if (operation is Operator.Divide or Operator.Remainder && ListPowersOfTwo(right) is { } powers)
        {
            return context.Branching.ByCase(powers, power => context.Arithmetic.Apply(operation, left, power, kind));
        }

        return operation switch
        {
            Operator.Multiply => !IsWide(right) || (IsWide(left) && Sum.VarietyOf(left) >= Sum.VarietyOf(right))
                ? Multiply((Sum)left, right, kind)
                : Multiply((Sum)right, left, kind),
            Operator.Divide when kind.IsInteger() && IsNarrow(right) => context.Division.Of(left, right, kind).Quotient,
            Operator.Remainder when IsNarrow(right) && (kind.IsInteger() || Division.IsExact(left, right)) => context
                .Division.Of(left, right, kind)
                .Remainder,
            Operator.And or Operator.Or or Operator.ExclusiveOr => context.Binary.Combine(operation, left, right, kind),
            Operator.LeftShift or Operator.RightShift or Operator.UnsignedRightShift => context.Binary.Shift(
                operation,
                left,
                right,
                kind
            ),
            _ => null,
        };
    }

    /// <summary>Each term times each case of a factor, with no check on the result.</summary>
    public Term Scale(Sum sum, Cases factor) =>
        context.Sums.MapTerms(sum, sum.Zero, term =>
            context.Arithmetic.Pair(term, factor, (first, second) =>
                first is BigInteger whole ? whole * (BigInteger)second! : (object)((decimal)first! * (decimal)second!)
            )
        );

    private static bool IsNarrow(Term value) => Sum.VarietyOf(value) <= MostNarrow;

    /// <summary>Whether two numbers read so few variables that a table of them is better than helpers.</summary>
    public bool HaveFewRows(Term left, Term right) =>
        !ReadsBits(left)
        && !ReadsBits(right)
        && context.Tabulation.SupportOf(context.Sums.TermsOf(left).Concat(context.Sums.TermsOf(right))) is { } support
        && Circuit.RowsOf(support) <= MostRowsOfTable;

    // Each of those only picks some bits, which takes no helper.
    private Cases? ListPowersOfTwo(Term value) =>
        !value.IsConstant
        && IsNarrow(value)
        && context.Arithmetic.List(value) is { Items.Length: > 1 } cases
        && Array.TrueForAll(cases.Items, item =>
            item.Constant is BigInteger { IsPowerOfTwo: true } or BigInteger { IsZero: true }
        )
            ? cases
            : null;

    private IEnumerable<int> GuardsOf(Term value) =>
        context.Sums.TermsOf(value).SelectMany(term => term.Items).Select(item => item.Guard);

    // A chain has about as many states as the largest factor has units. Where that is many for few factors, each gets a
    // sum.
    private Term? Multiply(Sum sum, Term other, NumberKind kind)
    {
        if (
            !IsNarrow(other)
            || (
                sum.Zero is decimal
                && !context
                    .Sums.TermsOf(sum)
                    .Append<Term>(sum)
                    .All(part => Bounds.Of(part)!.Times(Bounds.Of(other)!).IsExactAsDecimal)
            )
        )
        {
            return null;
        }

        Cases factor = context.Arithmetic.List(other);
        BigInteger[] sizes = Array.ConvertAll(context.Comparisons.ToWholeNumbers([factor])[0], BigInteger.Abs);
        bool isDense =
            sizes.Length is <= 1 or > MostFactorsApart
            || sizes.Max() <= MostNarrow * sizes.Aggregate(BigInteger.GreatestCommonDivisor);
        return isDense
            ? context.Arithmetic.CheckRange(Scale(sum, factor), kind)
            : context.Branching.ByCase(factor, constant =>
                context.Arithmetic.Apply(Operator.Multiply, sum, constant, kind)
            );
    }
}
