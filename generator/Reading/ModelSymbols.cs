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
}
