using System.Numerics;
using Compiled.Basics.Numbers;

namespace Compiled.Modelling.Terms;

/// <summary>
/// A wide number divided by a narrow one. The whole quotient and the remainder are the bits of a helper, which is
/// defined by the product that gives the dividend back. That has to single out one number under every assignment, even
/// where the code is not reached, or the helper would change the count.
/// </summary>
internal sealed class Division(TermContext context)
{
    private readonly Dictionary<(Term, string), (Term, Term)> _known = [];

    private Circuit Circuit => context.Circuit;

    private Comparisons Comparisons => context.Comparisons;

    /// <summary>Whether decimals leave room for the product.</summary>
    public static bool IsExact(Term dividend, Term divisor)
    {
        (Bounds first, Bounds second) = (Bounds.Of(dividend)!, Bounds.Of(divisor)!);
        return first.Times(second).Times(new Bounds(0, 4 * BigInteger.Pow(10, second.Places), 0)).IsExactAsDecimal;
    }

    /// <summary>The quotient, cut towards zero, is an integer even for decimals.</summary>
    public (Term Quotient, Term Remainder) Of(Term dividend, Term divisor, NumberKind kind)
    {
        Cases listed = context.Arithmetic.List(divisor);
        context.Host.Fail(context.Formulas.When(listed, IsZero), "divide by zero");
        if (kind.Range() is ({ Sign: < 0 } least, _) && Bounds.Of(dividend)!.Least <= least)
        {
            int isMinusOne = context.Formulas.When(listed, constant => (BigInteger)constant! == -1);
            context.Host.Fail(
                Circuit.And(isMinusOne, Comparisons.Compare(Operator.Equal, dividend, Cases.Of(least))),
                "overflow"
            );
        }

        Case[] usable = Array.FindAll(listed.Items, item => !IsZero(item.Constant));
        if (usable.Length == 0)
        {
            return (Cases.None, Cases.None);
        }

        usable[^1] = usable[^1] with
        {
            Guard = Circuit.Not(Circuit.Any(usable.Take(usable.Length - 1).Select(item => item.Guard))),
        };
        (Term, string) key = (dividend, string.Join(" ", usable));
        return _known.TryGetValue(key, out (Term, Term) known)
            ? known
            : _known[key] = Divide(dividend, new Cases(usable), kind);
    }

    private static bool IsZero(object? constant) => Constants.ToFraction(constant!).Numerator.IsZero;

    private (Term Quotient, Term Remainder) Divide(Term dividend, Cases divisor, NumberKind kind)
    {
        Bounds reach = context.Wide.ReachOf(dividend);
        BigInteger? only =
            reach.Least.Sign >= 0 && divisor.Items is [{ Constant: BigInteger { Sign: > 0 } whole }] ? whole : null;
        if (only is { IsPowerOfTwo: true } power && kind != NumberKind.Unbounded)
        {
            return (
                context.Binary.Shift(
                    Operator.RightShift,
                    dividend,
                    Cases.OfInteger(Integers.BitLength(power) - 1),
                    kind
                ),
                context.Binary.Combine(Operator.And, dividend, Cases.Of(power - 1), kind)
            );
        }

        (Sum quotient, Sum remainder) = Define(dividend, divisor, reach);
        quotient.Quotient = only is { } constant ? (dividend, constant) : null;
        return (quotient, remainder);
    }

    private (Sum Quotient, Sum Remainder) Define(Term dividend, Cases divisor, Bounds reach)
    {
        int places = Math.Max(reach.Places, divisor.Bounds!.Places);
        bool isDecimal = divisor.Items[0].Constant is decimal;
        BigInteger[] sizes = Array.ConvertAll(divisor.Items, item =>
            BigInteger.Abs(item.Constant is decimal exact ? Units.Of(exact, places) : (BigInteger)item.Constant!)
        );
        bool isSigned = reach.Least.Sign < 0;
        BigInteger mostUnits = reach.Magnitude * BigInteger.Pow(10, places);
        (BigInteger mostQuotient, BigInteger mostRemainder) = (
            mostUnits / sizes.Min(),
            BigInteger.Min(mostUnits, sizes.Max() - 1)
        );
        (BigInteger quotientStart, int quotientLength) = Binary.Align(
            isSigned || divisor.Bounds.Least.Sign < 0 ? -mostQuotient : 0,
            mostQuotient
        );
        (BigInteger remainderStart, int remainderLength) = Binary.Align(isSigned ? -mostRemainder : 0, mostRemainder);

        // With the quotient's bits above the remainder's, each stands about where it weighs.
        BinaryNumber number = Circuit.AddNumber(
            remainderLength + quotientLength,
            context.Wide.IsHidden(dividend) || context.Wide.IsHidden(divisor)
        );
        Sum remainder = Binary.Spell(number.Bits.Take(remainderLength), remainderStart, units => Typed(units, places));
        Sum times = Binary.Spell(number.Bits.Skip(remainderLength), quotientStart, units => Typed(units, 0));
        Cases size = new([.. divisor.Items.Select((item, at) => item with { Constant = Typed(sizes[at], places) })]);
        int isNegative = Comparisons.Bound(dividend, Cases.Of(remainder.Zero), null, -1);
        number.Definition = Circuit.All([
            Comparisons.Bound(dividend, new Sum(context.Wide.Scale(times, divisor), remainder, remainder.Zero), 0, 0),
            Comparisons.Bound(remainder, size, null, -1),
            Comparisons.Bound(new Sum(remainder, size, remainder.Zero), Cases.Of(remainder.Zero), 1, null),
            Circuit.Choose(
                isNegative,
                Comparisons.Bound(remainder, Cases.Of(remainder.Zero), null, 0),
                Comparisons.Bound(remainder, Cases.Of(remainder.Zero), 0, null)
            ),
        ]);
        return (Binary.Spell(number.Bits.Skip(remainderLength), quotientStart, units => units), remainder);

        object Typed(BigInteger units, int scale) => isDecimal ? Units.ToDecimal(units, scale) : (object)units;
    }
}
