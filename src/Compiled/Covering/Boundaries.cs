using System.Numerics;
using Compiled.Clauses;
using Compiled.Models;
using Compiled.Numbers;
using Compiled.Propagation;
using Compiled.Queries;

namespace Compiled.Covering;

/// <summary>Finds the ends of the intervals that the rules tell apart in a wide variable.</summary>
internal static class Boundaries
{
    // If the other terms of a comparison have more totals, it is cut only where its outcome becomes certain.
    private const int MostTotals = 16;

    /// <summary>
    /// The least and the greatest possible code of each interval, ascending. Null is an interval of its own.
    /// </summary>
    public static IEnumerable<BigInteger> Find(
        Engine engine,
        Restriction[] choices,
        VariableImage variable,
        Propagator propagator
    )
    {
        WideCoding coding = variable.Definition.Wide!;

        // Each gap in the patterns ends an interval too, as that after null does.
        SortedSet<BigInteger> starts =
        [
            variable.Size,
            .. engine
                .Model.Theory.Sums.SelectMany(sum => CutsOf(sum, coding))
                .Concat(coding.Patterns.Intervals.Select(interval => interval.First))
                .Select(coding.CodeOf),
        ];
        return starts.Zip(starts.Skip(1), (first, end) => EndsOf(first, end - 1)).SelectMany(ends => ends).Distinct();

        BigInteger[] EndsOf(BigInteger first, BigInteger last)
        {
            if (propagator.Allows(variable.Only(first)) && propagator.Allows(variable.Only(last)))
            {
                return [first, last];
            }

            Restriction[] within = [.. choices, new Restriction(variable, NumberSet.Of(first, last))];
            return engine.Measure(within).BoundsOf(variable, propagator.Cancellation) is var (least, most)
                ? [least, most]
                : [];
        }
    }

    // The patterns at which a sum starts or stops to be within its bounds, if the variable is a multiple in it.
    private static IEnumerable<BigInteger> CutsOf(BoundedSum sum, WideCoding coding)
    {
        ILookup<int, Term> byBit = sum.Terms.ToLookup(term =>
            term.Literals is [int only] ? Array.IndexOf(coding.Bits, Literal.Of(Literal.Variable(only))) : -1
        );
        BigInteger step = GainOf(0);
        int length = Enumerable.Range(0, coding.Bits.Length).TakeWhile(bit => GainOf(bit) == step << bit).Count();

        // The bits above those are the same in all the values other than null.
        BigInteger high = coding.Patterns.Last >> length << length;
        if (step.IsZero || high > coding.Patterns[1])
        {
            return [];
        }

        BigInteger start = Enumerable
            .Range(0, coding.Bits.Length)
            .Aggregate(BigInteger.Zero, (total, bit) => total + AmountOf(bit, Integers.HasBit(high, bit)));
        return from total in TotalsOf([.. byBit[-1]])
            from limit in (BigInteger[])[sum.Lower, sum.Upper + 1]
            let room = limit - start - total
            select high
                + BigInteger.Max(0, step.Sign > 0 ? Integers.Ceiling(room, step) : Integers.Floor(-room, -step) + 1);

        BigInteger GainOf(int bit) => AmountOf(bit, true) - AmountOf(bit, false);

        BigInteger AmountOf(int bit, bool isSet) =>
            byBit[bit]
                .Where(term => Literal.IsPositive(term.Literals[0]) == isSet)
                .Aggregate(BigInteger.Zero, (total, term) => total + term.Amounts[0]);
    }

    private static HashSet<BigInteger> TotalsOf(Term[] terms)
    {
        HashSet<BigInteger> totals = [0];
        foreach (Term term in terms.TakeWhile(_ => totals.Count <= MostTotals))
        {
            totals = [.. totals.SelectMany(total => term.Amounts.Append(0).Select(amount => total + amount))];
        }

        return totals.Count <= MostTotals ? totals : [Term.LeastOf(terms), Term.MostOf(terms)];
    }
}
