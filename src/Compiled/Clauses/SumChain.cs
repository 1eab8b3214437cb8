using Compiled.Support;

namespace Compiled.Clauses;

/// <summary>
/// Spells out a bounded sum as a chain: after each term, a helper says which of the still distinguishable partial
/// sums has been reached. This is the sum's reduced decision diagram, a layer for each term. No clause spans more than
/// one term and two neighbouring layers, and every helper is defined by the terms.
/// </summary>
internal static class SumChain
{
    // Partial sums whose outcome no later term can change.
    private const long Holds = long.MaxValue;
    private const long Fails = long.MinValue;

    /// <summary>Adds the clauses, unless the diagram has more than <paramref name="maxSteps"/> edges.</summary>
    public static bool TryAdd(BoundedSum sum, Cnf cnf, long maxSteps)
    {
        Term[] terms = sum.Terms;
        if (Explore(sum, maxSteps, cnf.Cancellation) is not var (steps, last))
        {
            return false;
        }

        // From the end backwards, partial sums with the same future share one state.
        int[] stateOf = [.. last.Select(outcome => outcome == Holds ? sum.Output : Literal.Not(sum.Output))];
        if (last.Count == 1)
        {
            cnf.Clauses.Add([stateOf[0]]);
            return true;
        }

        for (int layer = terms.Length - 1; layer >= 0; layer--)
        {
            var futures = new SequenceSet();
            int[] classOf =
            [
                .. steps[layer].Select(step => futures.Add([.. step.Select(next => stateOf[next])], 0, step.Length)),
            ];
            int[] states = NewStates(futures.Count, cnf);
            for (int state = 0; state < states.Length; state++)
            {
                cnf.Checkpoint();
                AddSteps(states[state], terms[layer], futures.Content, futures.Start[state], cnf);
            }

            stateOf = [.. classOf.Select(state => states[state])];
        }

        return true;
    }

    // For each layer and partial sum: the next partial sum after each literal of the term, then after none.
    private static (List<int[]>[] Steps, List<long> Last)? Explore(
        BoundedSum sum,
        long maxSteps,
        CancellationToken cancellation
    )
    {
        Term[] terms = sum.Terms;
        long least = terms.Sum(term => Math.Min(0, term.Amounts.Min()));
        long most = terms.Sum(term => Math.Max(0, term.Amounts.Max()));
        var steps = new List<int[]>[terms.Length];
        List<long> partials = [Settle(0)];
        for (int layer = 0; layer < terms.Length; layer++)
        {
            long[] amounts = [.. terms[layer].Amounts, 0];
            if ((maxSteps -= (long)partials.Count * amounts.Length) < 0)
            {
                return null;
            }

            least -= amounts.Min();
            most -= amounts.Max();
            var numbers = new Dictionary<long, int>();
            List<long> reached = [];
            steps[layer] =
            [
                .. partials.Select(partial => amounts.Select(amount => Number(Step(partial, amount))).ToArray()),
            ];
            partials = reached;

            int Number(long partial)
            {
                cancellation.ThrowIfCancellationRequested();
                if (!numbers.TryGetValue(partial, out int number))
                {
                    numbers.Add(partial, number = reached.Count);
                    reached.Add(partial);
                }

                return number;
            }
        }

        return (steps, partials);

        long Step(long partial, long amount) => partial is Holds or Fails ? partial : Settle(partial + amount);

        long Settle(long partial)
        {
            if (partial + least > sum.Upper || partial + most < sum.Lower)
            {
                return Fails;
            }

            return partial + least >= sum.Lower && partial + most <= sum.Upper ? Holds : partial;
        }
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

    private static void AddSteps(int state, Term term, IntList futures, int start, Cnf cnf)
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
}
