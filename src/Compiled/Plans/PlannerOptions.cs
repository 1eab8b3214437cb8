using Compiled.Basics.BitTables;
using Compiled.Simplifying;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Plans;

/// <summary>All the planner's settings.</summary>
internal sealed record PlannerOptions
{
    public const int DefaultBudget = 16;
    public const double DefaultChainRows = 1 << 28;

    /// <summary>How much search a megabyte of budget allows, in steps of a few nanoseconds.</summary>
    public const long WorkPerMegabyte = 40_000_000;

    /// <summary>The megabytes that the plan may take.</summary>
    public int Budget { get; init; } = DefaultBudget;

    /// <summary>
    /// Whether the budget also limits how long a search may take. Without that, only cancellation does.
    /// </summary>
    public bool LimitsWork { get; init; } = true;

    /// <summary>
    /// The bytes that the search's cache may take. With none, it keeps only what linear space allows.
    /// </summary>
    public long CacheBytes { get; init; } = 512L << 20;

    /// <summary>
    /// Whether the plan has to answer for each variable. A bare count needs only those with a weight.
    /// </summary>
    public bool KeepsVariables { get; init; } = true;

    /// <summary>Whether what does not fit is left to the solver, rather than refused.</summary>
    public bool UsesSolver { get; init; }

    /// <summary>Whether only the cheap plans are tried.</summary>
    public bool IsHasty { get; init; }

    /// <summary>Whether a search ends as soon as it looks hopeless.</summary>
    public bool GivesUpEarly { get; init; } = true;

    /// <summary>Whether a sum may be left for run time.</summary>
    public bool DefersSums { get; init; }

    /// <summary>A sum whose chain would have this many rows is left for run time, if it can be.</summary>
    public double MostChainRows { get; init; } = DefaultChainRows;

    /// <summary>Whether a component that suits a sweep is refused if no sweep fits.</summary>
    public bool NeedsSweeps { get; init; }

    /// <summary>The steps to take; null for the planner's own list.</summary>
    public PlannerSteps? Steps { get; init; }

    /// <summary>The limits on rewriting a component's clauses.</summary>
    public RewriteLimits Rewrites { get; init; } = new();

    /// <summary>A search lists the solutions of a piece with up to this many variables in one word.</summary>
    public int MostInLeaf { get; init; } = Word.Width;

    /// <summary>What to tell the user to do about a model that is over the budget.</summary>
    public string Advice { get; init; } = "raise the budget";

    /// <summary>The advice is not given where tables would be wider than this.</summary>
    public int MostWidthToAdvise { get; init; } = int.MaxValue;

    /// <summary>Is told what the planner is doing now.</summary>
    public Action<string>? Progress { get; init; }

    public long BudgetBytes => (long)Budget << 20;

    /// <summary>These options with a user's budget, of which 0 leaves all that is not cheap to the solver.</summary>
    public PlannerOptions Within(int budget) =>
        budget > 0 ? this with { Budget = budget } : this with { UsesSolver = true, IsHasty = true };
}
