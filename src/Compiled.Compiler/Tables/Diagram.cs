using Compiled.Basics;
using Compiled.Modelling.Terms;
using Compiled.Runtime;

namespace Compiled.Compiler.Tables;

/// <summary>A table as a reduced decision diagram, with a layer for each column.</summary>
internal sealed class Diagram
{
    private const long MostSteps = 200_000_000;

    private readonly CancellationToken _cancellation;
    private readonly int[][] _codes;

    // For each layer and row, the labels that the cell allows.
    private readonly int[][][] _cells;
    private readonly Dictionary<int[], int>[] _nodeOfRows;
    private readonly Dictionary<int[], int>[] _nodeOfEdges;

    // Room for one node's work, by label. The counts are zero between nodes.
    private readonly int[] _counts;
    private readonly int[][] _groups;
    private long _steps;

    /// <exception cref="TooComplexException">Its rows overlap in too many ways.</exception>
    public Diagram(Table table, CancellationToken cancellation)
    {
        // With the columns of many values last, their edges make few clauses.
        int[] order =
        [
            .. Enumerable
                .Range(0, table.Columns.Length)
                .OrderBy(at => table.Columns[at].Count)
                .ThenBy(at => table.Columns[at].Variable),
        ];
        _cancellation = cancellation;
        Columns = Array.ConvertAll(order, column => table.Columns[column]);
        _codes = new int[order.Length][];
        _cells = new int[order.Length][][];
        for (int layer = 0; layer < order.Length; layer++)
        {
            int[]?[] cells = [.. table.Rows.Select(row => row[order[layer]])];
            int[][] distinct = [.. cells.OfType<int[]>().Distinct()];
            int[] codes = _codes[layer] = [.. distinct.SelectMany(cell => cell).Distinct().OrderBy(code => code)];
            int[] all = [.. Enumerable.Range(0, codes.Length + (codes.Length < Columns[layer].Count ? 1 : 0))];
            Dictionary<int[], int[]> labels = distinct.ToDictionary(
                cell => cell,
                cell => Array.ConvertAll(cell, code => Array.BinarySearch(codes, code))
            );
            _cells[layer] = Array.ConvertAll(cells, cell => cell is null ? all : labels[cell]);
        }

        _nodeOfRows = Array.ConvertAll(order, _ => new Dictionary<int[], int>(SequenceComparer.Instance));
        _nodeOfEdges = Array.ConvertAll(order, _ => new Dictionary<int[], int>(SequenceComparer.Instance));
        _counts = new int[_codes.Max(codes => codes.Length) + 1];
        _groups = new int[_counts.Length][];
        Visit(0, [.. Enumerable.Range(0, table.Rows.Count)]);
    }

    /// <summary>In the order of the layers.</summary>
    public Column[] Columns { get; }

    public TableRule.Layer[] Layers =>
        field ??= [
            .. _nodeOfEdges.Select(
                (nodes, layer) =>
                {
                    int[][] edges = [.. nodes.OrderBy(node => node.Value).Select(node => node.Key)];
                    return new TableRule.Layer(
                        _codes[layer],
                        Array.ConvertAll(edges, both => Half(both, 0)),
                        Array.ConvertAll(edges, both => Half(both, 1))
                    );
                }
            ),
        ];

    private static int[] Half(int[] edges, int half) => [.. edges.Skip(half * edges.Length / 2).Take(edges.Length / 2)];

    // The node for the rows that the layers above have left.
    private int Visit(int layer, int[] rows)
    {
        if (layer == _cells.Length)
        {
            return 0;
        }

        if (_nodeOfRows[layer].TryGetValue(rows, out int node))
        {
            return node;
        }

        _cancellation.ThrowIfCancellationRequested();
        (int[] labels, int[][] groups) = Group(layer, rows);
        int[] edges = [.. labels, .. Array.ConvertAll(groups, same => Visit(layer + 1, same))];
        if (!_nodeOfEdges[layer].TryGetValue(edges, out node))
        {
            _nodeOfEdges[layer].Add(edges, node = _nodeOfEdges[layer].Count);
        }

        return _nodeOfRows[layer][rows] = node;
    }

    // The labels that some rows allow in a layer, in order, and for each the rows that allow it.
    private (int[] Labels, int[][] Rows) Group(int layer, int[] rows)
    {
        (int[][] cells, int[] counts) = (_cells[layer], _counts);
        List<int> labels = [];
        foreach (int row in rows)
        {
            foreach (int label in cells[row])
            {
                if (counts[label]++ == 0)
                {
                    labels.Add(label);
                }
            }

            _steps += cells[row].Length;
        }

        if ((_steps += 32 * labels.Count) > MostSteps)
        {
            throw new TooComplexException("its rows overlap in too many ways");
        }

        labels.Sort();
        int[][] groups = new int[labels.Count][];
        for (int at = 0; at < groups.Length; at++)
        {
            _groups[labels[at]] = groups[at] = new int[counts[labels[at]]];
        }

        for (int at = rows.Length - 1; at >= 0; at--)
        {
            foreach (int label in cells[rows[at]])
            {
                _groups[label][--counts[label]] = rows[at];
            }
        }

        return ([.. labels], groups);
    }
}
