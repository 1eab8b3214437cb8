using Compiled.Simplifying.Decomposing;

namespace Compiled.Plans.Graphs.Sweeps;

/// <summary>The tree that an order gives some cells: each has below it the later ones that depend on it.</summary>
internal sealed class SweepTree
{
    private const long MostEntries = 20_000_000;

    private readonly CellEncoding _encoding;

    private SweepTree(CellEncoding encoding, int cells)
    {
        _encoding = encoding;
        IsMetOnce = new bool[cells];
        Position = new int[cells];
        Contexts = new int[cells][];
        Children = Array.ConvertAll(Position, _ => new List<int>());
    }

    /// <summary>For each cell, its place in the order.</summary>
    public int[] Position { get; }

    /// <summary>For each cell, the earlier cells that share a clause with it or with one below it.</summary>
    public int[][] Contexts { get; }

    /// <summary>
    /// For each cell, whether its context has its parent and all of that one's, so that no context comes twice.
    /// </summary>
    public bool[] IsMetOnce { get; }

    public CellClauses[] Clauses => field ??= CellClauses.Sort(_encoding, Position);

    public List<int>[] Children { get; }

    public List<int> Roots { get; } = [];

    /// <summary>The bits of the widest table that the same tree would have.</summary>
    public int Width { get; private set; }

    /// <summary>Null if the contexts are too long to be of use.</summary>
    public static SweepTree? Of(CellEncoding encoding, int[] order)
    {
        var tree = new SweepTree(encoding, order.Length);
        for (int position = 0; position < order.Length; position++)
        {
            tree.Position[order[position]] = position;
        }

        HashSet<int>?[] neighbours = Array.ConvertAll(order, _ => new HashSet<int>());
        foreach (int[] scope in encoding.Scopes)
        {
            encoding.Problem.Cnf.Checkpoint();
            neighbours[tree.LatestOf(scope)]!.UnionWith(scope);
        }

        (int[] widths, long entries) = (encoding.Widths, 0);
        foreach (int cell in Enumerable.Reverse(order))
        {
            encoding.Problem.Cnf.Checkpoint();
            int[] context = tree.Contexts[cell] = [.. neighbours[cell]!.Where(other => other != cell)];
            neighbours[cell] = null;
            if ((entries += context.Length) > MostEntries)
            {
                return null;
            }

            tree.Children[cell].ForEach(child => tree.IsMetOnce[child] = tree.Contexts[child].Length > context.Length);
            tree.Width = Math.Max(tree.Width, widths[cell] + context.Sum(other => widths[other]));
            int parent = context.Length == 0 ? -1 : tree.LatestOf(context);
            (parent < 0 ? tree.Roots : tree.Children[parent]).Add(cell);
            (parent < 0 ? null : neighbours[parent])?.UnionWith(context);
        }

        return tree;
    }

    private int LatestOf(int[] cells)
    {
        int latest = cells[0];
        foreach (int cell in cells)
        {
            latest = Position[cell] > Position[latest] ? cell : latest;
        }

        return latest;
    }
}
