using Compiled.Plans;
using Compiled.Support;
using Compiled.Tables;

namespace Compiled.Propagation;

/// <summary>
/// A plan's join trees as flat arrays, with every offset and mask that propagation needs worked out once.
/// </summary>
internal sealed unsafe class TreeLayout
{
    public TreeLayout(Cells cells, TreeNode[] tree)
    {
        Nodes = new Node[tree.Length];
        HomeOf = Array.ConvertAll(cells.Sizes, _ => -1);
        List<Edge>[] edges = Array.ConvertAll(tree, _ => new List<Edge>());
        List<OwnCell> own = [];
        OwnIndexOf = new int[cells.Count];
        int words = 0;
        for (int index = 0; index < tree.Length; index++)
        {
            TreeNode node = tree[index];
            ref Node flat = ref Nodes[index];
            flat = new Node
            {
                Table = words,
                Width = cells.WidthOf(node.Cells),
                Parent = node.Parent,
                OwnStart = own.Count,
            };
            foreach (int cell in node.Cells.Take(node.OwnCount))
            {
                (HomeOf[cell], OwnIndexOf[cell]) = (index, own.Count);
                own.Add(new OwnCell(cells.First[cell], flat.OwnWidth, cells.Widths[cell]));
                flat.OwnWidth += cells.Widths[cell];
            }

            flat.OwnEnd = own.Count;
            words += node.Rows.Length;
            WidestWords = Math.Max(WidestWords, node.Rows.Length);
            if (node.Parent >= 0)
            {
                int here = (int)(Bits.Low(flat.Width) ^ Bits.Low(flat.OwnWidth));
                int there = flat.PlacesInParent = (int)TreeUnfolding.PlacesInParent(cells, node, tree[node.Parent]);
                edges[index].Add(new Edge(node.Parent, here, there, words));
                edges[node.Parent].Add(new Edge(index, there, here, words));
                words += Word.CountFor(flat.Width - flat.OwnWidth);
            }
        }

        OwnCells = [.. own];
        Edges = Flatten(edges);
        Words = new ulong[words];
        Fill(tree);
    }

    public Node[] Nodes { get; }

    /// <summary>Each node's edges. Those with the same separator are neighbours, and share one message.</summary>
    public Edge[] Edges { get; }

    public OwnCell[] OwnCells { get; }

    /// <summary>For each cell, the node that deletes it, or -1 if it is in no tree.</summary>
    public int[] HomeOf { get; }

    /// <summary>For each cell in a tree, its entry in <see cref="OwnCells"/>.</summary>
    public int[] OwnIndexOf { get; }

    /// <summary>The tables of the nodes and of the separators, before any choice.</summary>
    public ulong[] Words { get; }

    public int WidestWords { get; } = 1;

    private Edge[] Flatten(List<Edge>[] edges)
    {
        List<Edge> all = [];
        for (int index = 0; index < edges.Length; index++)
        {
            edges[index]
                .Sort(
                    (left, right) => left.Here != right.Here ? left.Here - right.Here : left.Neighbour - right.Neighbour
                );
            Nodes[index].EdgeStart = all.Count;
            all.AddRange(edges[index]);
            Nodes[index].EdgeEnd = all.Count;
        }

        return [.. all];
    }

    private void Fill(TreeNode[] tree)
    {
        fixed (ulong* words = Words)
        {
            for (int index = 0; index < tree.Length; index++)
            {
                Node node = Nodes[index];
                tree[index].Rows.CopyTo(Words, node.Table);
                if (node.Parent >= 0)
                {
                    ulong separator = Bits.Low(node.Width) ^ Bits.Low(node.OwnWidth);
                    Kernel.Project(
                        words + node.Table,
                        node.Width,
                        separator,
                        words + node.Table + tree[index].Rows.Length,
                        Kernel.Best
                    );
                }
            }
        }
    }

    public struct Node
    {
        public int Table;
        public int Width;
        public int OwnWidth;
        public int Parent;
        public int PlacesInParent;
        public int OwnStart;
        public int OwnEnd;
        public int EdgeStart;
        public int EdgeEnd;
    }

    /// <summary>
    /// A way out of a node: the separator's places in this table and in the neighbour's, and its own table.
    /// </summary>
    public readonly record struct Edge(int Neighbour, int Here, int There, int Table);

    /// <summary>A cell at the node that deletes it: its first fact, and its position and width in the table.</summary>
    public readonly record struct OwnCell(int Fact, int Position, int Width)
    {
        public ulong Places => ((1UL << Width) - 1) << Position;
    }
}
