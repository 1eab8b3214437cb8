using Compiled.Basics;
using Compiled.Compiler;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Plans.SolverParts;
using Compiled.Plans.Sums;

namespace Compiled.Conditions.Extending;

/// <summary>
/// Gives a plan derived variables, which every query then takes like the model's own. They are worked into the plan's
/// graph where that stays small. Otherwise the model is planned again with them, in haste and with the solver to fall
/// back on.
/// </summary>
internal sealed class Extender(Engine engine) : IExtending
{
    private const int MostKept = 8;

    private readonly Recent<Engine> _engines = new(MostKept);
    private readonly Grafting _grafting = new(engine);

    /// <summary>Whether to plan again without trying the graph.</summary>
    public bool AlwaysPlans { get; init; }

    public Engine Extend(IEnumerable<Derivation> derivations, CancellationToken cancellation)
    {
        Derivation[] derived =
        [
            .. derivations.GroupBy(derivation => derivation.Key, StringComparer.Ordinal).Select(same => same.First()),
        ];
        return _engines.GetOrAdd(string.Join("\n", derived.Select(derivation => derivation.Key)), () =>
        {
            foreach (Derivation derivation in derived)
            {
                cancellation.ThrowIfCancellationRequested();
                _ = derivation.Formula;
            }

            ModelDefinition model = Extend(engine.Model, engine.Plan.Images.Length, derived);
            return (
                AlwaysPlans || !engine.Plan.HasSolution || engine.Unfold(cancellation).DenseTrees is not null
                    ? null
                    : TryGraft(model, derived, cancellation)
            ) ?? SolverPlan.PlanHastily(model, engine.Plan.Budget, derived, cancellation);
        });
    }

    // The derived variables follow the theory's own, and their helpers follow them.
    private static ModelDefinition Extend(ModelDefinition model, int variables, Derivation[] derived)
    {
        ModelDefinition extended = model.WithTheory(() =>
        {
            Theory theory = model.Theory.Copy();
            theory.Variables += derived.Length;
            Dictionary<Formula, int> known = [];
            for (int at = 0; at < derived.Length; at++)
            {
                (int own, int defined) = (Literal.Of(variables + at), derived[at].Formula.Define(theory, known));
                theory.AddClause([Literal.Not(own), defined]);
                theory.AddClause([own, Literal.Not(defined)]);
            }

            return theory;
        });
        extended.Variables.AddRange(
            derived.Select(
                (_, at) =>
                    new ModelVariable(
                        "a condition",
                        ModelDefinition.BooleanDomain,
                        [Literal.Of(variables + at, false), Literal.Of(variables + at)]
                    )
            )
        );
        return extended;
    }

    private Engine? TryGraft(ModelDefinition model, Derivation[] derived, CancellationToken cancellation)
    {
        try
        {
            (Plan plan, SumDiagram[]? sums) = _grafting.Graft(model, derived, cancellation);
            var extended = new Engine(plan, plan.Search, sums)
            {
                Extension = new Extension(plan, derived, sharesCells: true),
            };
            extended.Solving = engine.Solving?.For(extended);
            return extended;
        }
        catch (BudgetExceededException)
        {
            return null;
        }
    }
}
