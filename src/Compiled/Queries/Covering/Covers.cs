using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.Combining;

namespace Compiled.Queries.Covering;

/// <summary>Builds a covering array: greedy rows first, and then a search that removes some.</summary>
internal static class Covers
{
    /// <summary>The codes of the rows that complete the <paramref name="given"/> ones to a cover.</summary>
    public static List<int[]> Build(
        Engine engine,
        Restriction[] choices,
        CoverRequest request,
        int[][] given,
        CancellationToken cancellation
    )
    {
        Restriction[] positive =
        [
            .. engine.Model.Hints.Negatives.Select(negative =>
            {
                var variable = new VariableImage(engine.Plan, negative.Variable);
                return new Restriction(
                    variable,
                    NumberSet.Of(negative.Codes.Select(code => (BigInteger)code)).GapsWithin(0, variable.Size - 1)
                );
            }),
        ];

        // A negative value hides the others of its row, so those get rows without any first.
        List<int[]> rows =
            positive.Length == 0
                ? []
                : Complete(
                    engine,
                    [.. choices, .. positive],
                    request,
                    Array.FindAll(given, row =>
                        Array.TrueForAll(positive, choice => choice.Codes.Contains(row[choice.Variable.Index]))
                    ),
                    cancellation
                );
        rows.AddRange(Complete(engine, choices, request, [.. given, .. rows], cancellation));
        return rows;
    }

    /// <summary>The goals of a cover at a strength, with those that a model's file adds or takes away.</summary>
    /// <param name="hints">What the file says.</param>
    /// <param name="main">The dimensions to combine.</param>
    /// <param name="strength">How many of them a combination has.</param>
    /// <param name="dimensionOf">The dimension of a variable, if it is among those, or else -1.</param>
    public static IEnumerable<Goal> GoalsOf(CoverHints hints, int[] main, int strength, Func<int, int> dimensionOf)
    {
        Goal[] groups =
        [
            .. hints.Groups.Select(group => new Goal(
                [.. group.Variables.Select(dimensionOf).Where(at => at >= 0)],
                group.Strength
            )),
        ];
        Goal[] weaker = Array.FindAll(groups, group => group.Strength < Math.Min(strength, group.Members.Length));
        IEnumerable<Goal> stronger =
            from own in hints.Strengths
            let dimension = dimensionOf(own.Variable)
            where own.Strength > strength && dimension >= 0
            select new Goal(main, own.Strength)
            {
                Filter = members => members.Contains(dimension) || members.Length < own.Strength,
            };
        var all = new Goal(main, strength)
        {
            Filter =
                weaker.Length == 0
                    ? null
                    : members =>
                        Array.TrueForAll(weaker, group => members.Count(group.Members.Contains) <= group.Strength),
        };
        return [all, .. stronger, .. groups.Where(group => group.Strength > strength || weaker.Length > 0)];
    }

    private static List<int[]> Complete(
        Engine engine,
        Restriction[] choices,
        CoverRequest request,
        int[][] given,
        CancellationToken cancellation
    )
    {
        List<int[]> rows = [];

        // What a solver has learnt would change the rows.
        Workspace workspace = engine.Plan.OnDemand.Length == 0 ? engine.Workspaces.Rent() : new Workspace(engine);
        if (workspace.Propagate(cancellation).MoveTo(choices, choices.Length))
        {
            var columns = new Columns(engine, workspace, choices, request, cancellation);
            foreach (Goal goal in columns.Goals)
            {
                rows.AddRange(new GreedyRows(columns, goal, request.MostBytes).Complete([.. given, .. rows]));
            }

            // With no variable left open, one row has the only combination there is.
            rows =
                rows.Count + given.Length == 0
                    ? [columns.Solve()]
                    : RowRemoval.Run(columns, given, rows, request.Effort);
        }

        workspace.Return();
        return rows;
    }
}
