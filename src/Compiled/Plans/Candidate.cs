using Compiled.Modelling.Theories;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Plans;

/// <summary>A plan that fits, but that a later kind may beat.</summary>
/// <param name="Work">About how long it takes, in a search's steps.</param>
/// <param name="Build">Builds it; null if there is no solution.</param>
internal sealed record Offer(long Work, Func<ComponentPlan?> Build);

/// <summary>A component that is to be planned, with what the kinds of plan share about it.</summary>
/// <param name="component">The component.</param>
/// <param name="decomposition">Finds the cheapest way to take it apart.</param>
/// <param name="options">The planner's settings.</param>
/// <param name="allowance">What is left of the budget.</param>
internal sealed class Candidate(
    Component component,
    Lazy<Decomposition?> decomposition,
    PlannerOptions options,
    Allowance allowance
)
{
    public Component Component => component;

    public PlannerOptions Options => options;

    public Allowance Allowance => allowance;

    public CancellationToken Cancellation => component.Cnf.Cancellation;

    public Decomposition? Decomposition => decomposition.Value;

    /// <summary>Orders of all the problem's variables that keep related bits side by side, each as their ranks.</summary>
    public Func<int[]>[] Rankings { get; init; } = [];

    /// <summary>The plan to take if no kind finds a better one.</summary>
    public Offer? Offer { get; private set; }

    /// <summary>Why the kinds so far were passed over, for the plan's summary.</summary>
    public string Obstacle { get; private set; } = "its tables would be too wide";

    /// <summary>The variables, in bits, of the widest table that it would need.</summary>
    public int Width => Decomposition?.Elimination.Width ?? component.Size;

    /// <summary>The variables of that table.</summary>
    public IEnumerable<int> Knot =>
        Enumerable
            .Range(1, component.Size)
            .Where(variable =>
                Decomposition is not { Elimination: var order }
                || (
                    Decomposition.Encoding.ImageOf(Literal.Of(variable)).Cell is int cell
                    && (cell == order.Widest || order.Separators[order.Widest].Contains(cell))
                )
            );

    /// <summary>Leaves it to the later kinds, with a plan to fall back on if there is one.</summary>
    public bool Pass(string obstacle, Offer? offer)
    {
        (Obstacle, Offer) = (obstacle, offer);
        return false;
    }
}
