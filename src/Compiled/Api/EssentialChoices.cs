using Compiled.Conditions;
using Compiled.Plans;

namespace Compiled;

/// <summary>
/// Leaves out the bounds on a sum that a tighter one implies. A slider makes a bound at each step, and a plan that had
/// them all would grow with every one.
/// </summary>
internal static class EssentialChoices
{
    /// <summary>Those of some choices that say all that they do, in their order.</summary>
    public static Restriction[] Of(Restriction[] choices)
    {
        if (choices.Count(choice => choice.IsDerived) <= 1)
        {
            return choices;
        }

        Dictionary<string, (Restriction Choice, Comparison Bound)> tightest = new(StringComparer.Ordinal);
        foreach (Restriction choice in choices)
        {
            if (
                BoundOf(choice) is { Side: { } side } bound
                && !(
                    tightest.TryGetValue(side, out (Restriction Choice, Comparison Bound) known)
                    && known.Bound.IsAsTightAs(bound)
                )
            )
            {
                tightest[side] = (choice, bound);
            }
        }

        HashSet<Restriction> kept = [.. tightest.Values.Select(entry => entry.Choice)];
        return Array.FindAll(choices, choice => BoundOf(choice)?.Side is null || kept.Contains(choice));
    }

    private static Comparison? BoundOf(Restriction choice) =>
        choice.IsDerived ? ((Choice)choice.Source!).Condition as Comparison : null;
}
