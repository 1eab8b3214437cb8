using System.Numerics;
using Compiled.Basics.Numbers;

namespace Compiled.Modelling.Terms;

/// <summary>
/// Arithmetic that rounds, on one wide sum and constants. Rounding never turns a function back, so a search by halves
/// finds where it passes a limit, and a comparison becomes bounds on the sum.
/// </summary>
internal sealed class Curves(TermContext context)
{
    // Up to here, a decimal becomes the same double whatever its trailing zeros.
    private const int MostPlaces = 15;

    private Circuit Circuit => context.Circuit;

    /// <summary>Null unless one operand is a curve and the other a constant that keeps it one.</summary>
    public Curve? Apply(Operator operation, Term left, Term right, NumberKind kind)
    {
        bool isLeft = right.IsConstant;
        if ((isLeft ? right : left) is not Cases { Items: [{ Constant: { } constant }], Bounds: not null })
        {
            return null;
        }

        int sign = Constants.ToFraction(constant).Numerator.Sign;
        bool? turns = operation switch
        {
            Operator.Add => false,
            Operator.Subtract => !isLeft,
            Operator.Multiply => sign < 0,
            Operator.Divide when isLeft && sign != 0 => sign < 0,
            _ => null,
        };
        return turns is null
            ? null
            : Extend(isLeft ? left : right, turns.Value, number =>
                isLeft
                    ? Constants.Apply(operation, number!, constant, kind)
                    : Constants.Apply(operation, constant, number!, kind)
            );
    }

    /// <summary>A value's curve followed by a function; null if it has none, or if that fails at an end.</summary>
    public Curve? Extend(Term value, bool turns, Func<object?, object?> function)
    {
        if (CurveOf(value) is not { } inner)
        {
            return null;
        }

        var curve = new Curve(inner.Source, number => function(inner.Function(number)), inner.IsRising != turns);
        (BigInteger first, BigInteger last) = UnitsOf(curve.Source);
        try
        {
            return Sums.IsAddable(Cases.Of(At(curve, first))) && Sums.IsAddable(Cases.Of(At(curve, last)))
                ? curve
                : null;
        }
        catch (ArithmeticException)
        {
            return null;
        }
    }

    /// <summary>Null unless one side is a curve and the other has a few finite cases.</summary>
    public int? Compare(Operator operation, Term left, Term right)
    {
        bool isLeft = left is not Cases;
        if (
            (isLeft ? left : right) is Sum
            || CurveOf(isLeft ? left : right) is not { } curve
            || (isLeft ? right : left) is not Cases { Bounds: not null, Items.Length: <= WideNumbers.MostNarrow } limits
        )
        {
            return null;
        }

        // The curve starts on one side of a limit, may then equal it, and ends on the other.
        Operator startsOn = curve.IsRising ? Operator.LessThan : Operator.GreaterThan;
        int startOrder = curve.IsRising == isLeft ? -1 : 1;
        (BigInteger first, BigInteger last) = UnitsOf(curve.Source);
        return Circuit.Any(
            limits.Items.Select(limit =>
            {
                context.Budget.Spend(Integers.BitLength(last - first));
                BigInteger meets = Integers.FirstWhere(first, last, units =>
                    !Constants.Compare(startsOn, At(curve, units), limit.Constant)
                );
                BigInteger leaves = Integers.FirstWhere(meets, last, units =>
                    !Constants.Compare(Operator.Equal, At(curve, units), limit.Constant)
                );
                int from = Passes(startOrder) ? Circuit.True : AtLeast(curve.Source, Passes(0) ? meets : leaves);
                int until = Passes(-startOrder)
                    ? Circuit.True
                    : Circuit.Not(AtLeast(curve.Source, Passes(0) ? leaves : meets));
                return Circuit.And(limit.Guard, Circuit.And(from, until));
            })
        );

        bool Passes(int order) => Constants.Compare(operation, order, 0);
    }

    private static (BigInteger First, BigInteger Last) UnitsOf(Sum sum) =>
        (
            sum.Bounds.Least * BigInteger.Pow(10, sum.Bounds.Places),
            sum.Bounds.Most * BigInteger.Pow(10, sum.Bounds.Places)
        );

    private static object ConstantOf(Sum sum, BigInteger units) =>
        sum.Zero is decimal ? Units.ToDecimal(units, sum.Bounds.Places) : (object)units;

    private static object? At(Curve curve, BigInteger units) => curve.Function(ConstantOf(curve.Source, units));

    private int AtLeast(Sum sum, BigInteger units) =>
        context.Comparisons.Bound(sum, Cases.Of(ConstantOf(sum, units)), 0, null);

    private Curve? CurveOf(Term value) =>
        value switch
        {
            Rounded rounded => rounded.Curve,
            Real real => real.Curve,
            Sum sum
                when context.Wide.IsWide(sum)
                    && (
                        sum.Zero is BigInteger
                        || (
                            sum.Bounds.Places <= MostPlaces
                            && sum.Bounds.Magnitude * BigInteger.Pow(10, sum.Bounds.Places) <= 1L << 53
                        )
                    ) => new Curve(sum, number => number, IsRising: true),
            _ => null,
        };
}
