using System.Numerics;

namespace Compiled.Modelling.Terms;

/// <summary>The functions of <see cref="Math"/> that a wide number can go through without being listed.</summary>
internal sealed class Maths(TermContext context)
{
    private Circuit Circuit => context.Circuit;

    public Term Extreme(Term left, Term right, bool isMax) =>
        left is Vague || right is Vague
            ? context.Saturation.Extreme(left, right, isMax)
            : ExtremeOfLarge(left, right, isMax) ?? ExtremeOfCases(left, right, isMax);

    /// <summary>The greater or the lesser of two numbers, as LINQ's Max and Min have it.</summary>
    public Term Best(Term best, Term next, bool isMax) =>
        ExtremeOfLarge(best, next, isMax)
        ?? context.Arithmetic.Pair(best, next, (one, other) => Better(one, other, isMax));

    public Term Clamp(Term value, Term least, Term most)
    {
        context.Host.Fail(
            context.Comparisons.Compare(Operator.GreaterThan, least, most),
            "have a minimum above its maximum"
        );
        return
            Sums.IsAddable(value)
            && Bounds.Of(least) is not null
            && Bounds.Of(most) is not null
            && !(value is Cases { Items: [{ Constant: double }, ..] })
            ? Extreme(Extreme(value, least, isMax: true), most, isMax: false)
            : Limit(Operator.LessThan, least, Limit(Operator.GreaterThan, most, value));

        Term Limit(Operator beyond, Term limit, Term otherwise) =>
            context.Merging.Merge(context.Comparisons.Compare(beyond, value, limit), limit, otherwise);
    }

    public Term Abs(Term value, NumberKind kind)
    {
        if (value is Branches)
        {
            return context.Branching.Map(value, branch => Abs(branch, kind));
        }

        if (!context.Wide.IsWide(value))
        {
            return AbsOfCases(value, kind);
        }

        int isNegative = context.Comparisons.Compare(Operator.LessThan, value, Cases.Of(((Sum)value).Zero));
        Term size = context.Merging.Merge(
            isNegative,
            context.Host.Under(isNegative, () => context.Arithmetic.Negate(value, kind)),
            value
        );
        return size == value ? value : Sums.WithReplay(size, () => AbsOfCases(value, kind));
    }

    public Term Rise(Term value, Func<object?, object?> function) =>
        value is Branches ? context.Branching.Map(value, branch => Rise(branch, function))
        : context.Curves.Extend(value, turns: false, function) is { } curve ? new Rounded(curve)
        : context.Arithmetic.Map(value, function);

    // Unlike Math's, these keep the first of two that are equal, and count NaN as less than any number.
    private static object? Better(object? best, object? next, bool isMax) =>
        (best, next) switch
        {
            (double.NaN, _) => isMax ? next : best,
            (_, double.NaN) => isMax ? best : next,
            _ => Constants.Compare(isMax ? Operator.GreaterThan : Operator.LessThan, next, best) ? next : best,
        };

    /// <summary>The greater or the lesser of two numbers; null unless they are exact and one is wide.</summary>
    private Term? ExtremeOfLarge(Term left, Term right, bool isMax)
    {
        (left, right) = (context.Branching.Collapse(left), context.Branching.Collapse(right));
        if (
            !(context.Wide.IsWide(left) || context.Wide.IsWide(right))
            || !Sums.IsAddable(left)
            || !Sums.IsAddable(right)
        )
        {
            return left is Cases firsts && right is Cases seconds ? TryExtreme(firsts, seconds, isMax) : null;
        }

        int isLess = context.Comparisons.Compare(Operator.LessThan, left, right);
        int isRight = isMax ? isLess : Circuit.Not(isLess);
        return context.Binary.TryChoose(isRight, right, left) ?? context.Merging.Merge(isRight, right, left);
    }

    /// <summary>
    /// The greater or the less of two whole numbers with many cases, without going through the pairs: it is one of them
    /// where the other is not beyond that. Null where the pairs are few, or have few variables.
    /// </summary>
    private Cases? TryExtreme(Cases left, Cases right, bool isMax)
    {
        (Case Case, int Side)[] all =
        [
            .. left.Items.Select(item => (item, 0)),
            .. right.Items.Select(item => (item, 1)),
        ];
        long pairs = (long)left.Items.Length * right.Items.Length;
        if (
            pairs <= 3 * all.Length
            || !Array.TrueForAll(all, item => item.Case.Constant is BigInteger)
            || context.Tabulation.TryRows(pairs, left, right) is not null
        )
        {
            return null;
        }

        context.Budget.Spend(all.Length);
        int[] isPassed = [Circuit.False, Circuit.False];
        List<Case> cases = [];
        foreach ((Case next, int side) in all.OrderBy(item => (isMax ? 1 : -1) * (BigInteger)item.Case.Constant!))
        {
            cases.Add(next with { Guard = Circuit.And(next.Guard, isPassed[1 - side]) });
            isPassed[side] = Circuit.Or(isPassed[side], next.Guard);
        }

        return context.Merging.Gather(cases);
    }

    // NaN wins either way, and minus zero is less than zero.
    private Cases ExtremeOfCases(Term left, Term right, bool isMax) =>
        context.Arithmetic.Pair(left, right, (first, second) => (first, second) switch
            {
                (double.NaN, _) => first,
                (_, double.NaN) => second,
                (double one and 0, 0.0) => (BitConverter.DoubleToInt64Bits(one) == 0) == isMax ? first : second,
                _ => Constants.Compare(Operator.LessThan, first, second) == isMax ? second : first,
            });

    private Cases AbsOfCases(Term value, NumberKind kind) => context.Arithmetic.Map(value, constant => constant switch
            {
                BigInteger whole => Constants.ConvertTo(BigInteger.Abs(whole), kind),
                decimal exact => Math.Abs(exact),
                _ => Math.Abs((double)constant!),
            });
}
