using Compiled.Basics;
using Compiled.Compiler;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;
using Compiled.Planning;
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

    public Engine Extend(IEnumerable<Derivation> derivations, CancellationToken cancellation)
    {
        Derivation[] derived =
        [
            .. derivations.GroupBy(derivation => derivation.Key, StringComparer.Ordinal).Select(same => same.First()),
        ];
        return _engines.GetOrAdd(string.Join("\n", derived.Select(derivation => derivation.Key)), () =>
        {
            try
            {
                return TryGraft(derived, cancellation) ?? PlanAgain(derived, cancellation);
            }
            catch (TooComplexException limit)
            {
                throw new BudgetExceededException($"A condition is too complex: {limit.Message}.");
            }
        });
    }

    private Engine PlanAgain(Derivation[] derived, CancellationToken cancellation)
    {
        Theory theory = Encode(derived, cancellation);
        return Planner.RunHastily(Extend(derived, () => theory), engine.Plan.Budget, derived, cancellation);
    }

    // The derived variables follow the theory's own, and their helpers follow them.
    private Theory Encode(Derivation[] derived, CancellationToken cancellation)
    {
        var formulas = new ModelFormulas(engine.Model, cancellation);
        int[] roots = Array.ConvertAll(derived, derivation => derivation.Lower(formulas));
        Theory theory = engine.Model.Theory.Copy();
        theory.Variables += derived.Length;
        Clausifier clausifier = formulas.ClausifierFor(theory);
        return DeepStack.Run(() =>
        {
            for (int at = 0; at < roots.Length; at++)
            {
                (int own, int defined) = (LiteralOf(at), clausifier.LiteralOf(roots[at]));
                theory.AddClause([Literal.Not(own), defined]);
                theory.AddClause([own, Literal.Not(defined)]);
            }

            return theory;
        });
    }

    private int LiteralOf(int derived) => Literal.Of(engine.Plan.Images.Length + derived);

    private ModelDefinition Extend(Derivation[] derived, Func<Theory> encode)
    {
        ModelDefinition extended = engine.Model.WithTheory(encode);
        extended.Variables.AddRange(
            derived.Select(
                (_, at) =>
                    new ModelVariable(
                        "a condition",
                        ModelDefinition.BooleanDomain,
                        [Literal.Not(LiteralOf(at)), LiteralOf(at)]
                    )
            )
        );
        return extended;
    }

    private Engine? TryGraft(Derivation[] derived, CancellationToken cancellation)
    {
        if (!engine.Plan.HasSolution || engine.Forms.ForSums(cancellation).TableWords > 0)
        {
            return null;
        }

        try
        {
            // Only an explanation needs the theory.
            Plan plan = _grafting.Graft(Extend(derived, () => Encode(derived, default)), derived, cancellation);
            return new Engine(plan, new Extension(plan, derived, sharesCells: true));
        }
        catch (BudgetExceededException)
        {
            return null;
        }
    }
}
