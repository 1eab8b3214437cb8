using Compiled.Basics;
using Compiled.Basics.BitTables;

namespace Compiled.Plans.JoinTrees;

/// <summary>
/// A node of a join tree. Its first <paramref name="OwnCount"/> cells are deleted here, and the rest are its separator
/// with the parent, which comes later in the plan. <paramref name="Rows"/> is the bit table of the assignments of its
/// cells that some solution has.
/// </summary>
internal sealed record TreeNode(int[] Cells, int OwnCount, int Parent, ulong[] Rows);

/// <summary>The part that is join trees of bit tables.</summary>
/// <param name="nodes">The nodes of all the trees, children first.</param>
internal sealed class JoinTreePart(TreeNode[] nodes) : PlanPart
{
    public const int Number = 1;

    private TreeLayout? _layout;
    private Forest? _forest;

    public TreeNode[] Nodes { get; } = nodes;

    public override int Kind => Number;

    public override long TableWords { get; } = CountWords(nodes);

    public static JoinTreePart Read(ByteReader reader, Cells cells) =>
        new(
            reader.List(() =>
            {
                int[] scope = reader.Numbers();
                return new TreeNode(
                    scope,
                    reader.Number(),
                    reader.Number() - 1,
                    TableFormat.Read(reader, Word.CountFor(cells.WidthOf(scope)))
                );
            })
        );

    // From the roots down.
    public override IEnumerable<int> ListCells(Cells cells)
    {
        for (int index = Nodes.Length - 1; index >= 0; index--)
        {
            for (int own = 0; own < Nodes[index].OwnCount; own++)
            {
                yield return Nodes[index].Cells[own];
            }
        }
    }

    public override PartState Start(Cells cells, UndoableWords possible, CancellationToken cancellation)
    {
        var state = new TreePropagation(_layout ??= new TreeLayout(cells, Nodes), possible);
        state.ReportAll();
        return state;
    }

    public override PartMeasures Measure(Plan plan, Restriction[] choices) =>
        new TreeMeasures(this, _forest ??= new Forest(plan.Cells, Nodes), plan, choices);

    public override void Write(ByteWriter writer, CancellationToken cancellation) => writer.List(Nodes, node =>
        {
            writer.Numbers(node.Cells);
            writer.Number(node.OwnCount);
            writer.Number(node.Parent + 1);
            TableFormat.Write(writer, node.Rows);
        });

    public override List<int> Unfold(Cells cells, GraphBuilder builder, long mostSize) =>
        TreeUnfolding.Unfold(cells, Nodes, builder, mostSize);

    private static long CountWords(TreeNode[] nodes)
    {
        long words = 0;
        foreach (TreeNode node in nodes)
        {
            words += node.Rows.Length;
        }

        return words;
    }
}
