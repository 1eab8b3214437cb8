using Compiled.Basics;
using Compiled.Plans.JoinTrees;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Plans;

/// <summary>The plan of one component, over cells of its own: a join tree, or else a search graph.</summary>
/// <param name="Component">What it is the plan of.</param>
/// <param name="Cells">Its cells.</param>
/// <param name="Images">
/// For each of the component's variables, its place in the cells; cell -1 if the plan does not keep it.
/// </param>
internal sealed record Part(Component Component, Cells Cells, CellLiteral[] Images)
{
    public TreeNode[] Tree { get; init; } = [];

    public Graph? Graph { get; init; }

    /// <summary>The variables, in bits, of the widest table that the component has or would have needed.</summary>
    public int Width { get; init; }

    /// <summary>Why the planner chose this kind of plan.</summary>
    public string Reason { get; init; } = "";

    public long Bytes =>
        Graph is null ? Tree.Sum(node => 8L * node.Rows.Length) : 4L * (Graph.Content.Length + Graph.Nodes);

    /// <summary>How many rows the tables allow, which is what a sum of products has to visit.</summary>
    public long AllowedRows => Tree.Sum(node => node.Rows.Sum(word => (long)Bits.Count(word)));

    /// <summary>The same solutions as the graph that a search along the join tree would trace.</summary>
    public Part Unfold()
    {
        var builder = new GraphBuilder(Cells.Facts, Component.Cnf.Cancellation);
        List<int> roots = TreeUnfolding.Unfold(Cells, Tree, builder);
        return this with { Tree = [], Graph = builder.Build(builder.AllOf(roots, 0, roots.Count)) };
    }
}
