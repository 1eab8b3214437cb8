using Compiled.Propagation;

namespace Compiled.Queries;

/// <summary>Finds minimal conflicts: the choices with the plan, and then the rules with the solver.</summary>
internal static class Conflicts
{
    /// <summary>
    /// A minimal set of the candidates, as ascending indices, that has no solution together with the given choices.
    /// Null if all of them together have one.
    /// </summary>
    public static List<int>? AmongChoices(Propagator propagator, Choice[] given, Choice[] candidates, CancellationToken cancellation)
    {
        // Whichever choice is the first to fail is needed, and none after it is.
        List<int> needed = [];
        for (int end = candidates.Length; ; end = needed[^1])
        {
            cancellation.ThrowIfCancellationRequested();
            Choice[] order = [.. given, .. needed.Select(index => candidates[index]), .. candidates.Take(end)];
            if (propagator.MoveTo(order, order.Length))
            {
                return null;
            }

            int failed = propagator.Depth - given.Length - needed.Count;
            if (failed < 0 || !propagator.Admits(Rules.Literal.True))
            {
                needed.Reverse();
                return needed;
            }

            needed.Add(failed);
        }
    }

    /// <summary>Explains why the user's choices have no solution together with the given ones; null if they have.</summary>
    public static Explanation<T>? Explain<T>(
        Engine engine, Choice[] given, Choice<T>[] choices, string? conclusion, CancellationToken cancellation)
    {
        Workspace workspace = engine.Workspaces.Rent();
        Explanation<T>? explanation = null;
        if (AmongChoices(workspace.Propagator, given, choices, cancellation) is { } needed)
        {
            Choice<T>[] conflict = [.. needed.Select(index => choices[index])];
            int[] literals = [.. given.Concat(conflict).SelectMany(choice => choice.RequiredInTheory)];
            List<int> rules = workspace.RuleSolver.FindConflict(literals, except: -1, cancellation)
                ?? throw new InvalidOperationException("The plan and its rules disagree. This is a fault in Compiled.");
            explanation = new Explanation<T>(conflict, engine.Model.DescribeRules(rules), conclusion);
        }

        engine.Workspaces.Return(workspace);
        return explanation;
    }
}
