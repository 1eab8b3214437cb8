namespace Compiled.Modelling.Terms;

/// <summary>Joins the values of two branches into one.</summary>
internal sealed class Merging(TermContext context)
{
    private Circuit Circuit => context.Circuit;

    /// <summary>The value of <c>condition ? then : otherwise</c>.</summary>
    public Term Merge(int condition, Term then, Term otherwise)
    {
        context.Budget.Scan(1);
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
            (Vague, _) or (_, Vague) => context.Saturation.Merge(condition, then, otherwise),
            _ when then is Rounded || otherwise is Rounded || context.Branching.IsNeeded(then, otherwise) =>
                context.Branching.Merge(condition, then, otherwise),
            (Real, _) or (_, Real) => context.Reals.Merge(condition, then, otherwise),
            (Sum sum, _) when Sums.IsAddable(otherwise) => Sums.WithReplay(
                context.Sums.Merge(condition, then, otherwise, sum.Zero),
                MergeListed
            ),
            (_, Sum sum) when Sums.IsAddable(then) => Sums.WithReplay(
                context.Sums.Merge(condition, then, otherwise, sum.Zero),
                MergeListed
            ),
            _ => MergeListed(),
        };

        Cases MergeListed() => MergeCases(condition, context.Arithmetic.List(then), context.Arithmetic.List(otherwise));
    }

    /// <summary>
    /// The value of the first alternative whose condition holds. The last stands for all that is left.
    /// </summary>
    public Term MergeFirst(IReadOnlyList<(int Condition, Term Value)> alternatives)
    {
        Term merged = Cases.None;
        for (int index = alternatives.Count - 1; index >= 0; index--)
        {
            merged = Merge(alternatives[index].Condition, alternatives[index].Value, merged);
        }

        return merged;
    }

    /// <summary>The value of the alternative whose guard holds. No two guards hold together.</summary>
    public Term Join(IEnumerable<Element> alternatives)
    {
        Element[] all = [.. alternatives.Where(item => item.Guard != Circuit.False && !item.Value.IsNone)];
        context.Budget.Scan(8L * all.Length);
        if (all.Length == 0 || Array.TrueForAll(all, item => item.Value == all[0].Value))
        {
            return all.Length == 0 ? Cases.None : all[0].Value;
        }

        if (Array.TrueForAll(all, item => item.Value is Truth))
        {
            return new Truth(Circuit.Any(all.Select(item => Circuit.And(item.Guard, ((Truth)item.Value).Formula))));
        }

        if (!Array.TrueForAll(all, item => item.Value is Cases { Table: null }))
        {
            return MergeFirst([.. all.Select(item => (item.Guard, item.Value))]);
        }

        context.Budget.Spend(all.Sum(item => (long)((Cases)item.Value).Items.Length));
        return Gather(
            all.SelectMany(
                item => ((Cases)item.Value).Items,
                (item, own) => own with { Guard = Circuit.And(item.Guard, own.Guard) }
            )
        );
    }

    public Cases MergeCases(int condition, Cases then, Cases otherwise)
    {
        int count = then.Items.Length + otherwise.Items.Length;
        if (
            (then.Table ?? otherwise.Table) is not null
            && context.Tabulation.TryRows(count, context.Arithmetic.List(new Truth(condition)), then, otherwise)
                is var (variables, rows)
        )
        {
            IEnumerable<(int Row, Case Case)> taken = rows.Select(row =>
                (row.Row, new Case(row.Guard, row.Constants[row.Constants[0] is true ? 1 : 2]))
            );
            return context.Tabulation.Gather(variables, taken.Where(row => row.Case.Constant != Tabulation.NoCase));
        }

        context.Budget.Spend(count);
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
        context.Budget.Scan(1);
        return constant switch
        {
            double real => BitConverter.DoubleToInt64Bits(real),
            decimal exact => (exact, BitConverter.DoubleToInt64Bits((double)exact)),
            _ => constant,
        };
    }
}
