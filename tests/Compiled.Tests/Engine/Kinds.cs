using Compiled.Planning;
using Compiled.Plans;
using Compiled.Plans.Graphs.Search;
using Compiled.Plans.JoinTrees;

namespace Compiled.Tests.Engine;

/// <summary>The planner's steps with only some kinds of plan, so that small models get each.</summary>
internal static class Kinds
{
    public static PlannerSteps Tables { get; } = Planner.Steps with { Quick = [], Thorough = [TablePlanner.TryPlan] };

    public static PlannerSteps Search { get; } = Planner.Steps with { Quick = [], Thorough = [SearchPlanner.TryPlan] };

    public static PlannerSteps Solver { get; } = Planner.Steps with { Quick = [], Thorough = [] };

    public static PlannerSteps Any => Planner.Steps;

    public static PlannerSteps Named(string name) => (PlannerSteps)typeof(Kinds).GetProperty(name)!.GetValue(null)!;
}
