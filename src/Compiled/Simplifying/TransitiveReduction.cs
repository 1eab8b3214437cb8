using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Simplifying;

/// <summary>
/// Removes each implication that follows from a chain of others. Models that are exported from a tool often list them
/// all, which makes the graph of the variables far denser than the model is.
/// </summary>
internal static class TransitiveReduction
{
    /// <summary>Takes a normalized problem, whose implications have no cycle.</summary>
    public static void Run(Problem problem, long effort)
    {
        Groups implied = Equivalences.FindImplications(problem.Cnf);
        int[] reachedFrom = new int[2 * problem.Cnf.Variables];
        var pending = new IntList();
        List<int[]> kept = problem.Cnf.Clauses.FindAll(clause => clause.Length != 2);
        for (int literal = 2; literal < reachedFrom.Length; literal++)
        {
            problem.Cnf.Checkpoint();
            if (implied.Count(literal) > 1 && effort > 0)
            {
                pending.AddRange(implied.Items, implied.Start[literal], implied.Count(literal));
                effort -= MarkBeyond(implied, pending, reachedFrom, literal);
            }

            foreach (int next in implied[literal])
            {
                if (Literal.Not(literal) < next && reachedFrom[next] != literal)
                {
                    kept.Add([Literal.Not(literal), next]);
                }
            }
        }

        problem.Cnf.Clauses.Clear();
        problem.Cnf.Clauses.AddRange(kept);
    }

    // Marks all that the pending literals imply in one step or more, and returns the steps taken.
    private static long MarkBeyond(Groups implied, IntList pending, int[] reachedFrom, int mark)
    {
        long steps = 0;
        while (pending.Count > 0)
        {
            foreach (int next in implied[pending.Pop()])
            {
                steps++;
                if (reachedFrom[next] != mark)
                {
                    reachedFrom[next] = mark;
                    pending.Add(next);
                }
            }
        }

        return steps;
    }
}
