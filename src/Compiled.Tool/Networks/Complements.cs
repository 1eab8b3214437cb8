using Compiled.Basics.Numbers;
using Compiled.Compiler.Formats;

namespace Compiled.Tool.Networks;

/// <summary>
/// Writes the probability of an observation as one less that of its opposite. Where that opposite settles a tree of
/// variables, as the absence of a noisy-or finding does, the tree goes, and no longer ties its causes together (Díez
/// and Galán). The observed variable stays as a switch between the two terms.
/// </summary>
internal sealed class Complements
{
    // How far from 1 the probabilities of a variable's values may add up to, by their rounding to doubles.
    private const double Tolerance = 1e-15;
    private const int LeastTablesInTree = 3;
    private const double MostRows = 1 << 27;
    private const double MostError = 1e-9;
    private const int BytesInRow = 3 * sizeof(double);

    private readonly List<NetworkFactor> _factors;
    private readonly int[] _sizes;
    private readonly int[][] _observed;
    private readonly ILookup<int, int> _uses;
    private readonly Dictionary<int, (int Switch, Settled Own)> _switched = [];

    /// <param name="factors">The file's factors.</param>
    /// <param name="sizes">For each variable, how many values the file gives it.</param>
    /// <param name="values">For each variable, the values that the evidence leaves.</param>
    public Complements(List<NetworkFactor> factors, int[] sizes, int[][] values)
    {
        (_factors, _sizes, _observed, Values) = (factors, sizes, values, [.. values]);
        _uses = factors
            .Index()
            .SelectMany(factor => factor.Item.Scope, (factor, variable) => (variable, factor.Index))
            .ToLookup(use => use.variable, use => use.Index);
        for (int observed = 0; observed < sizes.Length; observed++)
        {
            if (
                sizes[observed] == 2
                && values[observed] is [int seen]
                && _uses[observed].Count() == 1
                && FindTree(new(observed, 1 - seen, _uses[observed].Single())) is { Count: >= LeastTablesInTree } tree
            )
            {
                foreach (Settled settled in tree)
                {
                    _switched.Add(settled.Factor, (observed, settled));
                    Values[settled.Variable] = [settled.Value];
                }

                Switches.Add(observed);
                Values[observed] = [0, 1];
            }
        }
    }

    /// <summary>The observed variables that have become switches.</summary>
    public List<int> Switches { get; } = [];

    /// <summary>For each variable, the values that are left to add up over.</summary>
    public int[][] Values { get; }

    /// <summary>
    /// The network's total weight, worked in twice a double's digits. Null if it has no switch or is too wide, or if
    /// too many digits may have cancelled.
    /// </summary>
    public Scaled? TryAddUp(long mostBytes, CancellationToken cancellation)
    {
        int[] sizes = Array.ConvertAll(Values, values => values.Length);
        if (Switches.Count == 0 || sizes.Contains(0))
        {
            return null;
        }

        List<Potential<Precise>> tables = ListTables();
        List<int[]> scopes = tables.ConvertAll(table => table.Scope);
        if (
            DenseNetwork.FindOrder(sizes, scopes, Math.Min(MostRows, mostBytes / BytesInRow), cancellation)
                is not { } order
            || Buckets.TryEliminate(sizes, order, tables, bucket => TryDelete(bucket, cancellation))
                is not { } constants
        )
        {
            return null;
        }

        Precise total = constants.Aggregate(Precise.Of(1), (product, constant) => product * constant);
        double operations = tables.Count + (2.0 * sizes.Sum());
        return total.IsSafe && MostError * total.High > operations * Precise.Error * total.Gross
            ? Scaled.From(total.High)
            : null;
    }

    private static Potential<Precise>? TryDelete(Bucket<Precise> bucket, CancellationToken cancellation) =>
        bucket.AddUp(cancellation) is var entries && Array.TrueForAll(entries, entry => entry.IsSafe)
            ? new(bucket.Separator, entries)
            : null;

    // A weight that is too small for a double must not pass for zero.
    private static double WeightOf(Scaled entry) => entry.IsZero ? 0 : Math.Max(double.Epsilon, entry.ToDouble());

    private int StrideOf(NetworkFactor factor, int variable) => Strides.Of(variable, factor.Scope, _sizes);

    // The rows of its factor in which a variable has its value.
    private IEnumerable<int> RowsOf(Settled settled)
    {
        int stride = StrideOf(_factors[settled.Factor], settled.Variable);
        return Enumerable
            .Range(0, _factors[settled.Factor].Entries.Length)
            .Where(row => row / stride % _sizes[settled.Variable] == settled.Value);
    }

    // What the variable's other values weigh, beside one of those rows.
    private double RestOf(Settled settled, int row)
    {
        NetworkFactor factor = _factors[settled.Factor];
        int stride = StrideOf(factor, settled.Variable);
        return Enumerable
            .Range(-settled.Value, _sizes[settled.Variable])
            .Where(step => step != 0)
            .Sum(step => WeightOf(factor.Entries[row + (step * stride)]));
    }

    // The variables that a value settles and that nothing else depends on. A factor is in one tree at most.
    private List<Settled> FindTree(Settled root)
    {
        List<Settled> tree = [];
        HashSet<int> taken = [];
        TryAdd(root);
        for (int next = 0; next < tree.Count; next++)
        {
            Settled child = tree[next];
            NetworkFactor factor = _factors[child.Factor];
            foreach (
                int parent in factor.Scope.Where(other =>
                    other != child.Variable && _observed[other].Length == _sizes[other] && _uses[other].Count() == 2
                )
            )
            {
                int stride = StrideOf(factor, parent);
                if (
                    RowsOf(child)
                        .Where(row => !factor.Entries[row].IsZero)
                        .Select(row => row / stride % _sizes[parent])
                        .Distinct()
                        .ToArray()
                    is [int only]
                )
                {
                    TryAdd(new(parent, only, _uses[parent].Single(other => other != child.Factor)));
                }
            }
        }

        return tree;

        void TryAdd(Settled settled)
        {
            if (
                !_switched.ContainsKey(settled.Factor)
                && RowsOf(settled)
                    .All(row =>
                        Math.Abs(1 - WeightOf(_factors[settled.Factor].Entries[row]) - RestOf(settled, row))
                        <= Tolerance
                    )
                && taken.Add(settled.Factor)
            )
            {
                tree.Add(settled);
            }
        }
    }

    // The tables over the values that are left, without the variables that have one.
    private List<Potential<Precise>> ListTables() =>
        [
            .. Enumerable.Range(0, _factors.Count).Select(Restrict),
            .. Switches.Select(variable => new Potential<Precise>([variable], [Precise.Of(1), Precise.Of(-1)])),
        ];

    private Potential<Precise> Restrict(int index)
    {
        NetworkFactor factor = _factors[index];
        Settled? own = _switched.TryGetValue(index, out (int Switch, Settled Own) entry) ? entry.Own : null;
        int[] open = Array.FindAll(factor.Scope, variable => variable != own?.Variable && Values[variable].Length > 1);
        int[] rows = [0];
        foreach (int variable in factor.Scope)
        {
            int[] values = variable == own?.Variable ? [own.Value] : Values[variable];
            rows = [.. rows.SelectMany(row => values.Select(value => (row * _sizes[variable]) + value))];
        }

        // A probability near 1 is taken as 1 less the others, which keeps all their digits.
        Precise[] entries = Array.ConvertAll(rows, row =>
            own is not null && RestOf(own, row) is var rest and < 0.5
                ? Precise.Of(1) + Precise.Of(-rest)
                : Precise.Of(WeightOf(factor.Entries[row]))
        );

        // In a file, the last variable changes fastest.
        Array.Reverse(open);
        return own is null
            ? new(open, entries)
            : new([.. open, entry.Switch], [.. entries.Select(_ => Precise.Of(1)), .. entries]);
    }

    /// <summary>A variable with the value that it has to have, and the factor that gives its probabilities.</summary>
    private sealed record Settled(int Variable, int Value, int Factor);
}
