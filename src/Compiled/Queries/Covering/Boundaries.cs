using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.Combining;

namespace Compiled.Queries.Covering;

/// <summary>Finds the ends of the intervals that the rules tell apart in a wide variable.</summary>
internal static class Boundaries
{
    // If the other terms of a comparison have more totals, it is cut only where its outcome becomes certain.
    private const int MostTotals = 16;

    // The variables that share a rule with it are tried in so many ways. What leaves it more intervals, as a remainder
    // does, cuts nothing.
    private const int MostSettings = 64;
    private const int MostIntervals = 8;
    private const int MostCutsFound = 32;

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
        HashSet<BigInteger> found =
        [
            .. variable.Part >= 0
                ? []
                : SettingsAround(engine, coding, propagator)
                    .SelectMany(setting =>
                        CutsUnder(
                            engine
                                .Measure([.. choices, .. setting], propagator.Cancellation)
                                .PossibleCodesOf(variable, propagator.Cancellation)
                        )
                    ),
        ];
        starts.UnionWith(found.Count <= MostCutsFound ? found : []);
        return starts.Zip(starts.Skip(1), (first, end) => EndsOf(first, end - 1)).SelectMany(ends => ends).Distinct();

        BigInteger[] EndsOf(BigInteger first, BigInteger last)
        {
            if (propagator.Allows(variable.Only(first)) && propagator.Allows(variable.Only(last)))
            {
                return [first, last];
            }

            Restriction[] within = [.. choices, new Restriction(variable, NumberSet.Of(first, last))];
            return
                engine.Measure(within, propagator.Cancellation).BoundsOf(variable, propagator.Cancellation)
                    is var (least, most)
                ? [least, most]
                : [];
        }
    }

    // Where each run of possible codes starts and ends.
    private static List<BigInteger> CutsUnder(PossibleCodes possible)
    {
        List<BigInteger> cuts = [];
        BigInteger start = 0;
        while (start < possible.Count && cuts.Count <= 2 * MostIntervals)
        {
            BigInteger offset = possible[start] - start;
            BigInteger end = Integers.FirstWhere(start, possible.Count - 1, position =>
                possible[position] - position > offset
            );
            cuts.AddRange([start + offset, end + offset]);
            start = end;
        }

        return cuts.Count <= 2 * MostIntervals ? cuts : [];
    }

    // Values for the narrow variables that share a rule with a wide one: all that are possible, or some at random.
    private static List<Restriction[]> SettingsAround(Engine engine, WideCoding coding, Propagator propagator)
    {
        VariableImage[] others =
        [
            .. Neighbours(engine.Model, coding).Select(index => new VariableImage(engine.Plan, index)),
        ];
        double count = others.Aggregate(1.0, (product, other) => product * other.Literals.Length);
        (List<Restriction[]> settings, SplitMix random, int floor) = ([], new(3), propagator.Depth);
        for (int number = 0; number < Math.Min(count, MostSettings); number++)
        {
            List<Restriction> setting = [];
            int digits = number;
            foreach (VariableImage other in others)
            {
                digits = Math.DivRem(digits, other.Literals.Length, out int code);
                Restriction value = other.Only(count <= MostSettings ? code : random.Next(other.Literals.Length));
                setting.AddRange(propagator.TryPush(value) ? [value] : []);
            }

            propagator.PopTo(floor);
            settings.Add([.. setting]);
        }

        return settings;
    }

    private static IEnumerable<int> Neighbours(ModelDefinition model, WideCoding coding)
    {
        Theory theory = model.Theory.SpellOut();
        int[] owners = [.. Enumerable.Repeat(-1, theory.Variables)];
        for (int index = 0; index < model.Variables.Count; index++)
        {
            Array.ForEach(model.Variables[index].IsHidden ? [] : model.Variables[index].Literals, literal =>
                owners[Literal.Variable(literal)] = index
            );
        }

        var sets = new DisjointSets(theory.Variables);
        int[][] ties =
        [
            .. theory
                .Clauses.Concat(theory.Words)
                .Concat(theory.Sums.Select(sum => sum.Literals))
                .Select(literals => literals.Select(Literal.Variable).Where(variable => variable > 0).ToArray()),
        ];
        int[] insides = Array.ConvertAll(ties, tie => sets.UniteAll(tie.Where(variable => owners[variable] < 0)));
        int own = sets.Find(Literal.Variable(coding.Bits[0]));
        return ties.Where((_, at) => insides[at] >= 0 && sets.Find(insides[at]) == own)
            .SelectMany(tie => tie)
            .Select(variable => owners[variable])
            .Where(owner => owner >= 0)
            .Distinct();
    }

    // The patterns at which a sum starts or stops to be within its bounds, if the variable is a multiple in it.
    private static IEnumerable<BigInteger> CutsOf(BoundedSum sum, WideCoding coding)
    {
        ILookup<int, Summand> byBit = sum.Terms.ToLookup(term =>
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
        IEnumerable<BigInteger> cuts =
            from total in TotalsOf([.. byBit[-1]])
            from limit in (BigInteger[])[sum.Lower, sum.Upper + 1]
            let room = limit - start - total
            select high
                + BigInteger.Max(0, step.Sign > 0 ? Integers.Ceiling(room, step) : Integers.Floor(-room, -step) + 1);
        return cuts;

        BigInteger GainOf(int bit) => AmountOf(bit, true) - AmountOf(bit, false);

        BigInteger AmountOf(int bit, bool isSet) =>
            byBit[bit]
                .Where(term => Literal.IsPositive(term.Literals[0]) == isSet)
                .Aggregate(BigInteger.Zero, (total, term) => total + term.Amounts[0]);
    }

    private static HashSet<BigInteger> TotalsOf(Summand[] terms)
    {
        HashSet<BigInteger> totals = [0];
        foreach (Summand term in terms.TakeWhile(_ => totals.Count <= MostTotals))
        {
            totals = [.. totals.SelectMany(total => term.Amounts.Append(0).Select(amount => total + amount))];
        }

        return totals.Count <= MostTotals ? totals : [Summand.LeastOf(terms), Summand.MostOf(terms)];
    }
}
