using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Plans.Sums;

namespace Compiled.Plans.JoinTrees;

/// <summary>A plan's join trees, laid out for a <see cref="TreeWalk{T, TRing}"/>.</summary>
internal sealed class Forest
{
    // A double settles a draw unless that falls this near to a boundary, beside what each addition may round.
    private const double Margin = 1.0 / (1L << 40);
    private const int DrawBits = 26;

    public Forest(Cells cells, TreeNode[] tree)
    {
        Groups children = Groups.Invert(tree.Length, Array.ConvertAll(tree, node => node.Parent));
        Roots = [.. Enumerable.Range(0, tree.Length).Where(index => tree[index].Parent < 0)];
        Nodes = new Node[tree.Length];
        for (int index = 0; index < tree.Length; index++)
        {
            (TreeNode node, int width) = (tree[index], 0);
            List<OwnCell> own = [];
            foreach (int cell in node.Cells.Take(node.OwnCount))
            {
                own.Add(new OwnCell(cells.First[cell], width, (1 << cells.Widths[cell]) - 1));
                width += cells.Widths[cell];
            }

            IEnumerable<Child> below = children
                .Items.Skip(children.Start[index])
                .Take(children.Count(index))
                .Select(child => new Child(child, TreeUnfolding.PlacesInParent(cells, tree[child], node)));
            Nodes[index] = new Node(node.Rows, cells.WidthOf(node.Cells), width, [.. own], [.. below]);
        }
    }

    /// <summary>The nodes, children first.</summary>
    public Node[] Nodes { get; }

    public int[] Roots { get; }

    /// <summary>
    /// Adds a solution's facts to a set. A pick is given a node and the rows that fit its parent's, if there are
    /// several.
    /// </summary>
    public void Descend(Func<int, IntList, int> pick, ulong[] facts)
    {
        int[] separators = new int[Nodes.Length];
        var rows = new IntList();
        for (int index = Nodes.Length - 1; index >= 0; index--)
        {
            Node node = Nodes[index];
            long end = (separators[index] + 1L) << node.OwnWidth;
            rows.Clear();
            for (
                long next = (long)separators[index] << node.OwnWidth;
                (next = Bits.Next(node.Rows, next, end)) < end;
                next++
            )
            {
                rows.Add((int)next);
            }

            int row = rows[rows.Count > 1 ? pick(index, rows) : 0];
            foreach (OwnCell own in node.Own)
            {
                Bits.Add(facts, own.FactAt(row));
            }

            foreach (Child child in node.Children)
            {
                separators[child.Index] = child.EntryAt(row);
            }
        }
    }

    /// <summary>
    /// Adds a solution that is exactly uniform. The exact counts are asked for only where the rounded ones leave a
    /// doubt.
    /// </summary>
    public void Draw(
        TreeWalk<Scaled, Weighing> rounded,
        Func<TreeWalk<Natural, Counting>> exact,
        Random random,
        ulong[] facts,
        CancellationToken cancellation,
        double margin = Margin
    ) =>
        Descend(
            (node, rows) =>
            {
                long draw = ((long)random.Next(1 << DrawBits) << DrawBits) + random.Next(1 << DrawBits);
                double point = draw / (double)(1L << (2 * DrawBits));
                double doubt = margin + ((Nodes.Length + rows.Count) / (double)(1L << 50));
                Scaled[] shares = rounded.SharesOf(node, rows, cancellation);
                Scaled total = shares.Aggregate((sum, share) => sum + share);
                (int option, double end) = (0, (shares[0] / total).ToDouble());
                while (end < point - doubt && option + 1 < shares.Length)
                {
                    end += (shares[++option] / total).ToDouble();
                }

                if (end > point + doubt)
                {
                    return option;
                }

                Natural[] counts = exact().SharesOf(node, rows, cancellation);
                BigInteger all = counts.Aggregate((sum, count) => sum + count).Value;
                return Picks.Numbered(((draw * all) + Integers.Below(all, random)) >> (2 * DrawBits))(counts);
            },
            facts
        );

    /// <summary>A node's table, with the cells that it deletes, which take its lowest places.</summary>
    internal sealed record Node(ulong[] Rows, int Width, int OwnWidth, OwnCell[] Own, Child[] Children);

    internal readonly record struct OwnCell(int First, int Position, int Mask)
    {
        public int FactAt(int row) => First + ((row >> Position) & Mask);
    }

    /// <summary>A child, with the places of its separator in the parent's table.</summary>
    internal readonly record struct Child(int Index, ulong Places)
    {
        public int EntryAt(int row) => (int)Bits.Extract((ulong)row, Places);
    }
}
