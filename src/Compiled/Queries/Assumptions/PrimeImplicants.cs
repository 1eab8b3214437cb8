using System.Numerics;
using Compiled.Basics.Diagrams;

namespace Compiled.Queries.Assumptions;

/// <summary>
/// The minimal sets of literals that make a function true, by Coudert and Madre's recursion. There can be
/// exponentially many, so a family of sets is itself a diagram (zero-suppressed), in which level 2n + 1 is "n is true"
/// and level 2n is "n is false".
/// </summary>
internal sealed class PrimeImplicants(Diagrams diagrams)
{
    private const int NoSet = Diagrams.False;
    private const int EmptySet = Diagrams.True;

    private readonly Dictionary<int, int> _primes = [];
    private readonly Dictionary<(int, int), int> _differences = [];

    public int Of(int function)
    {
        if (function <= Diagrams.True)
        {
            return function;
        }

        if (!_primes.TryGetValue(function, out int family))
        {
            diagrams.CheckStack();
            (int level, int low, int high) = diagrams[function];
            int either = Of(diagrams.And(low, high));
            family = Family(
                (2 * level) + 1,
                Family(2 * level, either, Except(Of(low), either)),
                Except(Of(high), either)
            );
            _primes.Add(function, family);
        }

        return family;
    }

    public int Except(int family, int others)
    {
        if (family == NoSet || others == NoSet || family == others)
        {
            return family == others ? NoSet : family;
        }

        if (!_differences.TryGetValue((family, others), out int rest))
        {
            diagrams.CheckStack();
            (int level, int without, int with) = diagrams[family];
            Diagrams.Node other = diagrams[others];
            rest =
                level < other.Level ? Except(family, other.Low)
                : level > other.Level ? Family(level, Except(without, others), with)
                : Family(level, Except(without, other.Low), Except(with, other.High));
            _differences.Add((family, others), rest);
        }

        return rest;
    }

    /// <summary>The sets of a family, smallest first and one at a time.</summary>
    public IEnumerable<int[]> List(int family)
    {
        // Bit n of a node's entry says that it has a set of n literals.
        var sizes = new BigInteger[Math.Max(EmptySet, family) + 1];
        sizes[EmptySet] = 1;
        for (int node = EmptySet + 1; node <= family; node++)
        {
            sizes[node] = sizes[diagrams[node].Low] | (sizes[diagrams[node].High] << 1);
        }

        var pending = new Stack<(int Node, int Missing)>();
        for (int size = 0; !(sizes[family] >> size).IsZero; size++)
        {
            int[] set = new int[size];
            pending.Push((family, size));
            while (pending.Count > 0)
            {
                (int node, int missing) = pending.Pop();
                if ((sizes[node] >> missing).IsEven)
                {
                    continue;
                }

                if (missing == 0)
                {
                    yield return [.. set];
                    continue;
                }

                set[missing - 1] = diagrams[node].Level;
                pending.Push((diagrams[node].Low, missing));
                pending.Push((diagrams[node].High, missing - 1));
            }
        }
    }

    private int Family(int level, int without, int with) =>
        with == NoSet ? without : diagrams.Intern(level, without, with);
}
