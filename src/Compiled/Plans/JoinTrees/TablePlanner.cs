using Compiled.Basics;
using Compiled.Plans.Graphs;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Plans.JoinTrees;

/// <summary>Gives a component tables if they are cheap, and otherwise offers them if they fit.</summary>
internal static class TablePlanner
{
    /// <summary>The runtime numbers a table's rows with an int.</summary>
    public const int MostWidth = 30;

    // Tables with no more rows than this, and a share for each variable, are taken without a look at the alternative.
    private const double CheapRows = 1 << 19;
    private const double CheapRowsPerVariable = 1 << 9;

    // Tables may pass the budget up to this many rows while they are built, since they can turn out to be nearly empty.
    private const double MostSparseRows = 1L << 31;
    private const double MostHastyRows = 1 << 26;

    public static bool TryPlan(Candidate candidate)
    {
        if (candidate.Decomposition?.Elimination is not { Width: <= MostWidth } order)
        {
            return false;
        }

        // Tables over many-valued cells are mostly empty, so those are built to see how many rows they really allow.
        (PlannerOptions options, Allowance allowance) = (candidate.Options, candidate.Allowance);
        double cheap = CheapRows + (CheapRowsPerVariable * candidate.Component.Size);
        double sparse = options.IsHasty ? MostHastyRows : Math.Min(MostSparseRows, 128.0 * options.BudgetBytes);
        TablePlan? built = null;
        if (order.Cost <= (candidate.Component.Cnf.Groups.Count > 0 ? sparse : 8 * cheap))
        {
            built = Build(candidate);
            if (
                built is null
                    ? allowance.TryTake(null)
                    : built.AllowedRows <= cheap && allowance.TryTake(Compact(built, allowance))
            )
            {
                return true;
            }
        }

        bool fits = !options.IsHasty && order.Cost / 8 <= allowance.BytesLeft;
        return candidate.Pass(
            $"its tables would take {Wording.Size(order.Cost / 8)}, and a search was cheaper",
            fits
                ? new Offer(4 * (built?.AllowedRows ?? (long)order.Cost), () => Costly(built ?? Build(candidate)))
                : null
        );
    }

    private static TablePlan? Costly(TablePlan? tables) =>
        tables is null ? null : tables with { Reason = "a search would cost more than its tables" };

    private static TablePlan? Build(Candidate candidate)
    {
        Decomposition decomposition = candidate.Decomposition!;
        string rewrites = decomposition.Rewrites.Length > 0 ? $" ({decomposition.Rewrites})" : "";
        return JoinTreeBuilder.Build(candidate.Component, decomposition, candidate.Cancellation) is { } tables
            ? tables with
            {
                Width = candidate.Width,
                Reason = "its tables are small" + rewrites,
            }
            : null;
    }

    // Large tables that are nearly empty, such as a budget's, are stored as the graph that they unfold to.
    private static ComponentPlan Compact(TablePlan tables, Allowance allowance)
    {
        if (tables.Bytes <= Math.Min(1 << 20, allowance.BytesLeft))
        {
            return tables;
        }

        var graph = new GraphPlan(tables.Component, tables.Cells, tables.Images, tables.ToGraph())
        {
            Width = tables.Width,
            Reason = $"its tables would take {Wording.Size(tables.Bytes)} and be nearly empty",
        };
        return 8 * graph.Bytes < tables.Bytes ? graph : tables;
    }
}
