using Compiled.Solving;

namespace Compiled.Tool.Running;

/// <summary>Says why a job's model has no solution.</summary>
internal static class Reasons
{
    public static UsageException NoSolution(Job job) =>
        new(
            "There is no solution. "
                + (
                    Explain(job, RuleSolver.BriefConflicts)
                    ?? "A minimal reason takes long to find; the explain command looks for one."
                )
        );

    /// <summary>
    /// A minimal conflict among the assumptions and the rules, in words; null if there is a solution, or if a question
    /// took too many conflicts.
    /// </summary>
    public static string? Explain(Job job, long mostConflicts = long.MaxValue)
    {
        var solver = new RuleSolver(job.Model.Theory) { MaxConflicts = mostConflicts };
        if (
            job.Work("explaining", _ => solver.FindConflict([], except: -1, job.Cancellation)) is not { } conflict
            || solver.HasGivenUp
        )
        {
            return null;
        }

        string[] choices =
        [
            .. conflict
                .Where(rule => rule >= job.Input.FirstAssumption)
                .Select(rule => job.Model.Theory.Rules[rule].Name),
        ];
        return Explanation.Describe(
            choices,
            job.Model.DescribeRules(conflict.Where(rule => rule < job.Input.FirstAssumption)),
            null
        );
    }
}
