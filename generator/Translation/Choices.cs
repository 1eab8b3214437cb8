using Compiled.Modelling.Terms;

namespace Compiled.Generator.Translation;

/// <summary>Joins the values of two branches into one, whether they are scalars, tuples or objects.</summary>
internal sealed class Choices(Evaluator evaluator)
{
    /// <summary>The value of <c>condition ? then : otherwise</c>.</summary>
    public Term Merge(int condition, Term then, Term otherwise)
    {
        if (then.IsScalar && otherwise.IsScalar)
        {
            return evaluator.Algebra.Choose(condition, then, otherwise);
        }

        evaluator.Budget.Scan(1);
        if (then == otherwise || otherwise.IsNone || condition == Circuit.True)
        {
            return then;
        }

        if (then.IsNone || condition == Circuit.False)
        {
            return otherwise;
        }

        return (then, otherwise) is (Parts first, Parts second)
            ? new Parts([.. first.Values.Zip(second.Values, (one, other) => Merge(condition, one, other))])
            : evaluator.Alternatives.Join([
                new Element(condition, then),
                new Element(Circuit.Not(condition), otherwise),
            ]);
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
}
