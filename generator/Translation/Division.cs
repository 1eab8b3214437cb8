using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>
/// A wide number divided by a narrow one. The whole quotient and the remainder are the bits of a helper, which is
/// defined by the product that gives the dividend back. That has to single out one number under every assignment, even
/// where the code is not reached, or the helper would change the count.
/// </summary>
internal sealed class Division(Evaluator evaluator)
{
    private readonly Dictionary<(Value, string), (Value, Value)> _known = [];

    private Circuit Circuit => evaluator.Circuit;

    private Comparisons Comparisons => evaluator.Comparisons;

    /// <summary>Whether decimals leave room for the product.</summary>
    public static bool IsExact(Value dividend, Value divisor)
    {
        (Bounds first, Bounds second) = (Bounds.Of(dividend)!, Bounds.Of(divisor)!);
        return first.Times(second).Times(new Bounds(0, 4 * BigInteger.Pow(10, second.Places), 0)).IsExactAsDecimal;
    }

    /// <summary>The quotient, cut towards zero, is an integer even for decimals.</summary>
    public (Value Quotient, Value Remainder) Of(Value dividend, Value divisor, SpecialType kind)
    {
        Cases listed = evaluator.Arithmetic.List(divisor);
        evaluator.Fail(evaluator.When(listed, IsZero), "divide by zero");
        if (kind.Range() is ({ Sign: < 0 } least, _) && Bounds.Of(dividend)!.Least <= least)
        {
            int isMinusOne = evaluator.When(listed, constant => (BigInteger)constant! == -1);
            evaluator.Fail(
                Circuit.And(isMinusOne, Comparisons.Compare(BinaryOperatorKind.Equals, dividend, Cases.Of(least))),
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
        (Value, string) key = (dividend, string.Join(" ", usable));
        return _known.TryGetValue(key, out (Value, Value) known)
            ? known
            : _known[key] = Divide(dividend, new Cases(usable), kind);
    }

    private static bool IsZero(object? constant) => Constants.ToFraction(constant!).Numerator.IsZero;

    private (Value Quotient, Value Remainder) Divide(Value dividend, Cases divisor, SpecialType kind)
    {
        Bounds reach = evaluator.Wide.ReachOf(dividend);
        BigInteger? only =
            reach.Least.Sign >= 0 && divisor.Items is [{ Constant: BigInteger { Sign: > 0 } whole }] ? whole : null;
        if (only is { IsPowerOfTwo: true } power)
        {
            return (
                evaluator.Binary.Shift(
                    BinaryOperatorKind.RightShift,
                    dividend,
                    Cases.OfInteger(Integers.BitLength(power) - 1),
                    kind
                ),
                evaluator.Binary.Combine(BinaryOperatorKind.And, dividend, Cases.Of(power - 1), kind)
            );
        }

        (Sum quotient, Sum remainder) = Define(dividend, divisor, reach);
        quotient.Quotient = only is { } constant ? (dividend, constant) : null;
        return (quotient, remainder);
    }

    private (Sum Quotient, Sum Remainder) Define(Value dividend, Cases divisor, Bounds reach)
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
            evaluator.Wide.IsHidden(dividend) || evaluator.Wide.IsHidden(divisor)
        );
        Sum remainder = Binary.Spell(number.Bits.Take(remainderLength), remainderStart, units => Typed(units, places));
        Sum times = Binary.Spell(number.Bits.Skip(remainderLength), quotientStart, units => Typed(units, 0));
        Cases size = new([.. divisor.Items.Select((item, at) => item with { Constant = Typed(sizes[at], places) })]);
        int isNegative = Comparisons.Bound(dividend, Cases.Of(remainder.Zero), null, -1);
        number.Definition = Circuit.All([
            Comparisons.Bound(dividend, new Sum(evaluator.Wide.Scale(times, divisor), remainder, remainder.Zero), 0, 0),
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
