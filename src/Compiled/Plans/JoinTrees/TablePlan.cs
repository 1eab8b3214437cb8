using Compiled.Basics;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Plans.JoinTrees;

/// <summary>A component's plan as a join tree.</summary>
internal sealed record TablePlan(Component Component, Cells Cells, CellLiteral[] Images, TreeNode[] Tree)
    : ComponentPlan(Component, Cells, Images)
{
    public override string Kind => "table";

    public override string Content => Wording.Plural(Tree.Length, "table");

    public override long Bytes => Tree.Sum(node => 8L * node.Rows.Length);

    /// <summary>How many rows the tables allow, which is what a sum of products has to visit.</summary>
    public long AllowedRows => Tree.Sum(node => node.Rows.Sum(word => (long)Bits.Count(word)));

    public override Graph ToGraph()
    {
        var builder = new GraphBuilder(Cells.Facts, Component.Cnf.Cancellation);
        List<int> roots = TreeUnfolding.Unfold(Cells, Tree, builder);
        return builder.Build(builder.AllOf(roots, 0, roots.Count));
    }

    public override PlanPart Join(IEnumerable<(ComponentPlan Plan, int FirstCell)> plans, Cells all)
    {
        List<TreeNode> nodes = [];
        foreach ((ComponentPlan plan, int firstCell) in plans)
        {
            int firstNode = nodes.Count;
            nodes.AddRange(
                ((TablePlan)plan).Tree.Select(node =>
                    node with
                    {
                        Cells = Array.ConvertAll(node.Cells, cell => firstCell + cell),
                        Parent = node.Parent < 0 ? -1 : firstNode + node.Parent,
                    }
                )
            );
        }

        return new JoinTreePart([.. nodes]);
    }
}
