using Compiled.Basics;
using Compiled.Compiler;

namespace Compiled.Plans.Combining;

/// <summary>A plan with its tables unfolded into a graph, for the work that is quicker on one or needs one.</summary>
/// <param name="plan">The plan.</param>
/// <param name="mostUnfolded">How many items its tables may unfold to for a sum of products, beside one for each byte.</param>
internal sealed class PlanForms(Plan plan, long mostUnfolded = PlanForms.MostUnfolded)
{
    private const long MostUnfolded = 1 << 21;

    // Where only a graph will do, it may take this many items for each megabyte of the budget.
    private const long MostFlatForMegabyte = 1 << 21;

    // Tables with fewer words than this are quick to propagate, however empty they are.
    private const int MostWordsOfQuickTables = 1 << 11;

    private Plan? _forSums;
    private Plan? _flat;

    public Plan Plan => plan;

    /// <summary>The form for sums of products. A graph skips the forbidden rows, which are most of a wide table.</summary>
    public Plan ForSums(CancellationToken cancellation) =>
        _forSums
        ?? Once.Publish(ref _forSums, plan.TryUnfold(mostUnfolded + (8 * plan.TableWords), cancellation) ?? plan);

    /// <summary>The form for clicks. One costs a table all its words, and a graph only the arcs that it cuts.</summary>
    public Plan ForClicks(CancellationToken cancellation) =>
        (
            plan.TableWords > MostWordsOfQuickTables && plan.OnDemand.Length == 0
                ? plan.TryUnfold(4 * plan.TableWords, cancellation)
                : null
        ) ?? plan;

    /// <summary>The form with no tables.</summary>
    /// <exception cref="BudgetExceededException">They are too dense for that.</exception>
    public Plan Flat(CancellationToken cancellation) =>
        _flat
        ?? Once.Publish(
            ref _flat,
            ForSums(cancellation)
                .TryUnfold(MostFlatForMegabyte * Math.Max(plan.Budget, PlannerOptions.DefaultBudget), cancellation)
                ?? throw new BudgetExceededException(
                    "A range of a wide number takes the plan as a graph, and its tables are too dense for that. "
                        + "Choose one value, or raise the model's budget."
                )
        );
}
