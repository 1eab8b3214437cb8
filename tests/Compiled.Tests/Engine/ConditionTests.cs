using Compiled.Compiler;
using Compiled.Conditions.Extending;
using Compiled.Plans;

namespace Compiled.Tests.Engine;

/// <summary>Random conditions in every query, against filtering all assignments.</summary>
public class ConditionTests
{
    [Theory]
    [InlineData(nameof(Kinds.Any), false)]
    [InlineData(nameof(Kinds.Tables), true)]
    [InlineData(nameof(Kinds.Search), false)]
    [InlineData(nameof(Kinds.Solver), false)]
    public void Conditions_are_choices_like_any_other(string kind, bool isHuge) =>
        Seeded.Check(Seeded.Costly(30), random =>
        {
            var options = new PlannerOptions { Steps = Kinds.Named(kind), UsesSolver = true };
            Oracle<Solution> oracle = new RandomModel(random).Compile(options, out _, isHuge);
            oracle.ChoicesPerCondition = 2;
            oracle.CheckAll(random);
        });
}
