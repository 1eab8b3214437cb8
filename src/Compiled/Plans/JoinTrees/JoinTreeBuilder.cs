using Compiled.Basics;
using Compiled.Basics.BitTables;
using Compiled.Modelling.Theories;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Plans.JoinTrees;

/// <summary>
/// Builds a table plan: the join tree of an elimination order, with each clause in a table, propagated up to the root
/// and back down. Cells are renumbered in the order of deletion, so a node's own cells are its table's lowest bits.
/// </summary>
internal sealed class JoinTreeBuilder
{
    private readonly CellEncoding _encoding;
    private readonly int[] _numberOf;
    private readonly Cells _cells;
    private readonly bool[] _isHidden;
    private readonly int[] _firstBit;
    private readonly int[] _homeOf;

    private JoinTreeBuilder(Decomposition candidate)
    {
        _encoding = candidate.Encoding;
        _numberOf = candidate.Elimination.FindPostorder();
        int[] sizes = new int[_numberOf.Length];
        _isHidden = new bool[sizes.Length];
        _firstBit = new int[sizes.Length + 1];
        _homeOf = new int[sizes.Length];
        for (int cell = 0; cell < sizes.Length; cell++)
        {
            sizes[_numberOf[cell]] = _encoding.Sizes[cell];
            _isHidden[_numberOf[cell]] = _encoding.IsHidden[cell];
        }

        _cells = new Cells(sizes);
        for (int cell = 0; cell < sizes.Length; cell++)
        {
            _firstBit[cell + 1] = _firstBit[cell] + _cells.Widths[cell];
        }
    }

    /// <summary>Null if the component has no solution.</summary>
    public static TablePlan? Build(Component component, Decomposition candidate, CancellationToken cancellation)
    {
        var builder = new JoinTreeBuilder(candidate);
        TreeNode[] tree = builder.Shape(candidate.Elimination);
        BitTable[] tables = Array.ConvertAll(tree, node => new BitTable(builder.BitsOf(node.Cells), node.Rows));
        builder.Fill(tables, cancellation);
        CellLiteral[] images =
        [
            default,
            .. Enumerable.Range(1, component.Size).Select(variable => builder.ImageOf(Literal.Of(variable))),
        ];
        return builder.Propagate(tree, tables, cancellation)
            ? new TablePlan(component, builder._cells, images, tree)
            : null;
    }

    // Leaves one row for each assignment of the separator, which makes hidden cells functions of the others.
    private static void KeepFirstRows(BitTable table, int ownWidth)
    {
        long block = -1;
        for (long row = 0; (row = Bits.Next(table.Words, row, table.Rows)) < table.Rows; row++)
        {
            if (row >> ownWidth == block)
            {
                Bits.Remove(table.Words, row);
            }

            block = row >> ownWidth;
        }
    }

    private CellLiteral ImageOf(int literal)
    {
        CellLiteral image = _encoding.ImageOf(literal);
        return image with { Cell = _numberOf[image.Cell] };
    }

    private int[] BitsOf(IEnumerable<int> cells)
    {
        var bits = new IntList();
        foreach (int cell in cells)
        {
            for (int bit = _firstBit[cell]; bit < _firstBit[cell + 1]; bit++)
            {
                bits.Add(bit);
            }
        }

        return bits.ToArray();
    }

    // A node joins its parent if the two fit in a word, or if the parent has no cell that the node lacks.
    private TreeNode[] Shape(Elimination elimination)
    {
        int count = _numberOf.Length;
        int[][] bags = new int[count][];
        for (int cell = 0; cell < count; cell++)
        {
            bags[_numberOf[cell]] = Scope.From([
                _numberOf[cell],
                .. elimination.Separators[cell].Select(other => _numberOf[other]),
            ]);
        }

        int[] parents = Array.ConvertAll(bags, bag => bag.Length > 1 ? bag[1] : -1);
        bool[] isMerged = new bool[count];
        for (int cell = 0; cell < count; cell++)
        {
            _encoding.Problem.Cnf.Checkpoint();
            int parent = parents[cell];
            if (parent < 0 || _isHidden[cell] != _isHidden[parent])
            {
                continue;
            }

            int[] union = Scope.Union(bags[cell], bags[parent]);
            if (union.Length == bags[cell].Length || _cells.WidthOf(union) <= Word.Width)
            {
                (bags[parent], isMerged[cell]) = (union, true);
            }
        }

        var tree = new TreeNode[isMerged.Count(merged => !merged)];
        for (int cell = count - 1, index = tree.Length; cell >= 0; cell--)
        {
            _homeOf[cell] = isMerged[cell] ? _homeOf[parents[cell]] : --index;
            if (!isMerged[cell])
            {
                _encoding.Problem.Cnf.Checkpoint();
                int parent = parents[cell] < 0 ? -1 : _homeOf[parents[cell]];
                tree[index] = new TreeNode(
                    bags[cell],
                    Array.IndexOf(bags[cell], cell) + 1,
                    parent,
                    BitTable.Full(BitsOf(bags[cell])).Words
                );
            }
        }

        return tree;
    }

    private void Fill(BitTable[] tables, CancellationToken cancellation)
    {
        var writer = new ClauseWriter(_cells, _firstBit);
        for (int cell = 0; cell < _cells.Count; cell++)
        {
            writer.ForbidSpareCodes(tables[_homeOf[cell]], cell);
        }

        foreach (int[] clause in _encoding.Clauses)
        {
            cancellation.ThrowIfCancellationRequested();
            CellLiteral[] literals = Array.ConvertAll(clause, ImageOf);
            Array.Sort(literals, (left, right) =>
                left.Cell != right.Cell ? left.Cell - right.Cell : left.Value - right.Value
            );
            writer.Forbid(tables[_homeOf[literals[0].Cell]], literals);
        }
    }

    private bool Propagate(TreeNode[] tree, BitTable[] tables, CancellationToken cancellation)
    {
        int[][] separators = Array.ConvertAll(tree, node => BitsOf(node.Cells.Skip(node.OwnCount)));
        for (int index = 0; index < tree.Length; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (_isHidden[tree[index].Cells[0]])
            {
                KeepFirstRows(tables[index], tables[index].Width - separators[index].Length);
            }

            if (tree[index].Parent >= 0)
            {
                tables[tree[index].Parent].JoinInPlace(tables[index].Project(separators[index]));
            }
        }

        for (int index = tree.Length - 1; index >= 0; index--)
        {
            cancellation.ThrowIfCancellationRequested();
            if (tree[index].Parent >= 0)
            {
                tables[index].JoinInPlace(tables[tree[index].Parent].Project(separators[index]));
            }
        }

        return !Array.Exists(tables, table => table.IsEmpty);
    }
}
