using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Planning;
using Compiled.Plans;

namespace Compiled.Compiler.Building;

/// <summary>Plans a builder's model as the build plans a class: what does not fit is left to the solver.</summary>
internal static class DraftPlanner
{
    public const int DefaultBudget = 64;

    public static Planned Run(Draft draft, Statements statements, int budget, CancellationToken cancellation)
    {
        PlannerOptions options = new PlannerOptions
        {
            UsesSolver = true,
            DefersSums = true,
            Advice = "give Build a larger budget",
        }.Within(budget);
        int mostListed = draft.Model.Variables.Exists(variable => variable.IsHidden)
            ? Declaration.MostListedWithHidden
            : Declaration.MostListed;
        Planned inBits = Planner.Run(Encode(mostListed), options, cancellation);
        if (
            inBits.Refusals.Count == 0
            || !inBits
                .Plan.Model.Variables.Skip(draft.Start.Model.Variables.Count)
                .Any(variable => variable.Wide?.Patterns.Count <= Declaration.MostListedWithHidden)
        )
        {
            return inBits;
        }

        // Bits nearly always win, but not for a tangle of arithmetic on a few small ranges.
        try
        {
            return Planner.Run(
                Encode(Declaration.MostListedWithHidden),
                options with
                {
                    UsesSolver = false,
                },
                cancellation
            );
        }
        catch (Exception limit) when (limit is BudgetExceededException or NotSupportedException)
        {
            return inBits;
        }

        ModelDefinition Encode(int most) => DeepStack.Run(() => statements.Encode(most, cancellation));
    }

    public static string Describe(BudgetExceededException refusal) =>
        refusal.Message
        + " As it is, they are left to the solver: Count, Probability and SampleUniformly throw unless a space's choices leave "
        + "something that fits. To accept that, and build sooner, give a budget of 0.";
}
