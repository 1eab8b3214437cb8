using Compiled.Compiler;

namespace Compiled.Benchmarks;

/// <summary>The paths given on the command line, by option name.</summary>
internal sealed record Setup(Dictionary<string, string> Paths)
{
    public const string Models = "feature-models";

    private static readonly Dictionary<string, CompiledModel> Loaded = [];

    /// <summary>The names of the DIMACS feature models.</summary>
    public static IEnumerable<string> FeatureModels =>
        Corpus
            .Table(Models)
            .Select(row => row["file"])
            .Where(file => file.EndsWith(".dimacs", StringComparison.Ordinal))
            .Select(Path.GetFileNameWithoutExtension)!;

    public string this[string name] => Paths[name];

    public static string PathOf(string model) => Corpus.PathOf(Models, model + ".dimacs");

    public static CompiledModel Load(string model) =>
        Loaded.TryGetValue(model, out CompiledModel? known) ? known : Loaded[model] = CompiledModel.Load(PathOf(model));
}
