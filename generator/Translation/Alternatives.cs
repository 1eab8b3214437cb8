using Compiled.Modelling.Terms;

namespace Compiled.Generator.Translation;

/// <summary>Values that are one of several, by guards of which no two hold together.</summary>
internal sealed class Alternatives(Evaluator evaluator)
{
    private Circuit Circuit => evaluator.Circuit;

    public static Element[] Of(Term value) => value is OneOf choice ? choice.Items : [new Element(Circuit.True, value)];

    /// <summary>The value of the alternative whose guard holds.</summary>
    public Term Join(IEnumerable<Element> alternatives)
    {
        Element[] all = [.. alternatives.Where(item => item.Guard != Circuit.False && !item.Value.IsNone)];
        if (Array.TrueForAll(all, item => item.Value.IsScalar))
        {
            return evaluator.Algebra.Choose(all);
        }

        evaluator.Budget.Scan(8L * all.Length);
        if (Array.TrueForAll(all, item => item.Value == all[0].Value))
        {
            return all[0].Value;
        }

        if (all[0].Value is Parts first && Array.TrueForAll(all, item => item.Value is Parts))
        {
            return new Parts([
                .. first.Values.Select(
                    (_, at) => Join(all.Select(item => item with { Value = ((Parts)item.Value).Values[at] }))
                ),
            ]);
        }

        return JoinObjects(all);
    }

    /// <summary>Applies a function to each alternative, where that is the one.</summary>
    public Term Map(Term value, Func<Term, Term> function) =>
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
    public int Test(Term value, Func<Term, int> test) =>
        Circuit.Any(Of(value).Select(item => evaluator.AndThen(item.Guard, () => test(item.Value))));

    /// <summary>The value where it is known to be one of the alternatives that pass a test.</summary>
    public Term Keep(OneOf value, Func<Term, bool> isKept) => Join(value.Items.Where(item => isKept(item.Value)));

    private Term JoinObjects(Element[] alternatives)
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
        evaluator.Budget.Spend(all.Length / 4);
        return all.Length > 1 ? new OneOf(all) : all.Select(item => item.Value).DefaultIfEmpty(Cases.None).First();
    }
}
