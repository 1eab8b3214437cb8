using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Simplifying.Decomposing;

/// <summary>
/// Finds groups of literals that exclude each other pair by pair. As one cell, a group of n takes log n variables of a
/// table rather than n. An alternative's parent, negated, joins its group.
/// </summary>
internal static class GroupRecovery
{
    private const int Smallest = 3;

    /// <summary>Groups that share no variable with each other or with the declared ones.</summary>
    public static List<int[]> Find(Cnf cnf)
    {
        Groups implied = Equivalences.FindImplications(cnf);
        bool[] isTaken = new bool[cnf.Variables];
        cnf.Groups.ForEach(Take);
        int[] votes = new int[2 * cnf.Variables];
        List<int[]> groups = [];

        // A clause whose literals exclude each other is a whole exactly-one group, the best kind, so those go first.
        foreach (
            int[] clause in cnf
                .Clauses.Where(clause => clause.Length >= Smallest)
                .OrderByDescending(clause => clause.Length)
        )
        {
            cnf.Checkpoint();
            bool mayBeGroup = Array.TrueForAll(clause, literal => implied.Count(literal) >= clause.Length - 1);
            int[] group = mayBeGroup ? Grow(implied, clause, isTaken, votes) : [];
            if (group.Length >= Math.Max(Smallest, clause.Length - 1))
            {
                groups.Add(group);
                Take(group);
            }
        }

        foreach (
            int literal in Enumerable
                .Range(2, votes.Length - 2)
                .Where(literal => implied.Count(literal) >= Smallest - 1)
                .OrderBy(literal => -implied.Count(literal))
        )
        {
            cnf.Checkpoint();
            if (
                !isTaken[Literal.Variable(literal)]
                && Grow(implied, Rivals(implied, literal), isTaken, votes) is { Length: >= Smallest } group
            )
            {
                groups.Add(group);
                Take(group);
            }
        }

        return groups;

        void Take(int[] group) => Array.ForEach(group, literal => isTaken[Literal.Variable(literal)] = true);
    }

    // The literal, then those that it excludes, the ones that exclude the most first.
    private static int[] Rivals(Groups implied, int literal) =>
        [
            literal,
            .. new ArraySegment<int>(implied.Items, implied.Start[literal], implied.Count(literal))
                .Select(Literal.Not)
                .OrderByDescending(implied.Count),
        ];

    // Takes each candidate in turn that all those taken before it exclude.
    private static int[] Grow(Groups implied, int[] candidates, bool[] isTaken, int[] votes)
    {
        List<int> group = [];
        foreach (int literal in candidates)
        {
            if (
                votes[literal] == group.Count
                && !isTaken[Literal.Variable(literal)]
                && !group.Contains(Literal.Not(literal))
            )
            {
                group.Add(literal);
                Vote(implied, literal, votes, 1);
            }
        }

        group.ForEach(literal => Vote(implied, literal, votes, -1));
        return [.. group];
    }

    private static void Vote(Groups implied, int literal, int[] votes, int vote)
    {
        foreach (int next in implied[literal])
        {
            votes[Literal.Not(next)] += vote;
        }
    }
}
