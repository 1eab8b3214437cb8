using Compiled.Basics;
using Compiled.Basics.BitTables;

namespace Compiled.Plans.JoinTrees;

/// <summary>
/// A plan's join trees as flat arrays, with every offset and mask that propagation needs worked out once.
/// </summary>
internal sealed unsafe class TreeLayout
{
    /// <summary>From this width on, a table is projected once for several small marginals.</summary>
    public const int SharingWidth = 10;

    public TreeLayout(Cells cells, TreeNode[] tree)
    {
        Nodes = new Node[tree.Length];
        HomeOf = Array.ConvertAll(cells.Sizes, _ => -1);
        Edges = new Edge[2 * PlaceEdges(tree)];
        OwnCells = new OwnCell[cells.Count];
        int owned = 0;
        OwnIndexOf = new int[cells.Count];
        int words = 0;
        for (int index = 0; index < tree.Length; index++)
        {
            TreeNode node = tree[index];
            ref Node flat = ref Nodes[index];
            (flat.Table, flat.Width, flat.Parent, flat.OwnStart) = (
                words,
                cells.WidthOf(node.Cells),
                node.Parent,
                owned
            );
            for (int at = 0; at < node.OwnCount; at++)
            {
                int cell = node.Cells[at];
                (HomeOf[cell], OwnIndexOf[cell]) = (index, owned);
                OwnCells[owned++] = new OwnCell(cells.First[cell], flat.OwnWidth, cells.Widths[cell]);
                flat.OwnWidth += cells.Widths[cell];
            }

            flat.OwnEnd = owned;
            words += node.Rows.Length;
            WidestWords = Math.Max(WidestWords, node.Rows.Length);
            if (node.Parent >= 0)
            {
                int here = (int)(Bits.Low(flat.Width) ^ Bits.Low(flat.OwnWidth));
                int there = flat.PlacesInParent = (int)TreeUnfolding.PlacesInParent(cells, node, tree[node.Parent]);
                Edges[flat.EdgeEnd++] = new Edge(node.Parent, here, there, words);
                Edges[Nodes[node.Parent].EdgeEnd++] = new Edge(index, there, here, words);
                words += Word.CountFor(flat.Width - flat.OwnWidth);
            }
        }

        SortEdges();
        foreach (Node node in Nodes)
        {
            if (node.Width >= SharingWidth)
            {
                ShareProjections(node);
            }
        }

        Words = new ulong[words];
        Fill(tree);
    }

    public readonly Node[] Nodes;

    /// <summary>Each node's edges. Those with the same separator are neighbours, and share one message.</summary>
    public readonly Edge[] Edges;

    public readonly OwnCell[] OwnCells;

    /// <summary>For each cell, the node that deletes it, or -1 if it is in no tree.</summary>
    public readonly int[] HomeOf;

    /// <summary>For each cell in a tree, its entry in <see cref="OwnCells"/>.</summary>
    public readonly int[] OwnIndexOf;

    /// <summary>The tables of the nodes and of the separators, before any choice.</summary>
    public readonly ulong[] Words;

    public readonly int WidestWords = 1;

    // Gives each node room for its edges, and returns how many nodes have a parent.
    private int PlaceEdges(TreeNode[] tree)
    {
        int[] children = new int[tree.Length];
        int end = 0;
        for (int index = 0; index < tree.Length; index++)
        {
            Nodes[index].EdgeStart = Nodes[index].EdgeEnd = end;
            end += children[index];
            if (tree[index].Parent >= 0)
            {
                children[tree[index].Parent]++;
                end++;
            }
        }

        return end / 2;
    }

    // Sorting plain numbers takes no generic code that would have to be compiled at start-up.
    private void SortEdges()
    {
        var unsorted = (Edge[])Edges.Clone();
        ulong[] keys = new ulong[Edges.Length];
        for (int at = 0; at < keys.Length; at++)
        {
            keys[at] = ((ulong)Edges[at].Here << 32) | (uint)at;
        }

        foreach (Node node in Nodes)
        {
            Array.Sort((Array)keys, node.EdgeStart, node.EdgeEnd - node.EdgeStart);
        }

        for (int at = 0; at < keys.Length; at++)
        {
            Edges[at] = unsorted[(uint)keys[at]];
        }
    }

    // A pass over a wide table costs the same whatever it keeps, so separators are gathered into marginals an eighth
    // its size.
    private void ShareProjections(Node node)
    {
        Edge[] edges = [.. Edges.Skip(node.EdgeStart).Take(node.EdgeEnd - node.EdgeStart)];
        List<(int Places, List<int> Members)> shared = [];
        foreach (
            int places in edges
                .Select(edge => edge.Here)
                .Distinct()
                .OrderByDescending(places => Bits.Count((ulong)places))
        )
        {
            int at = shared.FindIndex(group =>
                Bits.Count((ulong)(group.Places | places))
                <= Math.Max(node.Width - 3, Math.Min(node.Width - 1, Bits.Count((ulong)group.Places)))
            );
            if (at < 0)
            {
                shared.Add((places, [places]));
                continue;
            }

            shared[at].Members.Add(places);
            shared[at] = (shared[at].Places | places, shared[at].Members);
        }

        ILookup<int, Edge> byPlaces = edges.ToLookup(edge => edge.Here);
        shared
            .SelectMany(group =>
                group
                    .Members.SelectMany(places => byPlaces[places])
                    .Select(edge => edge with { Via = group.Members.Count > 1 ? group.Places : 0 })
            )
            .ToArray()
            .CopyTo(Edges, node.EdgeStart);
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
    public readonly record struct Edge(int Neighbour, int Here, int There, int Table)
    {
        /// <summary>The places of a larger marginal that it shares with the edges beside it, or 0.</summary>
        public int Via { get; init; }
    }

    /// <summary>A cell at the node that deletes it: its first fact, and its position and width in the table.</summary>
    public readonly record struct OwnCell(int Fact, int Position, int Width)
    {
        public ulong Places => ((1UL << Width) - 1) << Position;
    }
}
