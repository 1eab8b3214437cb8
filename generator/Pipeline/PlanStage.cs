using Compiled.Basics;
using Compiled.Compiler;
using Compiled.Generator.Checks;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Emission;
using Compiled.Modelling.Theories;
using Compiled.Planning;
using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Plans.SolverParts;

namespace Compiled.Generator.Pipeline;

/// <summary>
/// Plans a model and checks it. This is the costly stage, and it runs only when its request has changed.
/// </summary>
internal static class PlanStage
{
    // Up to this many variables, Solve is written out, so that a program that only solves never opens the plan.
    private const int MostForFirstSolution = 256;

    // With a budget of 0, the checks get this one.
    private const int HastyChecks = 2;

    // Past this width, a class whose search has used up the default budget seldom fits in any other.
    private const int MostWidthWorthABudget = 48;

    public static PlanResult Run(PlanRequest request, Encodings encodings, CancellationToken cancellation)
    {
        try
        {
            return request.Model is null
                ? new PlanResult(request.HintName)
                : Plan(
                    request,
                    ModelFormat.Read(new ByteReader(request.Model.Content, 0, cancellation)),
                    encodings,
                    cancellation
                );
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            return new PlanResult(request.HintName) { Findings = [Finding.Of(fault)] };
        }
    }

    public static PlannerOptions OptionsFor(int budget, bool isFromFile, Encodings encodings) =>
        new PlannerOptions
        {
            UsesSolver = true,
            DefersSums = !isFromFile,
            MostChainRows = encodings.MostChainRows,
            Steps = encodings.Steps,
            MostWidthToAdvise =
                budget == TypeStage.MostBudget ? 0
                : isFromFile || budget < PlannerOptions.DefaultBudget ? int.MaxValue
                : MostWidthWorthABudget,
            Advice =
                $"raise the budget, as in [ConstraintModel(Budget = {Math.Min(TypeStage.MostBudget, 8 * budget)})]",
        }.Within(budget);

    private static Finding Describe(BudgetExceededException refusal, bool isFromFile) =>
        new(
            Problems.OverBudget,
            refusal.Message
                + " As it is, they are left to the solver. Solve, Possible, "
                + "Minimize and explanations stay exact, but take a solver's time. "
                + "Count, Probability and SampleUniformly throw unless a space's choices leave something that "
                + "fits, and until then Sample is approximate. "
                + "To accept that, and build sooner, write [ConstraintModel(Budget = 0)]."
        )
        {
            Rules = isFromFile ? [] : [.. refusal.Rules.Take(5)],
        };

    private static PlanResult Plan(
        PlanRequest request,
        ModelDefinition model,
        Encodings encodings,
        CancellationToken cancellation
    )
    {
        Planned planned = request.Model!.TakePlan()
            ?? Planner.Run(model, OptionsFor(request.Budget, request.IsFromFile, encodings), cancellation);
        var checks = new ModelChecks(model, request.Budget > 0 ? request.Budget : HastyChecks, cancellation);
        if (!planned.Plan.HasSolution)
        {
            return new PlanResult(request.HintName) { Findings = [checks.DescribeContradiction(request.IsFromFile)] };
        }

        var workspace = new Workspace(new Engine(planned.Plan));
        Propagator propagator = workspace.Propagate(cancellation);
        OnDemandPart[] solvers = planned.Plan.OnDemand;

        // In a solver part, the values that planning found dead have become constants.
        List<(int Variable, int Code)> dead = checks.FindDeadValues(literal =>
            planned.Plan.ImageOf(literal) is int image
            && (Array.Exists(solvers, part => part.Has(image)) || propagator.Admits(image))
        );
        checks.DropUnsurprising(dead, request.MayBeMissing);
        IEnumerable<Finding> left = planned.Refusals.Select(refusal => Describe(refusal, request.IsFromFile));
        return new PlanResult(request.HintName)
        {
            Plan = PlanFormat.Write(planned.Plan, cancellation),
            FirstSolution =
                model.Variables.Count <= MostForFirstSolution && solvers.Length == 0
                    ? workspace.Solve(cancellation)
                    : null,
            UsesSolver = solvers.Length > 0 || planned.Plan.IsHeavy,
            Description = PlanComment.Write(planned, cancellation),
            Findings = request.IsFromFile
                ? [.. left, .. checks.SummarizeDeadValues(dead)]
                : [.. left, .. checks.DescribeDeadValues(dead), .. checks.FindRedundantRules()],
        };
    }
}
