using System.Numerics;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Modelling.Encoding;

/// <summary>
/// Makes one term of all that a sum takes from one variable alone. Two sums that are written differently then come out the
/// same, and a chain has one layer for each variable.
/// </summary>
internal static class SumsByVariable
{
    /// <param name="circuit">The circuit.</param>
    /// <param name="sum">One of its sums, whose literals are formulas.</param>
    /// <param name="stepsLeft">What may go into finding where formulas hold.</param>
    /// <param name="areValues">For each term of the result, whether its formulas are all the values of a variable.</param>
    public static BoundedSum Merge(Circuit circuit, BoundedSum sum, ref long stepsLeft, out bool[] areValues)
    {
        List<(Summand Term, bool IsValues)> terms = [];
        Dictionary<int, BigInteger[]> amountsByVariable = [];
        foreach (Summand term in sum.Terms)
        {
            if (
                circuit[term.Literals[0]].Support is not [int variable]
                || !Array.TrueForAll(term.Literals, formula =>
                    circuit[formula].Support is [int only] && only == variable
                )
            )
            {
                terms.Add((term, false));
                continue;
            }

            if (!amountsByVariable.TryGetValue(variable, out BigInteger[]? amounts))
            {
                amountsByVariable.Add(variable, amounts = new BigInteger[circuit.ValuesOf(variable).Length]);
                terms.Add((new Summand(circuit.ValuesOf(variable), amounts), true));
            }

            AddByValue(circuit, term, variable, amounts, ref stepsLeft);
        }

        // A variable always has some value, so its least amount is a constant.
        BigInteger constant = 0;
        foreach (BigInteger[] amounts in amountsByVariable.Values)
        {
            BigInteger least = amounts.Min();
            constant += least;
            for (int code = 0; code < amounts.Length; code++)
            {
                amounts[code] -= least;
            }
        }

        areValues = [.. terms.Select(entry => entry.IsValues)];
        return new BoundedSum(
            sum.Output,
            [.. terms.Select(entry => entry.Term)],
            sum.Lower - constant,
            sum.Upper - constant
        );
    }

    /// <summary>The same sum without the literals that add nothing.</summary>
    public static BoundedSum WithoutZeros(BoundedSum sum) =>
        sum with
        {
            Terms =
            [
                .. sum
                    .Terms.Select(term => new Summand(
                        [.. term.Literals.Where((_, at) => term.Amounts[at] != 0)],
                        Array.FindAll(term.Amounts, amount => amount != 0)
                    ))
                    .Where(term => term.Literals.Length > 0),
            ],
        };

    private static void AddByValue(
        Circuit circuit,
        Summand term,
        int variable,
        BigInteger[] amounts,
        ref long stepsLeft
    )
    {
        for (int at = 0; at < term.Literals.Length; at++)
        {
            if (circuit[term.Literals[at]] is { Kind: GateKind.Value } value && !Circuit.IsNegated(term.Literals[at]))
            {
                amounts[value.Right] += term.Amounts[at];
                continue;
            }

            bool[] rows = Simulation.Run(circuit, term.Literals[at], [variable], amounts.Length, ref stepsLeft)
                ?? throw new TooComplexException("a term of a sum has too many cases");
            for (int code = 0; code < amounts.Length; code++)
            {
                amounts[code] += rows[code] ? term.Amounts[at] : 0;
            }
        }
    }
}
