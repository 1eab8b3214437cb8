using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Simplifying;

/// <summary>
/// Literals that imply each other are one: the strongly connected components (Tarjan) of the two-literal clauses.
/// </summary>
internal static class Equivalences
{
    /// <summary>For each literal, those that it implies by a two-literal clause.</summary>
    public static Groups FindImplications(Cnf cnf) => new(2 * cnf.Variables, add =>
        {
            foreach (int[] clause in cnf.Clauses)
            {
                cnf.Checkpoint();
                if (clause.Length == 2)
                {
                    add(Literal.Not(clause[0]), clause[1]);
                    add(Literal.Not(clause[1]), clause[0]);
                }
            }
        });

    /// <summary>Returns whether any variable was replaced.</summary>
    public static bool Merge(Problem problem)
    {
        Groups implied = FindImplications(problem.Cnf);
        int literals = 2 * problem.Cnf.Variables;
        int[] number = new int[literals];
        int[] low = new int[literals];
        int[] next = [.. implied.Start];
        var path = new IntList();
        var open = new IntList();
        bool hasMerged = false;
        for (int start = 2, count = 0; start < literals; start++)
        {
            path.Add(start);
            while (path.Count > 0 && (path.Count > 1 || low[start] != int.MaxValue))
            {
                problem.Cnf.Checkpoint();
                int literal = path[path.Count - 1];
                if (number[literal] == 0)
                {
                    number[literal] = low[literal] = ++count;
                    open.Add(literal);
                }

                // An edge stays current until its target has been visited, so that its result is taken on the way back.
                for (
                    ;
                    next[literal] < implied.Start[literal + 1] && number[implied.Items[next[literal]]] != 0;
                    next[literal]++
                )
                {
                    low[literal] = Math.Min(low[literal], low[implied.Items[next[literal]]]);
                }

                if (next[literal] < implied.Start[literal + 1])
                {
                    path.Add(implied.Items[next[literal]]);
                }
                else if (low[path.Pop()] == number[literal])
                {
                    hasMerged |= MergeComponent(problem, open, literal, low);
                }
            }

            path.Clear();
        }

        return hasMerged;
    }

    private static bool MergeComponent(Problem problem, IntList open, int first, int[] low)
    {
        int start = Array.LastIndexOf(open.Items, first, open.Count - 1);
        int end = open.Count;
        open.Count = start;
        int leader = first;
        for (int i = start; i < end; i++)
        {
            low[open[i]] = int.MaxValue;
            leader = Rank(problem, open[i]) < Rank(problem, leader) ? open[i] : leader;
        }

        for (int i = start; i < end; i++)
        {
            problem.IsContradictory |= open[i] == Literal.Not(leader);
            if (Literal.Variable(open[i]) != Literal.Variable(leader) && problem.IsOpen(Literal.Variable(open[i])))
            {
                problem.Replace(open[i], leader);
            }
        }

        return end - start > 1;
    }

    // A hidden variable that equals a visible one is as good as visible.
    private static long Rank(Problem problem, int literal) =>
        literal + (problem.Has(Literal.Variable(literal), Role.Hidden) ? 1L << 32 : 0);
}
