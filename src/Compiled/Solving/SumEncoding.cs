using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;

namespace Compiled.Solving;

/// <summary>
/// Gives sums to a solver as limits. A term of several literals becomes a staircase, with a literal for "at least this
/// much" on each step, so that both of its bounds propagate and a learnt clause can speak of them.
/// </summary>
/// <param name="solver">The solver, in which no decision stands.</param>
/// <param name="groups">The solver's groups of which exactly one literal holds.</param>
internal sealed class SumEncoding(Solver solver, ValueGroups groups)
{
    private readonly Dictionary<int[], int> _anyOf = new(SequenceComparer.Instance);

    /// <summary>Whether a sum's totals suit a limit.</summary>
    public static bool Fits(IEnumerable<Summand> terms) =>
        Summand.MostOf(terms) - Summand.LeastOf(terms) < Tallies.MostTotal;

    public void Add(BandedSum sum)
    {
        Addend[] addends =
        [
            .. sum.Terms.SelectMany(StepsOf).Select(step => new Addend(step.Literal, (long)step.Amount)),
        ];
        Addend[] opposites = Array.ConvertAll(addends, addend => addend with { Literal = Literal.Not(addend.Literal) });
        (BigInteger least, long span) = (Summand.LeastOf(sum.Terms), addends.Sum(addend => addend.Amount));
        SortedDictionary<long, int> atLeast = new() { [0] = Literal.True, [span + 1] = Literal.False };
        foreach ((int output, Interval bounds) in sum.Tests)
        {
            (int above, int beyond) = (AtLeast(bounds.First), AtLeast(bounds.Last + 1));
            solver.Add([Literal.Not(output), above]);
            solver.Add([Literal.Not(output), Literal.Not(beyond)]);
            solver.Add([output, Literal.Not(above), beyond]);
        }

        int lower = Literal.True;
        foreach (KeyValuePair<long, int> step in atLeast)
        {
            solver.Add([Literal.Not(step.Value), lower]);
            solver.Tallies.AddLimit(opposites, span - step.Key, guard: step.Value);
            solver.Tallies.AddLimit(addends, step.Key - 1, guard: Literal.Not(step.Value));
            lower = step.Value;
        }

        int AtLeast(BigInteger total)
        {
            long key = (long)BigInteger.Max(0, BigInteger.Min(total - least, span + 1));
            return atLeast.TryGetValue(key, out int known) ? known : atLeast[key] = solver.NewLiteral();
        }
    }

    /// <summary>Literals with amounts above zero, which add up to what a term has over its least.</summary>
    public List<(int Literal, BigInteger Amount)> StepsOf(Summand term)
    {
        List<(int, BigInteger)> steps = [];
        foreach (int sign in (int[])[1, -1])
        {
            ILookup<BigInteger, int> byAmount = term
                .Literals.Select((literal, at) => (literal, amount: sign * term.Amounts[at]))
                .Where(entry => entry.amount.Sign > 0)
                .ToLookup(entry => entry.amount, entry => entry.literal);
            BigInteger[] amounts = [.. byAmount.Select(same => same.Key).OrderByDescending(amount => amount), 0];
            int higher = Literal.False;
            for (int step = 0; step < amounts.Length - 1; step++)
            {
                IEnumerable<int> below = step < amounts.Length - 2 ? byAmount[amounts[step + 1]] : Rivals(byAmount);
                higher = AnyOf([higher, .. byAmount[amounts[step]]], [.. below]);
                steps.Add((sign > 0 ? higher : Literal.Not(higher), amounts[step] - amounts[step + 1]));
            }
        }

        return steps;
    }

    // The other values of the variable whose values the literals are, if they are.
    private IEnumerable<int> Rivals(ILookup<BigInteger, int> byAmount)
    {
        int[] literals = [.. byAmount.SelectMany(same => same)];
        return groups.FindAround(literals)?.Except(literals) ?? [];
    }

    private int AnyOf(int[] literals, int[] excluding)
    {
        literals = Array.FindAll(literals, literal => literal != Literal.False);
        if (literals.Length == 1)
        {
            return literals[0];
        }

        if (!_anyOf.TryGetValue(literals, out int any))
        {
            bool isOpposite =
                excluding.Length == 1 && groups.FindAround([.. literals, .. excluding])?.Length == literals.Length + 1;
            _anyOf.Add(literals, any = isOpposite ? Literal.Not(excluding[0]) : solver.NewLiteral());
            if (!isOpposite)
            {
                solver.Add([Literal.Not(any), .. literals]);
                Array.ForEach(literals, literal => solver.Add([Literal.Not(literal), any]));
                Array.ForEach(excluding, literal => solver.Add([Literal.Not(literal), Literal.Not(any)]));
            }
        }

        return any;
    }
}
