using System.Numerics;
using Compiled.Modelling.Theories;

namespace Compiled.Modelling.Terms;

/// <summary>
/// That no two of some terms are equal. It is a formula over each pair, and also an <see cref="AllDifferent"/> where each
/// term is a constant, or tells all the values of a variable of its own apart, as <c>x</c> and <c>x + 3</c> do.
/// </summary>
internal sealed class Distinctness(TermContext context)
{
    // A pair is as well said by its clauses.
    private const int LeastWhole = 3;

    private Circuit Circuit => context.Circuit;

    public int Of(IReadOnlyList<Element> elements, Func<Term, Term, int> areEqual)
    {
        context.Budget.Spend((long)elements.Count * elements.Count);
        int formula = Circuit.All(
            elements.SelectMany(
                (second, index) => elements.Take(index).Select(first => Circuit.Not(Clash(first, second)))
            )
        );
        if (Circuit[formula].Kind == GateKind.And && ToWhole(elements) is { } constraint)
        {
            Circuit.NoteWhole(formula, constraint);
        }

        return formula;

        int Clash(Element first, Element second) =>
            Circuit.And(Circuit.And(first.Guard, second.Guard), areEqual(first.Value, second.Value));
    }

    private AllDifferent? ToWhole(IReadOnlyList<Element> elements)
    {
        List<Case[]> rows = [];
        HashSet<int> variables = [];
        foreach (Element element in elements)
        {
            if (
                element.Guard != Circuit.True
                || CasesOf(element.Value) is not { } cases
                || !Array.TrueForAll(cases, item => item.Constant is BigInteger or string or null)
                || !(cases is [{ Guard: Circuit.True }] || (VariableOf(cases) is { } own && variables.Add(own)))
            )
            {
                return null;
            }

            rows.Add(cases);
        }

        Dictionary<ValueTuple<object?>, int> numbers = [];
        return variables.Count < LeastWhole
            ? null
            : new AllDifferent(
                [.. rows.Select(row => Array.ConvertAll(row, item => item.Guard))],
                [.. rows.Select(row => Array.ConvertAll(row, NumberOf))]
            );

        int NumberOf(Case item) =>
            numbers.TryGetValue(new(item.Constant), out int known)
                ? known
                : numbers[new(item.Constant)] = numbers.Count;
    }

    private Case[]? CasesOf(Term value) =>
        value switch
        {
            Cases cases => cases.Items,
            Sum { Zero: BigInteger } sum
                when !context.Wide.ReadsBits(sum) && context.Sums.TermsOf(sum).Count(term => !term.IsConstant) == 1 =>
                context.Arithmetic.List(sum).Items,
            _ => null,
        };

    // Null unless the cases are all the values of one variable, each with a constant of its own.
    private int? VariableOf(Case[] cases) =>
        cases.Length > 1
        && Circuit[cases[0].Guard] is { Kind: GateKind.Value, ReadsBits: false, Left: int variable }
        && Circuit.ValuesOf(variable).Length == cases.Length
        && new HashSet<int>(Circuit.ValuesOf(variable)).SetEquals(cases.Select(item => item.Guard))
        && cases.Select(item => item.Constant).Distinct().Count() == cases.Length
            ? variable
            : null;
}
