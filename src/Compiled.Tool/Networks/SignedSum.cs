using Compiled.Basics.Numbers;

namespace Compiled.Tool.Networks;

/// <summary>Adds up a network with <see cref="Complements"/> by elimination, in twice a double's digits.</summary>
internal static class SignedSum
{
    private const double MostRows = 1 << 27;
    private const double MostError = 1e-9;
    private const int BytesInRow = 3 * sizeof(double);

    /// <summary>Null if the network has no switch or is too wide, or if too many digits may have cancelled.</summary>
    public static Scaled? TryRun(Complements network, long mostBytes, CancellationToken cancellation)
    {
        int[] sizes = Array.ConvertAll(network.Values, values => values.Length);
        if (network.Switches.Count == 0 || sizes.Contains(0))
        {
            return null;
        }

        List<SignedTable> tables = [.. network.ListTables()];
        if (
            DenseNetwork.FindOrder(
                sizes,
                tables.ConvertAll(table => table.Scope),
                Math.Min(MostRows, mostBytes / BytesInRow),
                cancellation
            )
            is not { } order
        )
        {
            return null;
        }

        // The last bucket is for the tables that have no variable.
        List<SignedTable>[] buckets = [.. Enumerable.Range(0, sizes.Length + 1).Select(_ => new List<SignedTable>())];
        tables.ForEach(Place);
        foreach (int variable in order.Order.Where(variable => sizes[variable] > 1))
        {
            cancellation.ThrowIfCancellationRequested();
            List<SignedTable> bucket = buckets[order.Position[variable]];
            if (Eliminate(bucket, variable, sizes[variable], sizes) is not { } left)
            {
                return null;
            }

            bucket.Clear();
            Place(left);
        }

        double operations = tables.Count + (2.0 * sizes.Sum());
        return
            Eliminate(buckets[^1], -1, 1, sizes) is { Entries: [var total] }
            && MostError * total.High > operations * Precise.Error * total.Gross
            ? Scaled.From(total.High)
            : null;

        void Place(SignedTable table) =>
            buckets[table.Scope.Select(variable => order.Position[variable]).DefaultIfEmpty(sizes.Length).Min()]
                .Add(table);
    }

    // Null if a number leaves the safe range.
    private static SignedTable? Eliminate(List<SignedTable> bucket, int variable, int values, int[] sizes)
    {
        int[] scope = [.. bucket.SelectMany(table => table.Scope).Distinct().Where(other => other != variable)];
        int[][] strides =
        [
            .. scope.Append(variable).Select(other => bucket.Select(table => StrideOf(table, other)).ToArray()),
        ];
        var entries = new Precise[scope.Aggregate(1, (rows, other) => rows * sizes[other])];
        (int[] digits, int[] places) = (new int[scope.Length], new int[bucket.Count]);
        bool isSafe = bucket.TrueForAll(table => Array.TrueForAll(table.Entries, entry => entry.IsSafe));
        for (int row = 0; row < entries.Length && isSafe; row++)
        {
            for (int value = 0; value < values; value++)
            {
                var product = Precise.Of(1);
                for (int table = 0; table < places.Length; table++)
                {
                    product *= bucket[table].Entries[places[table] + (value * strides[^1][table])];
                    isSafe &= product.IsSafe;
                }

                entries[row] += product;
            }

            for (int at = scope.Length - 1, carry = 1; at >= 0 && carry > 0; at--)
            {
                carry = digits[at] + 1 == sizes[scope[at]] ? 1 : 0;
                int step = carry > 0 ? -digits[at] : 1;
                digits[at] += step;
                for (int table = 0; table < places.Length; table++)
                {
                    places[table] += step * strides[at][table];
                }
            }
        }

        return isSafe ? new(scope, entries) : null;

        int StrideOf(SignedTable table, int other) =>
            table.Scope.Contains(other) ? Strides.Of(other, table.Scope, sizes) : 0;
    }
}
