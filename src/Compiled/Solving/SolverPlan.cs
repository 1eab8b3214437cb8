using Compiled.Models;
using Compiled.Propagation;
using Compiled.Queries;
using Compiled.Remainders;

namespace Compiled.Solving;

/// <summary>The solver parts of one engine's plan.</summary>
internal sealed class SolverPlan(Engine engine) : ISolving
{
    private readonly LoadedPart[] _parts =
    [
        .. engine.Plan.Solvers.Select((_, index) => new LoadedPart(engine.Plan, index)),
    ];

    private PartQueries[] Unchosen =>
        field ??= Array.ConvertAll(_parts, part => new PartQueries(new PartTools(part), []));

    /// <summary>Makes an engine answer for its solver parts, if it has any.</summary>
    public static void Attach(Engine engine) =>
        engine.Solving = engine.Plan.Solvers.Length > 0 ? new SolverPlan(engine) : null;

    public SolverState Start() => new SolverLevels(Array.ConvertAll(_parts, part => new Witnesses(part).Root));

    public RuleSolver NewRuleSolver() =>
        new(engine.Model.Theory) { FindAssignments = clauses => PairRelations.FindAssignments(engine.Model, clauses) };

    public IMeasures Measure(Restriction[] choices) =>
        new SolverMeasures(
            engine,
            choices,
            [.. Unchosen.Select((all, index) => all.With(Array.FindAll(choices, choice => choice.Part == index)))]
        );
}
