using Compiled.Generator.Descriptions;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>The symbols behind a model's shape, which translation needs.</summary>
/// <param name="Type">The model's type.</param>
/// <param name="Properties">For each of the shape's members, its property.</param>
internal sealed record ModelSymbols(INamedTypeSymbol Type, List<IPropertySymbol> Properties)
{
    public List<MarkedMember> Marked { get; } = [];

    public List<TableFile> Tables { get; } = [];

    /// <summary>The values that a base class of another project is known not to keep.</summary>
    public List<Loss> Losses { get; init; } = [];
}

/// <summary>A class that is a model, as it was read.</summary>
/// <param name="Shape">Its variables.</param>
/// <param name="Domains">Their values.</param>
/// <param name="Models">It and each model inside it, innermost first.</param>
internal sealed record ClassModel(
    ModelShape Shape,
    Domains Domains,
    List<(ModelShape Shape, ModelSymbols Symbols)> Models
)
{
    public ModelSymbols SymbolsOf(ModelShape shape) => Models.Find(model => model.Shape == shape).Symbols;

    /// <summary>The messages that are in resources, those of inner models too.</summary>
    public List<Resource> ListResources(Handles handles) =>
        Models.Exists(model => model.Symbols.Marked.Exists(marked => marked.Resource is not null))
            ? [.. ResourcesIn(Shape, "", handles)]
            : [];

    private static string IndicesOf(Shape shape) =>
        shape is Holder holder ? (shape is OptionalShape ? "" : "[]") + IndicesOf(holder.Element) : "";

    private IEnumerable<Resource> ResourcesIn(ModelShape shape, string prefix, Handles handles) =>
        SymbolsOf(shape)
            .Marked.Where(marked => marked is { Resource: not null, Call: not null })
            .Select(marked => new Resource(
                $"{prefix}{marked.Name} {marked.Message}",
                handles.Of(marked.Resource!, marked.ResourceType!)
            ))
            .Concat(
                shape
                    .Members.Where(member => member.Shape.Innermost is ModelShape)
                    .SelectMany(member =>
                        ResourcesIn(
                            (ModelShape)member.Shape.Innermost,
                            $"{prefix}{member.Name}{IndicesOf(member.Shape)}.",
                            handles
                        )
                    )
            );
}
