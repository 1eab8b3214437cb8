using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;

namespace Compiled.Modelling.Theories;

/// <summary>
/// Spells out a sum as a chain: after each term, a helper says which of the still distinguishable partial sums has
/// been reached. This is the sum's reduced decision diagram, a layer for each term. No clause spans more than one term
/// and two neighbouring layers, and every helper is defined by the terms.
/// </summary>
/// <remarks>
/// A partial sum is settled once the remaining terms cannot move it to another band. With the largest amounts first,
/// that leaves a handful of them in a layer of a sum of binary numbers, however long those are.
/// </remarks>
internal sealed class SumChain
{
    // The order that a caller prefers is kept unless it takes this many times the steps of the largest-first one.
    private const int Tolerance = 4;

    // Each test has an outcome in each band, and so many of those count as a step.
    private const int OutcomesInStep = 64;

    private readonly BandedSum _sum;

    // For each layer and partial sum: the next partial sum after each literal of the term, then after none.
    private readonly List<List<int[]>> _layers = [];
    private List<Partial> _partials = [];

    // Once the clauses are added: for each layer and partial sum, the literal of its state.
    private readonly Dictionary<int, int[]> _statesOf = [];

    private SumChain(BandedSum sum, Summand[] terms) => (_sum, Terms) = (sum, terms);

    /// <summary>In the order of the layers.</summary>
    public Summand[] Terms { get; }

    /// <summary>The edges of the diagram before it is reduced.</summary>
    public long Steps { get; private set; }

    /// <summary>About how many rows the tables over neighbouring layers would have.</summary>
    public double Rows =>
        _layers
            .Skip(1)
            .Select((next, layer) => (double)next.Count * _layers[layer].Count * (Terms[layer].Literals.Length + 1))
            .Sum();

    /// <summary>Null if the diagram has more than <paramref name="maxSteps"/> edges.</summary>
    /// <param name="sum">The sum.</param>
    /// <param name="preferred">Its terms, in the order that suits the rest of the model.</param>
    /// <param name="maxSteps">The limit.</param>
    /// <param name="cancellation">Ends the work early.</param>
    public static SumChain? Find(BandedSum sum, Summand[] preferred, long maxSteps, CancellationToken cancellation)
    {
        if ((long)sum.Bands.Length * sum.Tests.Count / OutcomesInStep > maxSteps)
        {
            return null;
        }

        Summand[] largestFirst = [.. preferred.OrderByDescending(term => term.Most - term.Least)];
        SumChain? bySize = Explore(sum, largestFirst, maxSteps, cancellation);
        if (largestFirst.SequenceEqual(preferred))
        {
            return bySize;
        }

        long limit = bySize is null ? maxSteps : Math.Min(maxSteps, Tolerance * bySize.Steps);
        return IsBinary(largestFirst) ? bySize : Explore(sum, preferred, limit, cancellation) ?? bySize;
    }

    /// <summary>Adds the clauses, and returns the helpers' literals before each term and after the last.</summary>
    public int[][] AddTo(Cnf cnf)
    {
        int[][] helpers = new int[Terms.Length + 1][];
        int[] stateOf = AddOutcomes(cnf);
        helpers[^1] = [.. stateOf.Distinct()];
        bool isOpen = helpers[^1].Length > 1;

        // From the end backwards, partial sums with the same future share one state.
        for (int layer = Terms.Length - 1; layer >= 0; layer--)
        {
            var futures = new SequenceSet();
            int[] classOf =
            [
                .. _layers[layer].Select(step => futures.Add([.. step.Select(next => stateOf[next])], 0, step.Length)),
            ];
            int[] states = helpers[layer] = NewStates(futures.Count, cnf);
            for (int state = 0; state < states.Length && isOpen; state++)
            {
                cnf.Checkpoint();
                AddSteps(states[state], Terms[layer], futures.Content, futures.Start[state], cnf);
            }

            stateOf = _statesOf[layer] = Array.ConvertAll(classOf, state => states[state]);
        }

        return helpers;
    }

    /// <summary>
    /// Adds a clause for each state that already settles the sum's only test. That ends a wrong guess of its outcome
    /// early.
    /// </summary>
    public void AddShortcuts(Cnf cnf)
    {
        int[] outcomes = [.. _partials.Select(partial => _sum.OutcomesIn(partial.Band)[0])];
        for (int layer = Terms.Length - 1; layer > 0; layer--)
        {
            int[] later = outcomes;
            outcomes =
            [
                .. _layers[layer]
                    .Select(step =>
                        Array.TrueForAll(step, next => later[next] == later[step[0]]) ? later[step[0]] : Literal.True
                    ),
            ];
            cnf.Clauses.AddRange(
                _statesOf[layer]
                    .Zip(outcomes, (state, outcome) => (state, outcome))
                    .Distinct()
                    .Select(pair => (int[])[Literal.Not(pair.state), pair.outcome])
            );
        }
    }

    // Whether the terms have the bits of a number among them: four sizes in a row that are each half the one before.
    private static bool IsBinary(Summand[] terms)
    {
        HashSet<BigInteger> sizes = [.. terms.Select(term => term.Most - term.Least)];
        return sizes.Any(size => !size.IsZero && sizes.IsSupersetOf([2 * size, 4 * size, 8 * size, 16 * size]));
    }

    private static SumChain? Explore(BandedSum sum, Summand[] terms, long maxSteps, CancellationToken cancellation)
    {
        var chain = new SumChain(sum, terms);
        (BigInteger least, BigInteger most) = (Summand.LeastOf(terms), Summand.MostOf(terms));
        chain._partials = [chain.Settle(0, least, most)];
        int weight = Integers.Weight(most - least);
        foreach (Summand term in terms)
        {
            chain.Steps += (long)chain._partials.Count * (term.Amounts.Length + 1) * weight;
            if (chain.Steps > maxSteps)
            {
                return null;
            }

            (least, most) = (least - term.Least, most - term.Most);
            chain.AddLayer([.. term.Amounts, 0], least, most, cancellation);
        }

        return chain;
    }

    private static int[] NewStates(int count, Cnf cnf)
    {
        if (count <= 2)
        {
            int first = count == 1 ? Literal.True : cnf.NewLiteral();
            return count == 1 ? [first] : [first, Literal.Not(first)];
        }

        int[] states = [.. Enumerable.Range(0, count).Select(_ => cnf.NewLiteral())];
        cnf.Groups.Add(states);
        cnf.Clauses.Add(states);
        return states;
    }

    private static void AddSteps(int state, Summand term, IntList futures, int start, Cnf cnf)
    {
        int afterNone = futures[start + term.Literals.Length];
        List<int> otherwise = [Literal.Not(state), afterNone];
        for (int i = 0; i < term.Literals.Length; i++)
        {
            if (futures[start + i] != afterNone)
            {
                cnf.Clauses.Add([Literal.Not(state), Literal.Not(term.Literals[i]), futures[start + i]]);
                otherwise.Add(term.Literals[i]);
            }
        }

        cnf.Clauses.Add([.. otherwise]);
    }

    // The least and the most are what the remaining terms can add.
    private Partial Settle(BigInteger total, BigInteger least, BigInteger most)
    {
        int band = _sum.BandOf(total + least);
        return total + most <= _sum.Bands[band].Last ? new Partial(0, band) : new Partial(total, Partial.Open);
    }

    private void AddLayer(BigInteger[] amounts, BigInteger least, BigInteger most, CancellationToken cancellation)
    {
        Dictionary<Partial, int> numbers = [];
        List<Partial> reached = [];
        _layers.Add(_partials.ConvertAll(partial => Array.ConvertAll(amounts, amount =>
                {
                    cancellation.ThrowIfCancellationRequested();
                    Partial next = partial.Band == Partial.Open ? Settle(partial.Total + amount, least, most) : partial;
                    if (!numbers.TryGetValue(next, out int number))
                    {
                        numbers.Add(next, number = reached.Count);
                        reached.Add(next);
                    }

                    return number;
                })));
        _partials = reached;
    }

    // For each partial sum after the last term, the literal of its state. Bands in which all tests agree share one.
    private int[] AddOutcomes(Cnf cnf)
    {
        int[][] outcomes = [.. _partials.Select(partial => _sum.OutcomesIn(partial.Band))];
        List<int[]> distinct = [.. outcomes.Distinct(SequenceComparer.Instance)];
        if (_sum.Tests.Count == 1 && distinct.Count == 2)
        {
            return Array.ConvertAll(outcomes, outcome => outcome[0]);
        }

        int[] states = NewStates(distinct.Count, cnf);
        for (int test = 0; test < _sum.Tests.Count; test++)
        {
            // The rarer outcome is spelled out, so that one of a single state is seen to be that state.
            cnf.Checkpoint();
            int output = _sum.Tests[test].Output;
            int rarer =
                2 * distinct.Count(outcome => outcome[test] == output) <= distinct.Count ? output : Literal.Not(output);
            int[] with = [.. states.Where((_, state) => distinct[state][test] == rarer)];
            cnf.Clauses.AddRange(with.Select(state => (int[])[Literal.Not(state), rarer]));
            cnf.Clauses.Add([Literal.Not(rarer), .. with]);
        }

        Dictionary<int[], int> stateOf = distinct
            .Zip(states, (outcome, state) => (outcome, state))
            .ToDictionary(entry => entry.outcome, entry => entry.state, SequenceComparer.Instance);
        return Array.ConvertAll(outcomes, outcome => stateOf[outcome]);
    }

    /// <summary>A total so far, or the band that it is sure to end in.</summary>
    private readonly record struct Partial(BigInteger Total, int Band)
    {
        public const int Open = -1;
    }
}
