using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Solving;

namespace Compiled.Queries;

/// <summary>Some choices, and the indices of some rules, that cannot hold together.</summary>
internal sealed record Conflict(Restriction[] Choices, List<int> Rules);

/// <summary>Finds minimal conflicts: the choices with the plan, and then the rules with the solver.</summary>
internal static class Conflicts
{
    /// <summary>
    /// A minimal set of the candidates, as ascending indices, that has no solution together with the given choices.
    /// Null if all of them together have one.
    /// </summary>
    public static List<int>? AmongChoices(
        Propagator propagator,
        Restriction[] given,
        Restriction[] candidates,
        CancellationToken cancellation
    )
    {
        // Whichever choice is the first to fail is needed, and none after it is.
        List<int> needed = [];
        for (int end = candidates.Length; ; end = needed[^1])
        {
            cancellation.ThrowIfCancellationRequested();
            Restriction[] order = [.. given, .. needed.Select(index => candidates[index]), .. candidates.Take(end)];
            if (propagator.MoveTo(order, order.Length))
            {
                return null;
            }

            propagator.BackOut(order);
            int failed = propagator.Depth - given.Length - needed.Count;
            bool isFound = failed < 0 || !propagator.HasSolution;
            if (!isFound)
            {
                needed.Add(failed);
            }

            if (isFound || failed == 0)
            {
                needed.Reverse();
                return needed;
            }
        }
    }

    /// <summary>
    /// Why the choices have no solution together with the given ones; null if they have, or if the solver meets too
    /// many conflicts.
    /// </summary>
    public static Conflict? Find(
        Engine engine,
        Restriction[] given,
        Restriction[] choices,
        long mostConflicts,
        CancellationToken cancellation
    )
    {
        Workspace workspace = engine.Workspaces.Rent();
        Conflict? conflict = null;
        if (AmongChoices(workspace.Propagate(cancellation), given, choices, cancellation) is { } indices)
        {
            Restriction[] needed = [.. indices.Select(index => choices[index])];
            int[] literals = [.. given.Concat(needed).SelectMany(choice => choice.RequiredInTheory)];
            int[][] clauses = [.. given.Concat(needed).SelectMany(choice => choice.ClausesInTheory)];
            RuleSolver solver = workspace.RuleSolver(cancellation);
            solver.MaxConflicts = mostConflicts;
            List<int>? rules = solver.FindConflict(literals, clauses, except: -1, cancellation);
            conflict = solver.HasGivenUp
                ? null
                : new Conflict(
                    needed,
                    rules
                        ?? throw new InvalidOperationException(
                            "The plan and its rules disagree. This is a fault in Compiled."
                        )
                );
        }

        workspace.Return();
        return conflict;
    }
}
