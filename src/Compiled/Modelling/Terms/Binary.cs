using System.Numerics;
using Compiled.Basics.Numbers;

namespace Compiled.Modelling.Terms;

/// <summary>Integers as their bits in two's complement: the bitwise operators and the shifts.</summary>
internal sealed class Binary(TermContext context)
{
    private Circuit Circuit => context.Circuit;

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

    public Term Combine(Operator operation, Term left, Term right, NumberKind kind) =>
        FromBits(
            [
                .. BitsOf(left, kind)
                    .Zip(BitsOf(right, kind), (first, second) => operation switch
                        {
                            Operator.And => Circuit.And(first, second),
                            Operator.Or => Circuit.Or(first, second),
                            _ => Circuit.Not(Circuit.Iff(first, second)),
                        }),
            ],
            kind
        );

    /// <summary>
    /// One of two integers, bit by bit, which keeps the terms few. Null unless both are sums of their own bits.
    /// </summary>
    public Term? TryChoose(int condition, Term then, Term otherwise)
    {
        const int Width = 2 * 64;
        return
            (then, otherwise) is (Sum { Zero: BigInteger } first, Sum second)
            && Integers.BitLength(BigInteger.Max(first.Bounds.Magnitude, second.Bounds.Magnitude)) < Width
            && ReadOff(first, Width) is { } ones
            && ReadOff(second, Width) is { } others
            ? FromBits([.. ones.Zip(others, (one, other) => Circuit.Choose(condition, one, other))], NumberKind.Int64)
            : null;
    }

    /// <summary>Cuts an integer down to a type's bits.</summary>
    public Term Wrap(Term value, NumberKind kind) => FromBits(BitsOf(value, kind), kind);

    public Term Invert(Term value, NumberKind kind) =>
        context.Sums.Keep(Operator.Subtract, Cases.Of(Constants.Wrap(-1, kind)), value, kind)!;

    public Term Shift(Operator operation, Term value, Term count, NumberKind kind)
    {
        int width = WidthOf(kind);
        if (!count.IsConstant)
        {
            Cases counts = context.Arithmetic.List(
                context.Arithmetic.Apply(Operator.And, count, Cases.OfInteger(width - 1), NumberKind.Int32)
            );
            return context.Wide.IsWide(value)
                ? context.Branching.ByCase(counts, places => Shift(operation, value, places, kind))
                : context.Arithmetic.ApplyToCases(operation, value, counts, kind);
        }

        int by = (int)((BigInteger)((Cases)count).Items[0].Constant! & (width - 1));
        (BigInteger least, BigInteger most) = kind.Range()!.Value;
        Bounds bounds = Bounds.Of(value)!;
        if (operation == Operator.LeftShift && bounds.Least << by >= least && bounds.Most << by <= most)
        {
            return context.Sums.Keep(Operator.Multiply, value, Cases.Of(BigInteger.One << by), kind)!;
        }

        int[] bits = BitsOf(value, kind);
        IEnumerable<int> filling = Enumerable.Repeat(
            operation == Operator.RightShift && least.Sign < 0 ? bits[^1] : Circuit.False,
            by
        );
        return FromBits(
            operation == Operator.LeftShift ? [.. filling, .. bits.Take(width - by)] : [.. bits.Skip(by), .. filling],
            kind
        );
    }

    private static int WidthOf(NumberKind kind) =>
        Integers.BitLength(kind.Range()!.Value.Most - kind.Range()!.Value.Least);

    private static Term FromBits(int[] bits, NumberKind kind)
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

    private int[] BitsOf(Term value, NumberKind kind)
    {
        if (value is Sum sum && (context.Wide.IsWide(sum) || context.Wide.ReadsBits(sum)))
        {
            return ReadOff(sum, WidthOf(kind)) ?? ReadOff(sum.InBits ??= Recode(sum), WidthOf(kind))!;
        }

        return
        [
            .. Enumerable
                .Range(0, WidthOf(kind))
                .Select(place =>
                    context.Formulas.When(value, constant => Integers.HasBit((BigInteger)constant!, place))
                ),
        ];
    }

    // Null unless each term is a bit of its own, so that only the highest can carry.
    private int[]? ReadOff(Sum sum, int width)
    {
        BigInteger constant = 0;
        Dictionary<int, int> formulas = [];
        foreach (Cases term in context.Sums.TermsOf(sum))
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
        Bounds reach = context.Wide.ReachOf(sum);
        (BigInteger start, int length) = Align(reach.Least, reach.Most);
        BinaryNumber number = Circuit.AddNumber(length, context.Wide.IsHidden(sum));
        Sum spelled = Spell(number.Bits, start, whole => whole);
        number.Definition = context.Comparisons.Bound(sum, spelled, 0, 0);
        return spelled;
    }
}
