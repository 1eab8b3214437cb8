using Compiled.Basics;

namespace Compiled.Plans.JoinTrees;

/// <summary>
/// Unfolds join trees into a graph: a node for each cell under each assignment of the cells after it in its table,
/// with equal nodes merged. Sums of products over either kind of plan are then one walk over one structure, and the
/// walk skips the forbidden rows, which are most of a wide table.
/// </summary>
internal sealed class TreeUnfolding
{
    private readonly Cells _cells;
    private readonly TreeNode[] _tree;
    private readonly GraphBuilder _builder;
    private readonly Groups _children;
    private readonly int[]?[] _itemsBySeparator;
    private readonly IntList _arcs = new();
    private readonly List<List<Child>> _childrenByCell = [];
    private TreeNode _node = null!;

    private TreeUnfolding(Cells cells, TreeNode[] tree, GraphBuilder builder)
    {
        _cells = cells;
        _tree = tree;
        _builder = builder;
        _children = Groups.Invert(tree.Length, Array.ConvertAll(tree, node => node.Parent));
        _itemsBySeparator = new int[tree.Length][];
    }

    private long MostSize { get; init; }

    /// <summary>
    /// Adds the trees to a builder, and returns an item for each. It stops short once the builder passes a size.
    /// </summary>
    public static List<int> Unfold(Cells cells, TreeNode[] tree, GraphBuilder builder, long mostSize = long.MaxValue)
    {
        var unfolding = new TreeUnfolding(cells, tree, builder) { MostSize = mostSize };
        List<int> roots = [];
        for (int index = 0; index < tree.Length && builder.Size <= mostSize; index++)
        {
            int[] items = unfolding._itemsBySeparator[index] = unfolding.UnfoldNode(index);
            if (tree[index].Parent < 0)
            {
                roots.Add(items[0]);
            }
        }

        return roots;
    }

    /// <summary>Where in its parent's table a node's separator is.</summary>
    public static ulong PlacesInParent(Cells cells, TreeNode node, TreeNode parent)
    {
        ulong places = 0;
        for (
            int i = node.OwnCount, j = 0, position = 0;
            i < node.Cells.Length;
            position += cells.Widths[parent.Cells[j++]]
        )
        {
            if (parent.Cells[j] == node.Cells[i])
            {
                places |= Bits.Low(cells.Widths[node.Cells[i++]]) << position;
            }
        }

        return places;
    }

    private int[] UnfoldNode(int index)
    {
        _node = _tree[index];
        int ownWidth = 0;
        for (int own = 0; own < _node.OwnCount; own++)
        {
            ownWidth += _cells.Widths[_node.Cells[own]];
            if (own == _childrenByCell.Count)
            {
                _childrenByCell.Add([]);
            }

            _childrenByCell[own].Clear();
        }

        // A child hangs on the first cell of its separator: by then all that it depends on is decided.
        foreach (int child in _children[index])
        {
            int own = Array.IndexOf(_node.Cells, _tree[child].Cells[_tree[child].OwnCount]);
            _childrenByCell[own].Add(new Child(PlacesInParent(_cells, _tree[child], _node), _itemsBySeparator[child]!));
            _itemsBySeparator[child] = null;
        }

        long rows = 1L << _cells.WidthOf(_node.Cells);
        int[] items = new int[rows >> ownWidth];
        long row = Bits.Next(_node.Rows, 0, rows);
        while (row < rows && _builder.Size <= MostSize)
        {
            long separator = row >> ownWidth;
            items[separator] = UnfoldCell(_node.OwnCount - 1, ownWidth, row);
            row = Bits.Next(_node.Rows, (separator + 1) << ownWidth, rows);
        }

        return items;
    }

    // The item for the block of 2^width rows whose first allowed row is given.
    private int UnfoldCell(int own, int width, long row)
    {
        int cell = _node.Cells[own];
        int below = width - _cells.Widths[cell];
        long end = ((row >> width) + 1) << width;
        int start = _arcs.Count;
        for (; row < end; row = Bits.Next(_node.Rows, ((row >> below) + 1) << below, end))
        {
            int rest = own == 0 ? GraphBuilder.None : UnfoldCell(own - 1, below, row);
            int arc = _arcs.Count;
            _arcs.Add(0);
            _arcs.Add(_cells.First[cell] + (int)((row >> below) & (long)Bits.Low(width - below)));
            if (own > 0)
            {
                _arcs.Add(rest);
            }

            foreach (Child child in _childrenByCell[own])
            {
                _arcs.Add(child.ItemAt(row));
            }

            _arcs[arc] = _arcs.Count - arc - 1;
        }

        return _builder.Pop(_arcs, start);
    }

    /// <summary>A child's items by its separator, and where that is in the parent's rows.</summary>
    private sealed class Child(ulong places, int[] items)
    {
        public int ItemAt(long row) => items[Bits.Extract((ulong)row, places)];
    }
}
