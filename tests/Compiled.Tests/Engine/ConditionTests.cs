using Compiled.Compiler;
using Compiled.Conditions.Extending;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Tests.Engine;

/// <summary>Random conditions in every query, against filtering all assignments.</summary>
public class ConditionTests
{
    [Theory]
    [InlineData(nameof(PlanKind.Any), false)]
    [InlineData(nameof(PlanKind.Any), true)]
    [InlineData(nameof(PlanKind.Search), false)]
    [InlineData(nameof(PlanKind.Solver), false)]
    public void Conditions_are_choices_like_any_other(string kind, bool alwaysPlans) =>
        Seeded.Check(Seeded.Costly(30), random =>
        {
            var options = new PlannerOptions { Kind = Enum.Parse<PlanKind>(kind), UsesSolver = true };
            Oracle<Solution> oracle = new RandomModel(random).Compile(options, out _);
            TypedModel<Solution> model = oracle.Variables[0].Model;
            model.Extending = new Extender(model.Engine) { AlwaysPlans = alwaysPlans };
            oracle.ChoicesPerCondition = 2;
            oracle.CheckAll(random);
        });
}
