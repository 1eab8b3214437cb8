namespace Compiled.Compiler.Formats;

/// <summary>One UVL file as written, before its names are resolved.</summary>
internal sealed class UvlDocument(Scanner source)
{
    public Scanner Source { get; } = source;

    /// <summary>By the prefix that reaches it, each imported file's path from this one's folder.</summary>
    public Dictionary<string, (string Path, int Line)> Imports { get; } = new(StringComparer.Ordinal);

    /// <summary>All the features, parents first. The first is the root.</summary>
    public List<UvlFeature> Features { get; } = [];

    public List<UvlGroup> Groups { get; } = [];

    /// <summary>The tokens of each constraint, those in attributes too.</summary>
    public List<List<UvlToken>> Constraints { get; } = [];
}

/// <summary>A feature. It has a <paramref name="Prefix"/> if it is the root of an imported file.</summary>
internal sealed record UvlFeature(string? Prefix, string Name, int Line);

/// <summary>
/// The children of a feature under one keyword. While the parent is on, so are from Least to Most of them.
/// </summary>
internal sealed record UvlGroup(int Parent, bool IsMandatory, int Least, int Most, int Line)
{
    public List<int> Children { get; } = [];
}
