using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>An integer that is known only to be in one of some intervals, which are its cases' constants.</summary>
internal sealed class Vague(Cases intervals) : Value
{
    public Cases Intervals { get; } = intervals;
}

/// <summary>
/// A loop's counter may grow without end while the rule only asks whether it is small. So all its high values are taken
/// as one interval. If the rule turns out to tell them apart, translation starts again with more of them.
/// </summary>
internal sealed class Saturation(Evaluator evaluator, Widths widths)
{
    private Circuit Circuit => evaluator.Circuit;

    /// <summary>The cases of a loop's integer or enum, with no more exact values than are kept.</summary>
    public Value Cap(Value value)
    {
        Case[] items = (value is Vague vague ? vague.Intervals : (Cases)value).Items;
        if (items.Length <= widths.MostCounted || Array.Exists(items, item => item.Constant is null))
        {
            return value;
        }

        items = [.. IntervalsOf(value).Items.OrderBy(item => ((Interval)item.Constant!).Last)];
        Case[] high = [.. items.Skip(widths.MostCounted - 1)];
        var hull = new Interval(
            high.Min(item => ((Interval)item.Constant!).First),
            ((Interval)high[^1].Constant!).Last
        );
        return new Vague(
            new Cases([
                .. items.Take(widths.MostCounted - 1),
                new Case(Circuit.Any(high.Select(item => item.Guard)), hull),
            ])
        );
    }

    public Value Apply(BinaryOperatorKind operation, Value left, Value right, SpecialType kind) =>
        Pair(left, right, (first, second) =>
        {
            Interval result = operation switch
            {
                BinaryOperatorKind.Add => new(first.First + second.First, first.Last + second.Last),
                BinaryOperatorKind.Subtract => new(first.First - second.Last, first.Last - second.First),
                _ => throw GiveUp(),
            };
            return kind.Range() is var (least, most) && result.First >= least && result.Last <= most
                ? result
                : throw GiveUp();
        });

    public Value Extreme(Value left, Value right, bool isMax)
    {
        Func<BigInteger, BigInteger, BigInteger> pick = isMax ? BigInteger.Max : BigInteger.Min;
        return Pair(left, right, (first, second) =>
            new Interval(pick(first.First, second.First), pick(first.Last, second.Last))
        );
    }

    public Value Merge(int condition, Value then, Value otherwise) =>
        Sharpen(evaluator.Merging.MergeCases(condition, IntervalsOf(then), IntervalsOf(otherwise)));

    public int Compare(BinaryOperatorKind operation, Value left, Value right) =>
        evaluator.FormulaOf(evaluator.Arithmetic.Pair(IntervalsOf(left), IntervalsOf(right), (one, other) =>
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
                    : throw widths.CountMore();
            }));

    /// <summary>What to throw where the exact value is needed.</summary>
    public ListingException GiveUp() => widths.CountAll();

    private static Value Sharpen(Cases intervals) =>
        Array.TrueForAll(intervals.Items, item => ((Interval)item.Constant!).Count.IsOne)
            ? new Cases(
                Array.ConvertAll(intervals.Items, item => item with { Constant = ((Interval)item.Constant!).First })
            )
            : new Vague(intervals);

    private Value Pair(Value left, Value right, Func<Interval, Interval, Interval> function) =>
        Sharpen(
            evaluator.Arithmetic.Pair(IntervalsOf(left), IntervalsOf(right), (first, second) =>
                function((Interval)first!, (Interval)second!)
            )
        );

    private Cases IntervalsOf(Value value) =>
        value switch
        {
            Vague vague => vague.Intervals,
            Cases or Sum { Variety: <= WideNumbers.MostNarrow } => new Cases(
                Array.ConvertAll(evaluator.Arithmetic.List(value).Items, item =>
                    item with
                    {
                        Constant = item.Constant is BigInteger number ? new Interval(number, number) : throw GiveUp(),
                    }
                )
            ),
            _ => throw GiveUp(),
        };
}
