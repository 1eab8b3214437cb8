using Compiled.Basics.Numbers;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;

namespace Compiled.Compiler.Formats;

/// <summary>A feature at its place in the whole tree.</summary>
internal sealed class PlacedFeature(string name, Feature written, string file, PlacedFeature? parent)
{
    public string Name => name;

    public FeatureType Type => written.Type;

    public PlacedFeature? Parent => parent;

    public Dictionary<string, AttributeValue>? Attributes { get; set; } = written.Attributes;

    /// <summary>Whether it and all above it are mandatory.</summary>
    public bool IsCore { get; init; }

    /// <summary>Its position among all the features. Those below it come next.</summary>
    public int Index { get; init; }

    /// <summary>The position after the last feature below it.</summary>
    public int End { get; set; }

    /// <summary>For a typed feature, its integers, or the numbers of its strings.</summary>
    public NumberSet Range { get; set; } = NumberSet.Empty;

    /// <summary>The formula that it is selected.</summary>
    public int IsSelected { get; set; }

    /// <summary>For a typed feature, its value, which is zero unless it is selected.</summary>
    public Term Value { get; set; } = Cases.OfInteger(0);

    public bool Encloses(PlacedFeature other) => other.Index >= Index && other.Index < End;

    public ModelFileException Error(string cause) => new(file, written.Line, cause);
}

/// <summary>One place of a file in the tree, with each of its features there.</summary>
internal sealed record FileUse(FeatureDocument Document, string Prefix, PlacedFeature[] Features);

/// <summary>All the features of a file, with the trees of those that it imports grafted on.</summary>
internal sealed class FeatureTree
{
    private readonly Dictionary<string, (PlacedFeature Feature, int Line)> _byName = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int> _numbersOfTexts = new(StringComparer.Ordinal);
    private readonly CancellationToken _cancellation;

    public FeatureTree(FeatureDocument main, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        Place(main, "", null, isCore: true);
        foreach (PlacedFeature feature in Enumerable.Reverse(Features))
        {
            feature.End = Math.Max(feature.End, feature.Index + 1);
            feature.Parent?.End = Math.Max(feature.Parent.End, feature.End);
        }
    }

    public List<PlacedFeature> Features { get; } = [];

    public List<PlacedFeature> StringFeatures =>
        field ??= Features.FindAll(feature => feature.Type == FeatureType.String);

    public List<FileUse> Uses { get; } = [];

    /// <summary>The strings that constraints have, by their numbers. Zero stands for no string.</summary>
    public List<string> Texts { get; } = [""];

    private ILookup<string, PlacedFeature> ByLook =>
        field ??= _byName.ToLookup(
            entry => TextDecoding.LookOf(entry.Key),
            entry => entry.Value.Feature,
            StringComparer.Ordinal
        );

    /// <summary>The feature of a name, or else the only one whose name looks the same.</summary>
    public PlacedFeature? Find(FileUse use, string name) =>
        _byName.TryGetValue(use.Prefix + name, out (PlacedFeature Feature, int Line) found) ? found.Feature
        : ByLook[TextDecoding.LookOf(use.Prefix + name)].ToArray() is [var only] ? only
        : null;

    public int NumberOf(string text)
    {
        string key = TextDecoding.Compose(text);
        if (!_numbersOfTexts.TryGetValue(key, out int number))
        {
            _numbersOfTexts.Add(key, number = Texts.Count);
            Texts.Add(text);
        }

        return number;
    }

    private FileUse Place(FeatureDocument document, string prefix, PlacedFeature? above, bool isCore)
    {
        _cancellation.ThrowIfCancellationRequested();
        var use = new FileUse(document, prefix, new PlacedFeature[document.Features.Count]);
        var groupOf = new FeatureGroup?[document.Features.Count];
        document.Groups.ForEach(group => group.Children.ForEach(child => groupOf[child] = group));
        Uses.Add(use);
        for (int index = 0; index < document.Features.Count; index++)
        {
            Feature feature = document.Features[index];
            string name = prefix + (feature.Prefix is null ? "" : feature.Prefix + ".") + feature.Name;
            if (
                _byName.TryGetValue(name, out (PlacedFeature Feature, int Line) earlier)
                || Features.Count == ModelBuilder.MostVariables
            )
            {
                throw new ModelFileException(
                    document.File,
                    feature.Line,
                    earlier.Feature is not null
                        ? $"The feature {Scanner.Quote(name)} is already declared, on line {earlier.Line}."
                        : $"A model may have up to {ModelBuilder.MostVariables} features."
                );
            }

            (PlacedFeature? parent, bool isAlways) = groupOf[index] is { } group
                ? (use.Features[group.Parent], group.IsMandatory && use.Features[group.Parent].IsCore)
                : (above, isCore);
            if (feature.Prefix is null)
            {
                Features.Add(
                    new PlacedFeature(name, feature, document.File, parent)
                    {
                        IsCore = isAlways,
                        Index = Features.Count,
                    }
                );
            }

            use.Features[index] = feature.Prefix is null ? Features[^1] : Graft(use, feature, parent, isAlways);
            _byName[name] = (use.Features[index], feature.Line);
        }

        return use;
    }

    private PlacedFeature Graft(FileUse use, Feature feature, PlacedFeature? parent, bool isCore)
    {
        if (!use.Document.Imports.TryGetValue(feature.Prefix!, out Import? import))
        {
            throw Fault(
                $"Nothing is imported as {Scanner.Quote(feature.Prefix!)}. A name with a dot needs double quotes."
            );
        }

        PlacedFeature root =
            import.Document.Features.FirstOrDefault()?.Name == feature.Name
                ? Place(import.Document, use.Prefix + feature.Prefix + ".", parent, isCore).Features[0]
                : throw Fault(
                    $"{Scanner.Quote(feature.Name)} is not the root feature of {Scanner.Quote(import.Path)}."
                );
        root.Attributes = (feature.Attributes ?? [])
            .Concat(root.Attributes ?? [])
            .GroupBy(entry => entry.Key)
            .ToDictionary(same => same.Key, same => same.First().Value, StringComparer.Ordinal);
        return root;

        ModelFileException Fault(string cause) => new(use.Document.File, feature.Line, cause);
    }
}
