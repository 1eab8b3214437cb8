namespace Compiled.Tool.Networks;

/// <summary>
/// Finds a network's heaviest solution by branch and bound, under the bounds that mini-buckets give (Kask and Dechter).
/// Where those are tight it takes a fraction of an elimination's time, and otherwise it gives up.
/// </summary>
internal sealed class BoundedSearch
{
    private const int MostRowsOfMiniBucket = 1 << 11;

    // Weights are logarithms here. One within this of the best so far is no better, since sums in another order differ
    // by that.
    private const double Tolerance = 1e-11;

    private readonly DenseNetwork _network;

    // For each variable, the tables that it is the first to leave, and those that leaving made of them.
    private readonly List<Table>[] _inputs;
    private readonly List<Table>[] _outputs;
    private readonly int[] _values;

    private BoundedSearch(DenseNetwork network)
    {
        _network = network;
        _inputs = Array.ConvertAll(network.Sizes, _ => new List<Table>());
        _outputs = Array.ConvertAll(network.Sizes, _ => new List<Table>());
        _values = new int[network.Sizes.Length];
        network.Factors.ForEach(factor => Place(new Table(factor.Scope, Array.ConvertAll(factor.Entries, Math.Log))));
        Array.ForEach(network.Order.Order, Bound);
    }

    /// <summary>
    /// The values of a solution with the greatest weight; null if there is none, or if that takes too many steps.
    /// </summary>
    public static int[]? TryRun(DenseNetwork network, CancellationToken cancellation)
    {
        double rows = network
            .Order.Separators.Select((separator, variable) => network.RowsOf(separator.Append(variable)))
            .Sum();

        // The bounds alone would cost about as much as eliminating a small network.
        return
            rows < 64.0 * MostRowsOfMiniBucket * Math.Sqrt(network.Sizes.Length)
            || network.Factors.Exists(factor => factor.Entries.All(entry => entry == 0))
            ? null
            : new BoundedSearch(network).Search(rows / 16, cancellation);
    }

    private void Place(Table table)
    {
        if (table.Scope.Length > 0)
        {
            _inputs[table.Scope[^1]].Add(table);
        }
    }

    private void Bound(int variable)
    {
        List<(HashSet<int> Scope, List<Table> Tables)> buckets = [];
        foreach (Table table in _inputs[variable].OrderByDescending(table => table.Entries.Length))
        {
            int at = buckets.FindIndex(bucket =>
                _network.RowsOf(bucket.Scope.Union(table.Scope)) <= MostRowsOfMiniBucket
            );
            if (at < 0)
            {
                at = buckets.Count;
                buckets.Add(([], []));
            }

            buckets[at].Scope.UnionWith(table.Scope);
            buckets[at].Tables.Add(table);
        }

        foreach ((HashSet<int> scope, List<Table> tables) in buckets)
        {
            _outputs[variable]
                .Add(
                    Maximize(variable, [.. Buckets.SeparatorOf(_network.Order, variable).Where(scope.Contains)], tables)
                );
            Place(_outputs[variable][^1]);
        }
    }

    private Table Maximize(int variable, int[] scope, List<Table> tables)
    {
        double[] entries = new double[(int)_network.RowsOf(scope)];
        double[] sums = new double[_network.Sizes[variable]];
        for (int row = 0; row < entries.Length; row++)
        {
            AddUp(tables, sums, 0);
            entries[row] = sums.Max();
            for (int at = 0; at < scope.Length && ++_values[scope[at]] == _network.Sizes[scope[at]]; at++)
            {
                _values[scope[at]] = 0;
            }
        }

        return new Table(scope, entries);
    }

    // For each value of the tables' last variable, their sum under the values of the others.
    private void AddUp(List<Table> tables, double[] sums, double start)
    {
        Array.Fill(sums, start);
        foreach (Table table in tables)
        {
            (int row, int stride) = Locate(table, table.Scope.Length - 1);
            for (int value = 0; value < sums.Length; value++)
            {
                sums[value] += table.Entries[row + (value * stride)];
            }
        }
    }

    private (int Row, int Stride) Locate(Table table, int count)
    {
        (int row, int stride) = (0, 1);
        for (int at = 0; at < count; stride *= _network.Sizes[table.Scope[at++]])
        {
            row += stride * _values[table.Scope[at]];
        }

        return (row, stride);
    }

    // Deciding a variable puts its inputs in the place of its outputs in the bound, which can only lower that.
    private int[]? Search(double mostSteps, CancellationToken cancellation)
    {
        int[] order = [.. Enumerable.Reverse(_network.Order.Order)];
        double[][] bounds = Array.ConvertAll(order, variable => new double[_network.Sizes[variable]]);
        (int[]? best, double weight, double steps) = (null, double.NegativeInfinity, 0);
        Open(
            0,
            _outputs.SelectMany(tables => tables).Where(table => table.Scope.Length == 0).Sum(table => table.Entries[0])
        );
        int depth = 0;
        while (depth >= 0 && steps < mostSteps)
        {
            int value = Array.IndexOf(bounds[depth], bounds[depth].Max());
            double bound = value < 0 ? double.NegativeInfinity : bounds[depth][value];
            if (!(bound > weight + Tolerance))
            {
                depth--;
                continue;
            }

            (bounds[depth][value], _values[order[depth]]) = (double.NegativeInfinity, value);
            if (depth == order.Length - 1)
            {
                (best, weight) = ([.. _values.Select((at, variable) => _network.Values[variable][at])], bound);
            }
            else
            {
                Open(++depth, bound);
            }
        }

        return steps < mostSteps ? best : null;

        void Open(int depth, double bound)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (Table table in _outputs[order[depth]])
            {
                bound -= table.Entries[Locate(table, table.Scope.Length).Row];
            }

            AddUp(_inputs[order[depth]], bounds[depth], bound);
            steps += (2 + _inputs[order[depth]].Count) * (4 + bounds[depth].Length);
        }
    }

    private sealed record Table(int[] Scope, double[] Entries);
}
