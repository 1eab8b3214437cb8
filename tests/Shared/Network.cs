using System.Globalization;

namespace Compiled.Testing;

/// <summary>
/// A tidy UAI network of two-valued variables, with its evidence, read with none of the product's code.
/// </summary>
internal sealed class Network
{
    public Network(string path)
    {
        var words = new Queue<double>(
            File.ReadAllText(path)
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                .Skip(1)
                .Select(word => double.Parse(word, CultureInfo.InvariantCulture))
        );
        Variables = Take().Length;
        int[][] scopes =
        [
            .. Enumerable
                .Range(0, (int)words.Dequeue())
                .Select(_ => Array.ConvertAll(Take(), variable => (int)variable)),
        ];
        Factors = Array.ConvertAll(scopes, scope => (scope, Take()));
        int[] evidence = Corpus.Numbers(File.ReadAllText(path + ".evid"));
        Evidence = evidence
            .Skip(evidence.Length % 2 == 0 ? 2 : 1)
            .Chunk(2)
            .ToDictionary(pair => pair[0], pair => pair[1]);

        double[] Take() => [.. Enumerable.Range(0, (int)words.Dequeue()).Select(_ => words.Dequeue())];
    }

    public int Variables { get; }

    public (int[] Scope, double[] Entries)[] Factors { get; }

    public Dictionary<int, int> Evidence { get; }

    /// <summary>The DIMACS clause that is false in just one row of a factor.</summary>
    public static int[] ClauseAgainst(int[] scope, int row) =>
        [
            .. scope.Select(
                (variable, place) => (variable + 1) * (((row >> (scope.Length - 1 - place)) & 1) == 1 ? -1 : 1)
            ),
        ];

    /// <summary>The evidence and the zero entries, as DIMACS clauses.</summary>
    public List<int[]> ToClauses() =>
        [
            .. Evidence.Select(observed => ClauseAgainst([observed.Key], 1 - observed.Value)),
            .. Factors.SelectMany(factor =>
                factor
                    .Entries.Index()
                    .Where(entry => entry.Item == 0)
                    .Select(entry => ClauseAgainst(factor.Scope, entry.Index))
            ),
        ];

    public double Log10WeightOf(int[] values) =>
        Factors.Sum(factor =>
            Math.Log10(factor.Entries[factor.Scope.Aggregate(0, (row, variable) => (2 * row) + values[variable])])
        );
}
