namespace Compiled.Testing;

/// <summary>One of the corpus's car ranges, as a class with its rule tables.</summary>
internal sealed class CarRange(string name)
{
    public string Folder => Path.GetDirectoryName(Corpus.PathOf("renault/" + name, "variables.tsv"))!;

    public string[] Tables => [.. Directory.GetFiles(Folder, "*.csv").Order(StringComparer.Ordinal)];

    public (string Name, string[] Values)[] Variables =>
        field ??= [
            .. Corpus
                .Table("renault/" + name, "variables.tsv")
                .Select(row => (row["name"], row["values"].Split(' ').OrderBy(int.Parse).ToArray())),
        ];

    public string Source =>
        $$"""
            [ConstraintModel(Budget = 64)]
            {{string.Concat(Tables.Select(path => $"[RuleTable(\"{Path.GetFileName(path)}\")]"))}}
            public partial class Car
            {
                {{string.Concat(
                Variables.Select(variable =>
                    $"[InModel, AllowedValues({string.Join(", ", variable.Values)})] public int {variable.Name} {{ get; init; }}\n"
                )
            )}}
            }
            """;
}
