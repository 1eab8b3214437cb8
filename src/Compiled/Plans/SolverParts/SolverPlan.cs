using Compiled.Modelling.Theories;
using Compiled.Planning;
using Compiled.Plans.Combining;
using Compiled.Plans.SolverParts.Building;
using Compiled.Simplifying.Decomposing;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts;

/// <summary>The solver parts of one engine's plan.</summary>
/// <param name="engine">The engine.</param>
/// <param name="unchosen">Each part under no choice.</param>
internal sealed class SolverPlan(Engine engine, PartQueries[] unchosen) : ISolving
{
    /// <summary>Makes an engine answer for its solver parts, if it has any.</summary>
    public static void Attach(Engine engine)
    {
        PartQueries[] parts =
        [
            .. engine.Plan.Solvers.Select(
                (_, index) => new PartQueries(new PartTools(new LoadedPart(engine.Plan, index)), [])
            ),
        ];
        engine.Solving = parts.Length > 0 ? new SolverPlan(engine, parts) : null;
    }

    /// <summary>
    /// The engine of a model with some derived variables, planned in haste and with the solver to fall back on.
    /// </summary>
    public static Engine PlanHastily(
        ModelDefinition model,
        int budget,
        Derivation[] derived,
        CancellationToken cancellation
    )
    {
        var options = new PlannerOptions { Budget = Math.Max(budget, PlannerOptions.DefaultBudget), DefersSums = true };
        Plan plan = Planner.Run(model, options.Within(0), cancellation).Plan;
        var engine = new Engine(plan) { Extension = new Extension(plan, derived, sharesCells: false) };
        Attach(engine);
        return engine;
    }

    public ISolving For(Engine other) => new SolverPlan(other, unchosen);

    public SolverState Start() => new SolverLevels(Array.ConvertAll(unchosen, part => new Witnesses(part.Loaded).Root));

    public RuleSolver NewRuleSolver(CancellationToken cancellation) =>
        new(engine.Model.Theory, cancellation)
        {
            FindAssignments = clauses => PairRelations.FindAssignments(engine.Model, clauses),
        };

    public IMeasures Measure(Restriction[] choices, CancellationToken cancellation) =>
        new SolverMeasures(
            engine,
            choices,
            [.. unchosen.Select((all, index) => all.With(Array.FindAll(choices, choice => choice.Part == index)))],
            new Measures(engine, Array.FindAll(choices, choice => choice.Part < 0), cancellation)
        );
}
