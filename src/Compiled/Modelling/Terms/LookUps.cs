using System.Numerics;

namespace Compiled.Modelling.Terms;

/// <summary>An index that depends on the variables picks among all the places that it can reach.</summary>
internal sealed class LookUps(TermContext context)
{
    public static bool IsInside(object? index, int length) =>
        index is BigInteger position && position >= 0 && position < length;

    /// <summary>The places below a length that an index can be at, each with when it is.</summary>
    public static (int Guard, int At)[] Inside(Cases index, int length) =>
        [
            .. index
                .Items.Where(item => IsInside(item.Constant, length))
                .Select(item => (item.Guard, (int)(BigInteger)item.Constant!)),
        ];

    public Term At(IReadOnlyList<Term> items, Term index)
    {
        Cases listed = context.Arithmetic.List(index);
        context.Budget.Spend(listed.Items.Length);
        context.Host.Fail(
            context.Formulas.When(listed, constant => !IsInside(constant, items.Count)),
            $"be outside the array, whose length there is {items.Count}"
        );
        return context.Merging.Join(
            Inside(listed, items.Count).Select(place => new Element(place.Guard, items[place.At]))
        );
    }
}
