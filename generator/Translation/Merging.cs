using Compiled.Modelling.Terms;

namespace Compiled.Generator.Translation;

/// <summary>Joins the values of two branches into one.</summary>
internal sealed class Merging(Evaluator evaluator)
{
    private Circuit Circuit => evaluator.Circuit;

    /// <summary>The value of <c>condition ? then : otherwise</c>.</summary>
    public Value Merge(int condition, Value then, Value otherwise)
    {
        evaluator.Scan(1);
        if (then == otherwise || otherwise.IsNone || condition == Circuit.True)
        {
            return then;
        }

        if (then.IsNone || condition == Circuit.False)
        {
            return otherwise;
        }

        return (then, otherwise) switch
        {
            (Truth first, Truth second) => new Truth(Circuit.Choose(condition, first.Formula, second.Formula)),
            _ when AreAlternatives(then, otherwise) => evaluator.Alternatives.Join([
                new Element(condition, then),
                new Element(Circuit.Not(condition), otherwise),
            ]),
            (Vague, _) or (_, Vague) => evaluator.Saturation.Merge(condition, then, otherwise),
            _ when then is Rounded || otherwise is Rounded || evaluator.Branching.IsNeeded(then, otherwise) =>
                evaluator.Branching.Merge(condition, then, otherwise),
            (Real, _) or (_, Real) => evaluator.Reals.Merge(condition, then, otherwise),
            (Sum sum, _) when Sums.IsAddable(otherwise) => Sums.WithReplay(
                evaluator.Sums.Merge(condition, then, otherwise, sum.Zero),
                MergeListed
            ),
            (_, Sum sum) when Sums.IsAddable(then) => Sums.WithReplay(
                evaluator.Sums.Merge(condition, then, otherwise, sum.Zero),
                MergeListed
            ),
            (Parts first, Parts second) => new Parts([
                .. first.Values.Zip(second.Values, (one, other) => Merge(condition, one, other)),
            ]),
            _ => MergeListed(),
        };

        Cases MergeListed() =>
            MergeCases(condition, evaluator.Arithmetic.List(then), evaluator.Arithmetic.List(otherwise));
    }

    /// <summary>
    /// The value of the first alternative whose condition holds. The last stands for all that is left.
    /// </summary>
    public Value MergeFirst(IReadOnlyList<(int Condition, Value Value)> alternatives)
    {
        Value merged = Cases.None;
        for (int index = alternatives.Count - 1; index >= 0; index--)
        {
            merged = Merge(alternatives[index].Condition, alternatives[index].Value, merged);
        }

        return merged;
    }

    public Cases MergeCases(int condition, Cases then, Cases otherwise)
    {
        int count = then.Items.Length + otherwise.Items.Length;
        if (
            (then.Table ?? otherwise.Table) is not null
            && evaluator.Tabulation.TryRows(count, evaluator.Arithmetic.List(new Truth(condition)), then, otherwise)
                is var (variables, rows)
        )
        {
            IEnumerable<(int Row, Case Case)> taken = rows.Select(row =>
                (row.Row, new Case(row.Guard, row.Constants[row.Constants[0] is true ? 1 : 2]))
            );
            return evaluator.Tabulation.Gather(variables, taken.Where(row => row.Case.Constant != Tabulation.NoCase));
        }

        evaluator.Spend(count);
        IEnumerable<Case> first = then.Items.Select(item => item with { Guard = Circuit.And(condition, item.Guard) });
        IEnumerable<Case> second = otherwise.Items.Select(item =>
            item with
            {
                Guard = Circuit.And(Circuit.Not(condition), item.Guard),
            }
        );
        return Gather(first.Concat(second));
    }

    /// <summary>Joins the cases that have the same constant.</summary>
    public Cases Gather(IEnumerable<Case> cases)
    {
        Case[] gathered =
        [
            .. cases
                .Where(item => item.Guard != Circuit.False)
                .GroupBy(item => Identity(item.Constant))
                .Select(group => new Case(Circuit.Any(group.Select(item => item.Guard)), group.First().Constant)),
        ];
        return gathered is [{ } only] ? Cases.Of(only.Constant) : new Cases(gathered);
    }

    /// <summary>
    /// What tells constants apart. Zero and minus zero do not divide alike, and equal decimals can convert differently.
    /// </summary>
    public object? Identity(object? constant)
    {
        evaluator.Scan(1);
        return constant switch
        {
            double real => BitConverter.DoubleToInt64Bits(real),
            decimal exact => (exact, BitConverter.DoubleToInt64Bits((double)exact)),
            _ => constant,
        };
    }

    private static bool AreAlternatives(Value then, Value otherwise) =>
        (then is Parts) != (otherwise is Parts) || (then is not Parts && !(then.IsScalar && otherwise.IsScalar));
}
