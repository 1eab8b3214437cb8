using System.Globalization;

namespace Compiled.Testing;

/// <summary>
/// Real models with known answers, in the folder that COMPILED_CORPUS names. They are not part of the repository.
/// </summary>
internal static class Corpus
{
    public static string? Folder { get; } = Environment.GetEnvironmentVariable("COMPILED_CORPUS");

    /// <summary>Whether to include the files that take many seconds each.</summary>
    public static bool IsFull { get; } = Environment.GetEnvironmentVariable("COMPILED_CORPUS_FULL") == "1";

    public static string PathOf(string set, string file) => Path.Combine(Folder!, set, file);

    /// <summary>The rows of a tab-separated table, by column name; none without a corpus.</summary>
    public static List<Dictionary<string, string>> Table(string set, string name = "expected.tsv")
    {
        string[][] lines = Folder is null
            ?
            [
                [],
            ]
            : [.. File.ReadAllLines(PathOf(set, name)).Select(line => line.Split('\t'))];
        return [.. lines.Skip(1).Select(line => lines[0].Zip(line).ToDictionary())];
    }

    public static Dictionary<string, string> Row(string set, string file) =>
        Table(set).Single(row => row["file"] == file);

    public static int[] Numbers(string text) =>
        [
            .. text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                .Select(word => int.Parse(word, CultureInfo.InvariantCulture)),
        ];

    /// <summary>The clauses of a tidy DIMACS file, read with none of the product's code.</summary>
    public static (int Variables, List<int[]> Clauses) ReadClauses(IEnumerable<string> lines)
    {
        string[] kept =
        [
            .. lines
                .Select(line => line.Trim())
                .TakeWhile(line => !line.StartsWith('%'))
                .Where(line => line.Length > 0 && line[0] != 'c'),
        ];
        List<int[]> clauses = [];
        List<int> clause = [];
        foreach (int number in kept.Skip(1).SelectMany(Numbers))
        {
            clause.Add(number);
            if (number == 0)
            {
                clauses.Add([.. clause.SkipLast(1)]);
                clause.Clear();
            }
        }

        return (Numbers(kept[0]["p cnf".Length..])[0], clause.Count > 0 ? [.. clauses, [.. clause]] : clauses);
    }

    public static string ToDimacs(int variables, IReadOnlyCollection<int[]> clauses) =>
        $"p cnf {variables} {clauses.Count}\n"
        + string.Concat(clauses.Select(clause => string.Join(' ', clause.Append(0)) + "\n"));
}
