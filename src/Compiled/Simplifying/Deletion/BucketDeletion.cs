using Compiled.Basics.BitTables;

namespace Compiled.Simplifying.Deletion;

/// <summary>
/// One variable's deletion from the tables that have it, by the choice of Algorithm 9. It is planned on the tables'
/// variables alone, so that its size is known before anything is allocated.
/// </summary>
internal sealed class BucketDeletion
{
    private readonly int _variable;
    private readonly int[] _scope;
    private readonly bool _isWhole;
    private readonly List<BitTable> _tables;

    // Each result has the widest variables of some pairs, and is made from the tables of all the pairs within those.
    private readonly List<(int[] Scope, List<BitTable> Tables)> _results = [];

    public BucketDeletion(List<BitTable> tables, int variable, DeletionOptions options)
    {
        _variable = variable;
        _tables = Witnesses = tables;
        _scope = tables.Aggregate(Array.Empty<int>(), (scope, table) => Scope.Union(scope, table.Variables));
        _isWhole = _scope.Length <= Math.Min(options.WholeBucketWidth, options.MaxWidth);
        if (
            options.Method is DeletionMethod.Best or DeletionMethod.Dependence
            && FindDetermining(tables, variable) is { } determining
        )
        {
            // Marginalize2: the variable is a function of others, which can take its place in each table.
            Witnesses = [Reductions.MinimizeDependence(determining, variable)];
            AddPairs(tables.Select(table => (Witnesses[0], table)));
            return;
        }

        if (options.Method != DeletionMethod.CombineAll && (long)tables.Count * tables.Count / 2 <= options.MaxPairs)
        {
            // Marginalize1: resolution on tables.
            List<BitTable> grouped = tables.Count >= options.GroupingCount ? Reductions.Group(tables) : tables;
            AddPairs(grouped.SelectMany((first, i) => grouped.Skip(i).Select(second => (first, second))));
            if (
                options.Method != DeletionMethod.Best
                || _scope.Length - 1 > options.MaxWidth
                || Entries < Word.Rows(_scope.Length - 1)
            )
            {
                return;
            }
        }

        // Marginalize0.
        _results = [(_scope, tables)];
    }

    /// <summary>The tables from which the variable's value follows, once the later variables have theirs.</summary>
    public List<BitTable> Witnesses { get; }

    /// <summary>The most variables that a result has.</summary>
    public int Width => _results.Select(result => result.Scope.Length - 1).DefaultIfEmpty().Max();

    /// <summary>The size of all the results, in bits.</summary>
    public double Entries => _results.Sum(result => Word.Rows(result.Scope.Length - 1));

    /// <summary>The narrowest of the tables in which the others leave the variable at most one value.</summary>
    public static BitTable? FindDetermining(List<BitTable> tables, int variable)
    {
        BitTable? best = null;
        foreach (BitTable table in tables)
        {
            if (
                (best is null || table.Width < best.Width)
                && ((table.Determined >> table.PositionOf(variable)) & 1) != 0
            )
            {
                best = table;
            }
        }

        return best;
    }

    /// <summary>Tables whose combination is the bucket's, with the variable deleted.</summary>
    public IEnumerable<BitTable> Run()
    {
        if (_isWhole && _results.Count > 1)
        {
            // The B variants: the same sets of variables, but each table knows all that the bucket does.
            BitTable whole = Bucket.Project(_tables, _scope, Scope.Without(_scope, _variable));
            return _results.Select(result => whole.Project(Scope.Without(result.Scope, _variable)));
        }

        return _results.Select(result =>
            Bucket.Project(result.Tables, result.Scope, Scope.Without(result.Scope, _variable))
        );
    }

    // CombineIncluded on the results, done before they exist: a pair within a wider one joins that one's bucket.
    private void AddPairs(IEnumerable<(BitTable First, BitTable Second)> pairs)
    {
        List<ulong> sketches = [];
        foreach (
            (int[] scope, BitTable first, BitTable second) in pairs
                .Select(pair =>
                    (Scope: Scope.Union(pair.First.Variables, pair.Second.Variables), pair.First, pair.Second)
                )
                .OrderByDescending(pair => pair.Scope.Length)
        )
        {
            // A bit for each variable, modulo 64, rules out most supersets at once.
            ulong sketch = scope.Aggregate(0UL, (bits, variable) => bits | (1UL << variable));
            int at = 0;
            while (at < sketches.Count && ((sketch & ~sketches[at]) != 0 || !Scope.IsSubset(scope, _results[at].Scope)))
            {
                at++;
            }

            if (at == sketches.Count)
            {
                sketches.Add(sketch);
                _results.Add((scope, []));
            }

            List<BitTable> tables = _results[at].Tables;
            tables.AddRange(new[] { first, second }.Where(table => !tables.Contains(table)));
        }
    }
}
