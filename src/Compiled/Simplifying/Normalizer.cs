using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Solving;

namespace Compiled.Simplifying;

/// <summary>
/// Unit propagation and equivalent literals, until neither finds more. Afterwards every clause is sorted, distinct, and
/// has two or more literals, all of different open variables.
/// </summary>
internal static class Normalizer
{
    public static void Run(Problem problem, CancellationToken cancellation)
    {
        do
        {
            cancellation.ThrowIfCancellationRequested();
            RewriteGroups(problem);
        } while (!problem.IsContradictory && Simplify(problem));

        HashSet<int[]> seen = new(SequenceComparer.Instance);
        problem.Cnf.Clauses.RemoveAll(clause =>
        {
            problem.Cnf.Checkpoint();
            return !seen.Add(clause);
        });
    }

    // Returns whether another round may find more.
    private static bool Simplify(Problem problem)
    {
        bool hasUnit = RewriteClauses(problem);
        return hasUnit ? PropagateUnits(problem) : Equivalences.Merge(problem);
    }

    // Returns whether some clause has fewer than two literals.
    private static bool RewriteClauses(Problem problem)
    {
        List<int[]> clauses = problem.Cnf.Clauses;
        var literals = new IntList();
        int kept = 0;
        bool hasUnit = false;
        for (int index = 0; index < clauses.Count; index++)
        {
            if (Rewrite(problem, clauses[index], literals) is { } clause)
            {
                clauses[kept++] = clause;
                hasUnit |= clause.Length < 2;
            }
        }

        clauses.RemoveRange(kept, clauses.Count - kept);
        return hasUnit;
    }

    // Null if the clause always holds.
    private static int[]? Rewrite(Problem problem, int[] clause, IntList literals)
    {
        problem.Cnf.Checkpoint();
        literals.Clear();
        bool isTidy = true;
        int previous = Literal.False;
        foreach (int literal in clause)
        {
            int image = problem.Resolve(literal);
            isTidy &= image == literal && image > (previous | 1);
            literals.Add(previous = image);
        }

        if (isTidy)
        {
            return clause;
        }

        Array.Sort(literals.Items, 0, literals.Count);
        int kept = 0;
        previous = Literal.False;
        for (int i = 0; i < literals.Count; i++)
        {
            if (literals[i] == Literal.Not(previous))
            {
                return null;
            }

            if (literals[i] != previous)
            {
                previous = literals[kept++] = literals[i];
            }
        }

        literals.Count = kept;
        return literals.ToArray();
    }

    // A group that is tiny, or has a constant or a variable twice, says something that clauses say better.
    private static void RewriteGroups(Problem problem)
    {
        int[][] groups = [.. problem.Cnf.Groups];
        problem.Cnf.Groups.Clear();
        foreach (int[] group in groups)
        {
            problem.Cnf.Checkpoint();
            List<int> literals =
            [
                .. group.Select(problem.Resolve).Where(literal => literal != Literal.False).OrderBy(literal => literal),
            ];
            int certain = literals.Count > 0 && literals[0] == Literal.True ? 0 : -1;
            int taken = 1;
            for (int i = literals.Count - 1; i > 0 && certain < 0; i--)
            {
                (certain, taken) = literals[i] == Literal.Not(literals[i - 1]) ? (i - 1, 2) : (certain, taken);
            }

            if (certain >= 0)
            {
                literals.RemoveRange(certain, taken);
                literals.ForEach(literal => problem.Cnf.Clauses.Add([Literal.Not(literal)]));
                continue;
            }

            for (int i = literals.Count - 1; i > 0; i--)
            {
                if (literals[i] == literals[i - 1])
                {
                    problem.Cnf.Clauses.Add([Literal.Not(literals[i])]);
                    literals.RemoveAt(i);
                }
            }

            if (literals.Count > 2)
            {
                problem.Cnf.Groups.Add([.. literals]);
            }
            else
            {
                problem.Cnf.SpellOut([.. literals]);
            }
        }
    }

    private static bool PropagateUnits(Problem problem)
    {
        Cnf cnf = problem.Cnf;
        var trail = new Trail(cnf.Variables);
        foreach (int[] clause in cnf.Clauses)
        {
            cnf.Checkpoint();
            trail.Add(clause);
        }

        var groupsOf = new Groups(2 * cnf.Variables, add =>
        {
            for (int group = 0; group < cnf.Groups.Count; group++)
            {
                Array.ForEach(cnf.Groups[group], literal => add(literal, group));
            }
        });
        for (int at = 1; at < trail.Assigned.Count && !trail.IsRefuted; at++)
        {
            int literal = trail.Assigned[at];
            problem.Replace(literal, Literal.True);
            foreach (int group in groupsOf[literal])
            {
                foreach (int other in cnf.Groups[group].Where(other => other != literal))
                {
                    trail.Add([Literal.Not(other)]);
                }
            }
        }

        problem.IsContradictory = trail.IsRefuted;
        return true;
    }
}
