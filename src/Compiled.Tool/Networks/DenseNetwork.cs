using Compiled.Basics.Numbers;
using Compiled.Compiler.Formats;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Tool.Networks;

/// <summary>
/// A network under its evidence, with an order in which its variables can be eliminated on tables of doubles (Dechter's
/// bucket elimination). That suits one with many different weights, each of which would take a plan a helper.
/// </summary>
internal sealed class DenseNetwork
{
    // A plan makes use of zeros, so a network with many has to be this small.
    private const double MostRowsWithZeros = 1 << 25;
    private const double MostRows = 1L << 36;
    private const double MostRowsOfTable = 1 << 30;
    private const double CheapRows = 1 << 18;
    private const int MostAttempts = 12;
    private const long MostOrderWork = 5_000_000;

    private DenseNetwork(int[] sizes, int[][] values, Elimination order) =>
        (Sizes, Values, Order) = (sizes, values, order);

    /// <summary>For each variable, how many of its values the evidence leaves.</summary>
    public int[] Sizes { get; }

    /// <summary>For each variable, those values.</summary>
    public int[][] Values { get; }

    public Elimination Order { get; }

    /// <summary>The factors, over those values and without the variables that have one.</summary>
    public List<Potential<double>> Factors { get; } = [];

    /// <summary>What has been taken out of the factors.</summary>
    public Scaled Constant { get; private set; } = Scaled.One;

    /// <summary>Whether a network is nearly all logic, which a plan handles better whatever its shape.</summary>
    public static bool IsLogical(List<NetworkFactor> factors)
    {
        (long weights, long all) = (0, 0);
        foreach (Scaled[] entries in factors.Where(factor => factor.Scope.Length > 1).Select(factor => factor.Entries))
        {
            all += entries.Length;
            foreach (Scaled entry in entries)
            {
                weights += entry.IsZero || entry == Scaled.One ? 0 : 1;
            }
        }

        return 16 * weights < all;
    }

    /// <summary>Null if a plan is likely to do better, or if the evidence contradicts itself.</summary>
    /// <param name="factors">The file's factors.</param>
    /// <param name="declared">For each variable, how many values the file gives it.</param>
    /// <param name="values">For each variable, the values that the evidence leaves.</param>
    /// <param name="cancellation">Ends the work early.</param>
    public static DenseNetwork? TryMake(
        List<NetworkFactor> factors,
        int[] declared,
        int[][] values,
        CancellationToken cancellation
    )
    {
        int[] sizes = Array.ConvertAll(values, left => left.Length);
        List<int[]> scopes = factors.ConvertAll(factor => Array.FindAll(factor.Scope, variable => sizes[variable] > 1));
        bool hasZeros =
            8 * factors.Sum(factor => (long)factor.Entries.Count(entry => entry.IsZero))
            > factors.Sum(factor => (long)factor.Entries.Length);
        if (
            sizes.Contains(0)
            || FindOrder(sizes, scopes, hasZeros ? MostRowsWithZeros : MostRows, cancellation) is not { } order
        )
        {
            return null;
        }

        var network = new DenseNetwork(sizes, values, order);
        return factors.Zip(scopes).All(pair => network.TryAdd(pair.First, pair.Second, declared)) ? network : null;
    }

    public double RowsOf(IEnumerable<int> scope) => scope.Aggregate(1.0, (rows, variable) => rows * Sizes[variable]);

    /// <summary>Null if no order is found whose tables have few enough rows in all.</summary>
    public static Elimination? FindOrder(
        int[] sizes,
        List<int[]> scopes,
        double mostRows,
        CancellationToken cancellation
    )
    {
        int[] widths = Array.ConvertAll(sizes, size => Math.Max(size > 1 ? 1 : 0, (int)Math.Log2(size)));
        (Elimination? best, double least) = (null, mostRows);

        // An order that is far off is not worth another attempt.
        for (int attempt = 0; attempt < MostAttempts && least > CheapRows * (1 << attempt) / 4; attempt++)
        {
            Elimination? order = Elimination.Find(
                widths,
                scopes,
                null,
                attempt,
                attempt == 0 ? 16 * least : least,
                MostOrderWork,
                cancellation
            );
            if (order is null && attempt == 0)
            {
                return null;
            }

            double[] rows =
            [
                .. order?.Separators.Select(
                    (separator, variable) =>
                        separator.Aggregate((double)sizes[variable], (count, other) => count * sizes[other])
                )
                    ?? [],
            ];
            (best, least) =
                order is not null && rows.Sum() < least && rows.All(count => count <= MostRowsOfTable)
                    ? (order, rows.Sum())
                    : (best, least);
        }

        return best;
    }

    // False if its entries are too far apart for doubles.
    private bool TryAdd(NetworkFactor factor, int[] open, int[] declared)
    {
        int[] scope = [.. open.OrderByDescending(variable => Order.Position[variable])];
        int[] rows = [factor.Scope.Except(open).Sum(variable => StrideOf(variable) * Values[variable][0])];
        foreach (int variable in scope)
        {
            int stride = StrideOf(variable);
            rows = [.. Values[variable].SelectMany(value => rows.Select(row => row + (value * stride)))];
        }

        long[] exponents =
        [
            .. rows.Where(row => !factor.Entries[row].IsZero)
                .Select(row => factor.Entries[row].Exponent)
                .DefaultIfEmpty(),
        ];
        Scaled unit = Scaled.From(1, exponents.Max());
        Scaled constant = Constant * unit;
        Factors.Add(
            Potential.Normalize(
                scope,
                Array.ConvertAll(rows, row => (factor.Entries[row] / unit).ToDouble()),
                ref constant
            )
        );
        Constant = constant;
        return exponents.Max() - exponents.Min() < DenseInference.MostDepth;

        int StrideOf(int variable) => Strides.Of(variable, factor.Scope, declared);
    }
}
