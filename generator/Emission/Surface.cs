using Compiled.Generator.Reading;

namespace Compiled.Generator.Emission;

/// <summary>All that a model's generated members depend on, apart from its plan.</summary>
internal sealed record Surface(Declaration Declaration, ModelShape Shape, List<Scalar> Domains)
{
    public string Type => Declaration.Type;

    public bool IsFromFile { get; init; }

    /// <summary>False after an error in the type itself; the members then only have to compile.</summary>
    public bool CanConstruct { get; init; } = true;

    public List<string> Objectives { get; init; } = [];

    /// <summary>The rules that the type runs itself, in the order of declaration.</summary>
    public List<RuleEntry> Rules { get; init; } = [];

    public List<ModelUse> InnerModels { get; init; } = [];

    /// <summary>The model's shape, then each array and model in it. A shape's position numbers its generated helpers.</summary>
    public List<Shape> Composites => field ??= [.. Within(Shape).Distinct()];

    private static IEnumerable<Shape> Within(Shape shape) => shape switch
    {
        ArrayShape array => [array, .. Within(array.Element)],
        ModelShape model => [model, .. model.Members.Select(member => member.Shape).Distinct().SelectMany(Within).Distinct()],
        _ => [],
    };
}
