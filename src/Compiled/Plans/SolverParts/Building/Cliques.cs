using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Plans.SolverParts.Building;

/// <summary>
/// Covers pairs of literals that exclude each other with groups, which may overlap. That gives back, for instance, the
/// rows, columns and boxes of each digit of a sudoku.
/// </summary>
internal sealed class Cliques(Cnf cnf)
{
    private const long MostWork = 50_000_000;

    private readonly IntList?[] _rivals = new IntList?[2 * cnf.Variables];
    private readonly IntList _needed = new();
    private readonly int[] _stamps = new int[2 * cnf.Variables];
    private readonly int[] _votes = new int[2 * cnf.Variables];
    private int _stamp;
    private long _work;

    /// <summary>Notes that two literals exclude each other. A pair that is not needed is said elsewhere.</summary>
    public void Add(int first, int second, bool isNeeded)
    {
        (_rivals[first] ??= new IntList()).Add(second);
        (_rivals[second] ??= new IntList()).Add(first);
        if (isNeeded)
        {
            _needed.Add(first);
            _needed.Add(second);
        }
    }

    /// <summary>Notes groups that are said elsewhere, which the needed pairs may make larger. Call it after those.</summary>
    public void AddKnown(IEnumerable<int[]> groups)
    {
        if (_needed.Count == 0)
        {
            return;
        }

        foreach (int[] group in groups)
        {
            cnf.Checkpoint();
            Cnf.AddPairs(group, pair => Add(Literal.Not(pair[0]), Literal.Not(pair[1]), isNeeded: false));
        }

        // A pair may be known in several ways, and a group must not take a literal twice.
        for (int literal = 0; literal < _rivals.Length; literal++)
        {
            if (_rivals[literal] is { } rivals)
            {
                int[] distinct = [.. rivals.ToArray().Distinct()];
                rivals.Clear();
                rivals.AddRange(distinct, 0, distinct.Length);
            }
        }
    }

    /// <summary>Returns the groups, each ascending, and adds a clause for each needed pair that is in none.</summary>
    public List<int[]> Cover()
    {
        List<int[]> groups = [];
        var groupsOf = new List<int[]>?[_rivals.Length];
        for (int at = 0; at < _needed.Count; at += 2)
        {
            cnf.Checkpoint();
            (int first, int second) = (_needed[at], _needed[at + 1]);
            if (groupsOf[first]?.Exists(group => Array.BinarySearch(group, second) >= 0) == true)
            {
                continue;
            }

            int[] grown = _work < MostWork ? Grow(first, second) : [first, second];
            Array.Sort(grown);
            if (grown.Length == 2)
            {
                cnf.Clauses.Add(Array.ConvertAll(grown, Literal.Not));
                continue;
            }

            groups.Add(grown);
            Array.ForEach(grown, literal => (groupsOf[literal] ??= []).Add(grown));
        }

        return groups;
    }

    // The literals that exclude both are tried in the order of how many of each other they exclude.
    private int[] Grow(int first, int second)
    {
        List<int> candidates = Among([.. _rivals[first]!.ToArray()], second);
        _stamp++;
        candidates.ForEach(literal => _stamps[literal] = _stamp);
        foreach (int literal in candidates)
        {
            IntList rivals = _rivals[literal]!;
            (_votes[literal], _work) = (0, _work + rivals.Count);
            for (int at = 0; at < rivals.Count; at++)
            {
                _votes[literal] += _stamps[rivals[at]] == _stamp ? 1 : 0;
            }
        }

        List<int> group = [first, second];
        candidates = [.. candidates.OrderByDescending(literal => _votes[literal])];
        while (candidates.Count > 0)
        {
            group.Add(candidates[0]);
            candidates = Among(candidates, candidates[0]);
        }

        return [.. group];
    }

    // The candidates that a literal excludes.
    private List<int> Among(List<int> candidates, int literal)
    {
        IntList rivals = _rivals[literal]!;
        (_stamp, _work) = (_stamp + 1, _work + rivals.Count + candidates.Count);
        for (int at = 0; at < rivals.Count; at++)
        {
            _stamps[rivals[at]] = _stamp;
        }

        return candidates.FindAll(candidate => _stamps[candidate] == _stamp);
    }
}
