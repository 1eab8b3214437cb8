using Compiled.Basics;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Plans.Graphs;

/// <summary>A component's plan as a decision graph.</summary>
internal sealed record GraphPlan(Component Component, Cells Cells, CellLiteral[] Images, Graph Graph)
    : ComponentPlan(Component, Cells, Images)
{
    public override string Kind => "search";

    public override string Content => Wording.Plural(Graph.Nodes, "node");

    public override long Bytes => 4L * (Graph.Content.Length + Graph.Nodes);

    /// <summary>A plan's first part, which has the constant fact as well.</summary>
    public static PlanPart JoinAll(
        IEnumerable<(ComponentPlan Plan, int FirstCell)> plans,
        Cells all,
        CancellationToken cancellation
    )
    {
        var builder = new GraphBuilder(all.Facts, cancellation);
        List<int> roots = [0, .. plans.Select(entry => entry.Plan.AddTo(builder, all, entry.FirstCell))];
        return new GraphPart(builder.Build(builder.AllOf(roots, 0, roots.Count)));
    }

    public override Graph ToGraph() => Graph;

    public override PlanPart Join(IEnumerable<(ComponentPlan Plan, int FirstCell)> plans, Cells all) =>
        JoinAll(plans, all, Component.Cnf.Cancellation);
}
