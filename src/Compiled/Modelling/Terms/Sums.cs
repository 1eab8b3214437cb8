using System.Numerics;

namespace Compiled.Modelling.Terms;

/// <summary>Sums that are kept as their terms.</summary>
internal sealed class Sums(TermContext context)
{
    private const int MostTermsOfFewRows = 16;

    /// <summary>Whether a value can be a term of a sum: a finite number in each case.</summary>
    public static bool IsAddable(Term value) => Bounds.Of(value) is not null;

    /// <summary>Gives a new sum of decimals the way to list it as C# would.</summary>
    public static Term WithReplay(Term value, Func<Cases> replay)
    {
        if (value is Sum { Zero: decimal } sum)
        {
            sum.Replay = replay;
        }

        return value;
    }

    /// <summary>The terms of a sum, in order. Any other number is its own only term.</summary>
    public IEnumerable<Cases> TermsOf(Term value)
    {
        var pending = new Stack<Term>([value]);
        while (pending.Count > 0)
        {
            context.Budget.Scan(8);
            Term next = pending.Pop();
            if (next is Sum sum)
            {
                pending.Push(sum.Right);
                pending.Push(sum.Left);
            }
            else
            {
                yield return (Cases)next;
            }
        }
    }

    public Term MapTerms(Term value, object zero, Func<Cases, Cases> function)
    {
        context.Budget.Spend(1);
        StepBudget.CheckStack();
        return value is Sum sum
            ? new Sum(MapTerms(sum.Left, zero, function), MapTerms(sum.Right, zero, function), zero)
            : function((Cases)value);
    }

    /// <summary>An operator on integers or decimals, as a sum; null if it is none, or if it would round.</summary>
    public Term? Keep(Operator operation, Term left, Term right, NumberKind kind)
    {
        if (!IsAddable(left) || !IsAddable(right))
        {
            return null;
        }

        object zero = Constants.ConvertTo(BigInteger.Zero, kind);
        return (operation, left, right) switch
        {
            // Doubling a sum time after time would otherwise double its terms too.
            (Operator.Add, Sum sum, _) when left == right => Distribute(
                sum,
                zero is decimal ? 2m : (object)new BigInteger(2)
            ),
            (Operator.Add, _, _) => Add(left, right, zero),
            (Operator.Subtract, _, _) => Add(
                left,
                Scale(right, zero is decimal ? -1m : (object)BigInteger.MinusOne, zero),
                zero
            ),
            (Operator.Multiply, Sum sum, Cases { Items: [{ Constant: { } factor }] }) => Distribute(sum, factor),
            (Operator.Multiply, Cases { Items: [{ Constant: { } factor }] }, Sum sum) => Distribute(sum, factor),
            (Operator.Divide, Sum sum, Cases { Items: [{ Constant: decimal divisor and not 0 }] })
                when IsExactInverse(divisor) => Distribute(sum, 1 / divisor),
            _ => null,
        };
    }

    /// <summary>
    /// The value of <c>condition ? then : otherwise</c>. A running total keeps what both branches started from, and
    /// gains each branch's own terms under its condition.
    /// </summary>
    public Term Merge(int condition, Term then, Term otherwise, object zero)
    {
        if (then is Sum added && added.Left == otherwise)
        {
            return new Sum(otherwise, Gate(condition, added.Right, zero), zero);
        }

        List<Term> first = LeftSpine(then);
        List<Term> second = LeftSpine(otherwise);
        context.Budget.Spend((first.Count + second.Count) / 16);
        int shared = first.Zip(second, (left, right) => left == right).TakeWhile(isSame => isSame).Count();
        if (shared == 0)
        {
            // Time after time, this doubles the terms.
            if (
                zero is BigInteger
                && TermsOf(then).Concat(TermsOf(otherwise)).Skip(MostTermsOfFewRows).Any()
                && context.Wide.HaveFewRows(then, otherwise)
            )
            {
                return context.Merging.MergeCases(
                    condition,
                    context.Arithmetic.List(then),
                    context.Arithmetic.List(otherwise)
                );
            }

            return new Sum(Gate(condition, then, zero), Gate(Circuit.Not(condition), otherwise, zero), zero);
        }

        IEnumerable<Term> ownOfThen = first.Skip(shared).Select(sum => Gate(condition, ((Sum)sum).Right, zero));
        IEnumerable<Term> ownOfOtherwise = second
            .Skip(shared)
            .Select(sum => Gate(Circuit.Not(condition), ((Sum)sum).Right, zero));
        return ownOfThen
            .Concat(ownOfOtherwise)
            .Aggregate(first[shared - 1], (total, term) => new Sum(total, term, zero));
    }

    private static Sum? Add(Term left, Term right, object zero)
    {
        var sum = new Sum(left, right, zero);
        return
            zero is decimal
            && !(sum.Bounds.IsExactAsDecimal && Bounds.Of(left)!.IsExactAsDecimal && Bounds.Of(right)!.IsExactAsDecimal)
            ? null
            : sum;
    }

    private static bool IsExactInverse(decimal divisor)
    {
        (BigInteger numerator, BigInteger denominator) = Constants.ToFraction(divisor);
        (BigInteger inverseNumerator, BigInteger inverseDenominator) = Constants.ToFraction(1 / divisor);
        return numerator * inverseNumerator == denominator * inverseDenominator;
    }

    private static List<Term> LeftSpine(Term value)
    {
        List<Term> spine = [value];
        while (spine[^1] is Sum sum)
        {
            spine.Add(sum.Left);
        }

        spine.Reverse();
        return spine;
    }

    private Term Gate(int condition, Term value, object zero) =>
        MapTerms(value, zero, term => context.Merging.MergeCases(condition, term, Cases.Of(zero)));

    private Term? Distribute(Sum sum, object factor)
    {
        bool isExact =
            factor is not decimal exact
            || TermsOf(sum).Append<Term>(sum).All(part => Bounds.Of(part)!.Times(exact).IsExactAsDecimal);
        return isExact ? Scale(sum, factor, sum.Zero) : null;
    }

    /// <summary>Each term times a constant, with no check on the result.</summary>
    public Term Scale(Term value, object factor, object zero) =>
        MapTerms(value, zero, term =>
            context.Arithmetic.Map(term, constant =>
                constant is BigInteger whole
                    ? whole * (BigInteger)factor
                    : (object)((decimal)constant! * (decimal)factor)
            )
        );
}
