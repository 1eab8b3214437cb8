using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>Integers as their bits in two's complement: the bitwise operators and the shifts.</summary>
internal sealed class Binary(Evaluator evaluator)
{
    private Circuit Circuit => evaluator.Circuit;

    /// <summary>
    /// The start and the length of the fewest bits that reach from one number to another. All but the highest of them
    /// are each number's own.
    /// </summary>
    public static (BigInteger Start, int Length) Align(BigInteger first, BigInteger last)
    {
        int top = 0;
        while (last - (first >> top << top) >= (BigInteger)2 << top)
        {
            top++;
        }

        return (first >> top << top, top + 1);
    }

    /// <summary>A constant plus the weight of each formula that holds, as numbers of some type.</summary>
    public static Sum Spell(
        IEnumerable<(int Formula, BigInteger Weight)> bits,
        BigInteger constant,
        Func<BigInteger, object> typed
    )
    {
        object zero = typed(0);
        List<(int Formula, BigInteger Weight)> all = [.. bits];
        var start = Cases.Of(
            typed(all.Where(bit => bit.Formula == Circuit.True).Aggregate(constant, (total, bit) => total + bit.Weight))
        );
        return all.Where(bit => bit.Formula > Circuit.False)
            .Aggregate(new Sum(start, Cases.Of(zero), zero), (sum, bit) =>
                new Sum(
                    sum,
                    new Cases([new Case(Circuit.Not(bit.Formula), zero), new Case(bit.Formula, typed(bit.Weight))]),
                    zero
                )
            );
    }

    public static Sum Spell(IEnumerable<int> bits, BigInteger start, Func<BigInteger, object> typed) =>
        Spell(bits.Select((bit, place) => (bit, BigInteger.One << place)), start, typed);

    public Value Combine(BinaryOperatorKind operation, Value left, Value right, SpecialType kind) =>
        FromBits(
            [
                .. BitsOf(left, kind)
                    .Zip(BitsOf(right, kind), (first, second) => operation switch
                        {
                            BinaryOperatorKind.And => Circuit.And(first, second),
                            BinaryOperatorKind.Or => Circuit.Or(first, second),
                            _ => Circuit.Not(Circuit.Iff(first, second)),
                        }),
            ],
            kind
        );

    /// <summary>
    /// One of two integers, bit by bit, which keeps the terms few. Null unless both are sums of their own bits.
    /// </summary>
    public Value? TryChoose(int condition, Value then, Value otherwise)
    {
        const int Width = 2 * 64;
        return
            (then, otherwise) is (Sum { Zero: BigInteger } first, Sum second)
            && ReadOff(first, Width) is { } ones
            && ReadOff(second, Width) is { } others
            ? FromBits(
                [.. ones.Zip(others, (one, other) => Circuit.Choose(condition, one, other))],
                SpecialType.System_Int64
            )
            : null;
    }

    /// <summary>Cuts an integer down to a type's bits.</summary>
    public Value Wrap(Value value, SpecialType kind) => FromBits(BitsOf(value, kind), kind);

    public Value Invert(Value value, SpecialType kind) =>
        evaluator.Sums.Keep(BinaryOperatorKind.Subtract, Cases.Of(Constants.Wrap(-1, kind)), value, kind)!;

    public Value Shift(BinaryOperatorKind operation, Value value, Value count, SpecialType kind)
    {
        int width = WidthOf(kind);
        if (!count.IsConstant)
        {
            Cases counts = evaluator.Arithmetic.List(
                evaluator.Arithmetic.Apply(
                    BinaryOperatorKind.And,
                    count,
                    Cases.OfInteger(width - 1),
                    SpecialType.System_Int32
                )
            );
            return evaluator.Wide.IsWide(value)
                ? evaluator.Branching.ByCase(counts, places => Shift(operation, value, places, kind))
                : evaluator.Arithmetic.ApplyToCases(operation, value, counts, kind);
        }

        int by = (int)((BigInteger)((Cases)count).Items[0].Constant! & (width - 1));
        (BigInteger least, BigInteger most) = kind.Range()!.Value;
        Bounds bounds = Bounds.Of(value)!;
        if (operation == BinaryOperatorKind.LeftShift && bounds.Least << by >= least && bounds.Most << by <= most)
        {
            return evaluator.Sums.Keep(BinaryOperatorKind.Multiply, value, Cases.Of(BigInteger.One << by), kind)!;
        }

        int[] bits = BitsOf(value, kind);
        IEnumerable<int> filling = Enumerable.Repeat(
            operation == BinaryOperatorKind.RightShift && least.Sign < 0 ? bits[^1] : Circuit.False,
            by
        );
        return FromBits(
            operation == BinaryOperatorKind.LeftShift
                ? [.. filling, .. bits.Take(width - by)]
                : [.. bits.Skip(by), .. filling],
            kind
        );
    }

    private static int WidthOf(SpecialType kind) =>
        Integers.BitLength(kind.Range()!.Value.Most - kind.Range()!.Value.Least);

    private static Value FromBits(int[] bits, SpecialType kind)
    {
        bool isSigned = kind.Range()!.Value.Least.Sign < 0;
        int top = bits.Length - 1;
        while (isSigned && top > 0 && bits[top] == bits[top - 1])
        {
            top--;
        }

        Sum sum = Spell(
            bits.Take(top + 1)
                .Select(
                    (bit, place) => (bit, (isSigned && place == top ? BigInteger.MinusOne : BigInteger.One) << place)
                ),
            0,
            number => number
        );
        return sum.Variety == 1 ? sum.Left : sum;
    }

    private int[] BitsOf(Value value, SpecialType kind)
    {
        if (value is Sum sum && (evaluator.Wide.IsWide(sum) || evaluator.Wide.ReadsBits(sum)))
        {
            return ReadOff(sum, WidthOf(kind)) ?? ReadOff(sum.InBits ??= Recode(sum), WidthOf(kind))!;
        }

        return
        [
            .. Enumerable
                .Range(0, WidthOf(kind))
                .Select(place => evaluator.When(value, constant => Integers.HasBit((BigInteger)constant!, place))),
        ];
    }

    // Null unless each term is a bit of its own, so that only the highest can carry.
    private int[]? ReadOff(Sum sum, int width)
    {
        BigInteger constant = 0;
        Dictionary<int, int> formulas = [];
        foreach (Cases term in evaluator.Sums.TermsOf(sum))
        {
            Case[] items = [.. term.Items.OrderBy(item => item.Constant)];
            BigInteger weight = (BigInteger)items[^1].Constant! - (BigInteger)items[0].Constant!;
            constant += (BigInteger)items[0].Constant!;
            if (
                items.Length > 2
                || (items.Length == 2 && (!weight.IsPowerOfTwo || formulas.ContainsKey(Integers.BitLength(weight) - 1)))
            )
            {
                return null;
            }

            formulas[Integers.BitLength(weight) - 1] = items[^1].Guard;
        }

        formulas.Remove(-1);
        int top = formulas.Keys.DefaultIfEmpty(width).Max();
        return formulas.Keys.Any(place => place < top && Integers.HasBit(constant, place))
            ? null
            : [.. Enumerable.Range(0, width).Select(BitAt)];

        int BitAt(int place) =>
            place >= top
                ? Circuit.Choose(formulas[top], Of(constant + (BigInteger.One << top), place), Of(constant, place))
            : formulas.TryGetValue(place, out int formula) ? formula
            : Of(constant, place);

        static int Of(BigInteger number, int place) => Integers.HasBit(number, place) ? Circuit.True : Circuit.False;
    }

    private Sum Recode(Sum sum)
    {
        Bounds reach = evaluator.Wide.ReachOf(sum);
        (BigInteger start, int length) = Align(reach.Least, reach.Most);
        BinaryNumber number = Circuit.AddNumber(length, evaluator.Wide.IsHidden(sum));
        Sum spelled = Spell(number.Bits, start, whole => whole);
        number.Definition = evaluator.Comparisons.Bound(sum, spelled, 0, 0);
        return spelled;
    }
}
