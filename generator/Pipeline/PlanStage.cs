using Compiled.Compiler;
using Compiled.Generator.Checks;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Emission;
using Compiled.Models;
using Compiled.Parts;
using Compiled.Planning;
using Compiled.Queries;
using Compiled.Storage;

namespace Compiled.Generator.Pipeline;

/// <summary>
/// Plans a model and checks it. This is the costly stage, and it runs only when its request has changed.
/// </summary>
internal static class PlanStage
{
    // Up to this many variables, Solve is written out, so that a program that only solves never opens the plan.
    private const int MostForFirstSolution = 256;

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
        catch (BudgetExceededException over)
        {
            return new PlanResult(request.HintName)
            {
                Findings =
                [
                    new Finding(Problems.OverBudget, over.Message)
                    {
                        Rules = request.IsFromFile ? [] : [.. over.Rules.Take(5)],
                    },
                ],
            };
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            return new PlanResult(request.HintName) { Findings = [Finding.Of(fault)] };
        }
    }

    public static PlannerOptions OptionsFor(int budget, bool isFromFile, Encodings encodings) =>
        new()
        {
            Budget = budget,
            DefersSums = !isFromFile,
            MostChainRows = encodings.MostChainRows,
            MostWidthToAdvise =
                budget == TypeStage.MostBudget ? 0
                : isFromFile || budget < PlannerOptions.DefaultBudget ? int.MaxValue
                : MostWidthWorthABudget,
            Advice =
                $"raise the budget, as in [ConstraintModel(Budget = {Math.Min(TypeStage.MostBudget, 8 * budget)})]",
        };

    private static PlanResult Plan(
        PlanRequest request,
        ModelDefinition model,
        Encodings encodings,
        CancellationToken cancellation
    )
    {
        Planned planned = EncodingTrial.TakePlan(request.Model!)
            ?? Planner.Run(model, OptionsFor(request.Budget, request.IsFromFile, encodings), cancellation);
        var checks = new ModelChecks(model, request.Budget, cancellation);
        if (!planned.Plan.HasSolution)
        {
            return new PlanResult(request.HintName) { Findings = [checks.DescribeContradiction(request.IsFromFile)] };
        }

        var workspace = new Workspace(new Engine(planned.Plan));
        List<(int Variable, int Code)> dead = checks.FindDeadValues(literal =>
            workspace.Propagator.Admits(planned.Plan.ImageOf(literal))
        );
        return new PlanResult(request.HintName)
        {
            Plan = PlanFormat.Write(planned.Plan, cancellation),
            FirstSolution = model.Variables.Count <= MostForFirstSolution ? workspace.Solve() : null,
            Description = PlanComment.Write(planned, cancellation),
            Findings = request.IsFromFile
                ? [.. checks.SummarizeDeadValues(dead)]
                : [.. checks.DescribeDeadValues(dead), .. checks.FindRedundantRules()],
        };
    }
}
