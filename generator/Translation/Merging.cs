using Compiled.Compiler.Formulas;

namespace Compiled.Generator.Translation;

/// <summary>Joins the values of two branches into one.</summary>
internal sealed class Merging(Evaluator evaluator)
{
    private Circuit Circuit => evaluator.Circuit;

    /// <summary>The value of <c>condition ? then : otherwise</c>.</summary>
    public Value Merge(int condition, Value then, Value otherwise)
    {
        if (then == otherwise || otherwise is Cases { Items: [] } || condition == Circuit.True)
        {
            return then;
        }

        return then is Cases { Items: [] } || condition == Circuit.False ? otherwise : (then, otherwise) switch
        {
            (Truth first, Truth second) => new Truth(Circuit.Choose(condition, first.Formula, second.Formula)),
            (Sum sum, _) when Arithmetic.IsAddable(otherwise) => MergeSums(condition, then, otherwise, sum.Zero),
            (_, Sum sum) when Arithmetic.IsAddable(then) => MergeSums(condition, then, otherwise, sum.Zero),
            (Truth or Cases or Sum, Truth or Cases or Sum) => MergeCases(condition, evaluator.Arithmetic.List(then), evaluator.Arithmetic.List(otherwise)),
            (Items first, Items second) when first.Lengths.SequenceEqual(second.Lengths) =>
                new Items([.. first.Values.Zip(second.Values, (left, right) => Merge(condition, left, right))], first.Lengths),
            (Instance first, Instance second) when Microsoft.CodeAnalysis.SymbolEqualityComparer.Default.Equals(first.Type, second.Type) =>
                new Instance(first.Type, first.Variables.ToDictionary(entry => entry.Key, entry => Merge(condition, entry.Value, second.Variables[entry.Key]))),
            _ => throw evaluator.Unsupported("Which sequence, lambda or size of array is used cannot depend on the variables. Move the condition inside it."),
        };
    }

    /// <summary>The value of the first alternative whose condition holds. The last stands for all that is left.</summary>
    public Value MergeFirst(IReadOnlyList<(int Condition, Value Value)> alternatives)
    {
        Value merged = Cases.None;
        for (int index = alternatives.Count - 1; index >= 0; index--)
        {
            merged = Merge(alternatives[index].Condition, alternatives[index].Value, merged);
        }

        return merged;
    }

    /// <summary>Joins the cases that have the same constant.</summary>
    public Cases Gather(IEnumerable<Case> cases)
    {
        Case[] gathered = [.. cases.Where(item => item.Guard != Circuit.False)
            .GroupBy(item => Identity(item.Constant))
            .Select(group => new Case(Circuit.Any(group.Select(item => item.Guard)), group.First().Constant))];
        return gathered is [{ } only] ? Cases.Of(only.Constant) : new Cases(gathered);
    }

    // Zero and minus zero are equal, but do not divide alike.
    private static object? Identity(object? constant) => constant is double real ? BitConverter.DoubleToInt64Bits(real) : constant;

    private static List<Value> LeftSpine(Value value)
    {
        List<Value> spine = [value];
        while (spine[^1] is Sum sum)
        {
            spine.Add(sum.Left);
        }

        spine.Reverse();
        return spine;
    }

    private Cases MergeCases(int condition, Cases then, Cases otherwise)
    {
        evaluator.Spend(then.Items.Length + otherwise.Items.Length);
        return Gather(then.Items.Select(item => item with { Guard = Circuit.And(condition, item.Guard) })
            .Concat(otherwise.Items.Select(item => item with { Guard = Circuit.And(Circuit.Not(condition), item.Guard) })));
    }

    // A running total keeps what both branches started from, and gains each branch's own terms under its condition.
    private Value MergeSums(int condition, Value then, Value otherwise, object zero)
    {
        if (then is Sum added && added.Left == otherwise)
        {
            return new Sum(otherwise, Gate(condition, added.Right, zero), zero);
        }

        List<Value> first = LeftSpine(then);
        List<Value> second = LeftSpine(otherwise);
        evaluator.Spend((first.Count + second.Count) / 16);
        int shared = first.Zip(second, (left, right) => left == right).TakeWhile(isSame => isSame).Count();
        if (shared == 0)
        {
            return new Sum(Gate(condition, then, zero), Gate(Circuit.Not(condition), otherwise, zero), zero);
        }

        return first.Skip(shared).Select(sum => Gate(condition, ((Sum)sum).Right, zero))
            .Concat(second.Skip(shared).Select(sum => Gate(Circuit.Not(condition), ((Sum)sum).Right, zero)))
            .Aggregate(first[shared - 1], (total, term) => new Sum(total, term, zero));
    }

    private Value Gate(int condition, Value value, object zero) => evaluator.Arithmetic.MapTerms(value, zero, term => MergeCases(condition, term, Cases.Of(zero)));
}
