using Compiled.Modelling.Terms;

namespace Compiled.Generator.Translation;

/// <summary>Values that are one of several, by guards of which no two hold together.</summary>
internal sealed class Alternatives(Evaluator evaluator)
{
    private Circuit Circuit => evaluator.Circuit;

    public static Element[] Of(Value value) =>
        value is OneOf choice ? choice.Items : [new Element(Circuit.True, value)];

    /// <summary>The value of the alternative whose guard holds.</summary>
    public Value Join(IEnumerable<Element> alternatives)
    {
        Element[] all = [.. alternatives.Where(item => item.Guard != Circuit.False && !item.Value.IsNone)];
        evaluator.Scan(8L * all.Length);
        if (all.Length == 0 || Array.TrueForAll(all, item => item.Value == all[0].Value))
        {
            return all.Length == 0 ? Cases.None : all[0].Value;
        }

        if (Array.TrueForAll(all, item => item.Value is Truth))
        {
            return new Truth(Circuit.Any(all.Select(item => Circuit.And(item.Guard, ((Truth)item.Value).Formula))));
        }

        if (Array.TrueForAll(all, item => item.Value is Cases { Table: null }))
        {
            evaluator.Spend(all.Sum(item => (long)((Cases)item.Value).Items.Length));
            return evaluator.Merging.Gather(
                all.SelectMany(
                    item => ((Cases)item.Value).Items,
                    (item, own) => own with { Guard = Circuit.And(item.Guard, own.Guard) }
                )
            );
        }

        if (all[0].Value is Parts first && Array.TrueForAll(all, item => item.Value is Parts))
        {
            return new Parts([
                .. first.Values.Select(
                    (_, at) => Join(all.Select(item => item with { Value = ((Parts)item.Value).Values[at] }))
                ),
            ]);
        }

        return Array.TrueForAll(all, item => item.Value.IsScalar)
            ? evaluator.Merging.MergeFirst([.. all.Select(item => (item.Guard, item.Value))])
            : JoinObjects(all);
    }

    /// <summary>Applies a function to each alternative, where that is the one.</summary>
    public Value Map(Value value, Func<Value, Value> function) =>
        value is OneOf choice
            ? Join(
                choice.Items.Select(item =>
                    item with
                    {
                        Value = evaluator.Under(item.Guard, () => function(item.Value)),
                    }
                )
            )
            : function(value);

    /// <summary>When the alternative that is the one passes a test.</summary>
    public int Test(Value value, Func<Value, int> test) =>
        Circuit.Any(Of(value).Select(item => evaluator.AndThen(item.Guard, () => test(item.Value))));

    /// <summary>The value where it is known to be one of the alternatives that pass a test.</summary>
    public Value Keep(OneOf value, Func<Value, bool> isKept) => Join(value.Items.Where(item => isKept(item.Value)));

    private Value JoinObjects(Element[] alternatives)
    {
        Element[] all =
        [
            .. alternatives
                .SelectMany(
                    outer => Of(outer.Value),
                    (outer, inner) => inner with { Guard = Circuit.And(outer.Guard, inner.Guard) }
                )
                .Where(item => item.Guard != Circuit.False)
                .GroupBy(item => item.Value.IsAlwaysNull ? null : item.Value)
                .Select(same => same.First() with { Guard = Circuit.Any(same.Select(item => item.Guard)) }),
        ];
        evaluator.Spend(all.Length / 4);
        return all.Length > 1 ? new OneOf(all) : all.Select(item => item.Value).DefaultIfEmpty(Cases.None).First();
    }
}
