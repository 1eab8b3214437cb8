using System.Numerics;
using Compiled.Basics.Numbers;

namespace Compiled.Modelling.Terms;

/// <summary>
/// A loop's counter may grow without end while the rule only asks whether it is small. So all its high values are taken
/// as one interval. If the rule turns out to tell them apart, translation starts again with more of them.
/// </summary>
internal sealed class Saturation(TermContext context)
{
    private Circuit Circuit => context.Circuit;

    /// <summary>The cases of a loop's integer or enum, with no more exact values than are kept.</summary>
    public Term Cap(Term value, int mostCounted)
    {
        Case[] items = (value is Vague vague ? vague.Intervals : (Cases)value).Items;
        if (items.Length <= mostCounted || Array.Exists(items, item => item.Constant is null))
        {
            return value;
        }

        items = [.. IntervalsOf(value).Items.OrderBy(item => ((Interval)item.Constant!).Last)];
        Case[] high = [.. items.Skip(mostCounted - 1)];
        var hull = new Interval(
            high.Min(item => ((Interval)item.Constant!).First),
            ((Interval)high[^1].Constant!).Last
        );
        return new Vague(
            new Cases([.. items.Take(mostCounted - 1), new Case(Circuit.Any(high.Select(item => item.Guard)), hull)])
        );
    }

    public Term Apply(Operator operation, Term left, Term right, NumberKind kind) =>
        Pair(left, right, (first, second) =>
        {
            Interval result = operation switch
            {
                Operator.Add => new(first.First + second.First, first.Last + second.Last),
                Operator.Subtract => new(first.First - second.Last, first.Last - second.First),
                _ => throw GiveUp(),
            };
            return kind.Range() is var (least, most) && result.First >= least && result.Last <= most
                ? result
                : throw GiveUp();
        });

    public Term Extreme(Term left, Term right, bool isMax)
    {
        Func<BigInteger, BigInteger, BigInteger> pick = isMax ? BigInteger.Max : BigInteger.Min;
        return Pair(left, right, (first, second) =>
            new Interval(pick(first.First, second.First), pick(first.Last, second.Last))
        );
    }

    public Term Merge(int condition, Term then, Term otherwise) =>
        Sharpen(context.Merging.MergeCases(condition, IntervalsOf(then), IntervalsOf(otherwise)));

    public int Compare(Operator operation, Term left, Term right) =>
        context.Formulas.FormulaOf(context.Arithmetic.Pair(IntervalsOf(left), IntervalsOf(right), (one, other) =>
            {
                (var first, var second) = ((Interval)one!, (Interval)other!);
                (int lowest, int highest) = ((first.First - second.Last).Sign, (first.Last - second.First).Sign);
                return
                    Enumerable
                        .Range(lowest, highest - lowest + 1)
                        .Select(order => Constants.Compare(operation, order, 0))
                        .Distinct()
                        .ToArray()
                        is [bool outcome]
                    ? outcome
                    : throw StartAgain(isAllNeeded: false);
            }));

    /// <summary>What to throw where the exact value is needed.</summary>
    public ListingException GiveUp() => StartAgain(isAllNeeded: true);

    private static Term Sharpen(Cases intervals) =>
        Array.TrueForAll(intervals.Items, item => ((Interval)item.Constant!).Count.IsOne)
            ? new Cases(
                Array.ConvertAll(intervals.Items, item => item with { Constant = ((Interval)item.Constant!).First })
            )
            : new Vague(intervals);

    private ListingException StartAgain(bool isAllNeeded)
    {
        context.Host.CountMore(isAllNeeded);
        return new ListingException();
    }

    private Term Pair(Term left, Term right, Func<Interval, Interval, Interval> function) =>
        Sharpen(
            context.Arithmetic.Pair(IntervalsOf(left), IntervalsOf(right), (first, second) =>
                function((Interval)first!, (Interval)second!)
            )
        );

    private Cases IntervalsOf(Term value) =>
        value switch
        {
            Vague vague => vague.Intervals,
            Cases or Sum { Variety: <= WideNumbers.MostNarrow } => new Cases(
                Array.ConvertAll(context.Arithmetic.List(value).Items, item =>
                    item with
                    {
                        Constant = item.Constant is BigInteger number ? new Interval(number, number) : throw GiveUp(),
                    }
                )
            ),
            _ => throw GiveUp(),
        };
}
