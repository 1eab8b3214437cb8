using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Compiled.Generator.Reading;

/// <summary>
/// Brings in what other projects <see cref="Exports">export</see>. In a copy of the compilation, their declarations
/// stand in for the referenced types, so that their rules are read like the project's own. Such code is
/// <i>borrowed</i>.
/// </summary>
internal static class Imports
{
    private const string Folder = "<borrowed>/";

    /// <summary>The model in a compilation that has the source of all that it holds and derives from.</summary>
    public static (INamedTypeSymbol Model, Compilation Compilation) Resolve(
        INamedTypeSymbol model,
        Compilation compilation,
        CancellationToken cancellation
    )
    {
        HashSet<string> tried = [];
        var options = (CSharpParseOptions)model.DeclaringSyntaxReferences[0].SyntaxTree.Options;
        while (
            FindForeign(model, compilation, new(SymbolEqualityComparer.Default))
                .FirstOrDefault(type => tried.Add(type.ContainingAssembly.Name))
                is { } foreign
        )
        {
            SyntaxTree[] trees = TreesOf(foreign.ContainingAssembly, options, cancellation);
            if (trees.Length > 0 && FindClash(trees, compilation) is null)
            {
                compilation = compilation.AddSyntaxTrees(trees);
                model = compilation.Assembly.GetTypeByMetadataName(model.NameInMetadata())!;
            }
        }

        return (model, compilation);
    }

    /// <summary>Why the source of another project's type is not there, and what to do.</summary>
    public static string WhyMissing(INamedTypeSymbol type, Compilation compilation) =>
        FindClash(TreesOf(type.ContainingAssembly, CSharpParseOptions.Default, default), compilation) is { } name
            ? $"whose rules cannot be read since this project and {type.ContainingAssembly.Name} "
                + $"both have a {name}. Rename one"
            : $"whose rules {type.ContainingAssembly.Name} does not carry. "
                + "Make it a public type of a class library that this version of Compiled builds";

    /// <summary>The name of the assembly that a borrowed symbol is from; otherwise null.</summary>
    public static string? LenderOf(ISymbol symbol) => LenderOf(symbol.OriginalDefinition.Place()?.SourceTree);

    public static string? LenderOf(SyntaxTree? tree) =>
        tree?.FilePath.StartsWith(Folder, StringComparison.Ordinal) == true ? tree.FilePath.Split('/')[1] : null;

    /// <summary>The place, unless it is in borrowed code, where no diagnostic can point.</summary>
    public static Location? Own(Location? place) => LenderOf(place?.SourceTree) is null ? place : null;

    /// <summary>The text of a borrowed type's table.</summary>
    public static string? TableOf(INamedTypeSymbol type, string file, Compilation compilation) =>
        compilation
            .SourceModule.ReferencedAssemblySymbols.Where(assembly => assembly.Name == LenderOf(type))
            .SelectMany(Attributes.Metadata)
            .FirstOrDefault(entry => entry.Key == Exports.TableKey + file)
            .Value;

    /// <summary>
    /// Whether a model's generated code can use a symbol. What is borrowed only seems to be internal to it.
    /// </summary>
    public static bool CanReach(
        this Compilation compilation,
        ISymbol symbol,
        INamedTypeSymbol model,
        ITypeSymbol? through = null
    ) => compilation.IsSymbolAccessibleWithin(symbol, model, through) && IsExported(symbol);

    /// <summary>Whether a symbol is the project's own, or one that its assembly shows to others.</summary>
    public static bool IsExported(ISymbol? symbol) =>
        symbol switch
        {
            null or ITypeParameterSymbol => true,
            IArrayTypeSymbol array => IsExported(array.ElementType),
            _ => (LenderOf(symbol) is null || symbol.IsShown())
                && IsExported(symbol.ContainingType)
                && (symbol as INamedTypeSymbol)?.TypeArguments.All(IsExported) != false,
        };

    private static IEnumerable<INamedTypeSymbol> FindForeign(
        INamedTypeSymbol model,
        Compilation compilation,
        HashSet<ISymbol> seen
    )
    {
        if (!seen.Add(model.OriginalDefinition))
        {
            return [];
        }

        IEnumerable<INamedTypeSymbol> inner = Properties
            .Of(model)
            .Select(property => Properties.InnermostOf(property.Type))
            .OfType<INamedTypeSymbol>()
            .Where(Symbols.IsModel);
        return model
            .Ancestry()
            .Where(type =>
                !type.IsIn(compilation)
                && (type.IsModel() || DroppedRules.Declares(type) || DroppedRules.ListedFor(type) is not null)
            )
            .Concat(inner.SelectMany(type => FindForeign(type, compilation, seen)));
    }

    private static SyntaxTree[] TreesOf(
        IAssemblySymbol assembly,
        CSharpParseOptions options,
        CancellationToken cancellation
    ) =>
        [
            .. assembly
                .Metadata()
                .Where(entry => entry.Key.StartsWith(Exports.SourceKey + ":", StringComparison.Ordinal))
                .Select(
                    (entry, index) =>
                        CSharpSyntaxTree.ParseText(
                            "#nullable enable\n" + entry.Value,
                            options,
                            $"{Folder}{assembly.Name}/{index}.cs",
                            cancellationToken: cancellation
                        )
                ),
        ];

    private static string? FindClash(SyntaxTree[] trees, Compilation compilation) =>
        CSharpCompilation
            .Create(null, trees)
            .GetSymbolsWithName(_ => true, SymbolFilter.Type)
            .Cast<INamedTypeSymbol>()
            .Where(type => !type.IsFileLocal && type.ContainingType is null)
            .Select(type => type.NameInMetadata())
            .FirstOrDefault(name =>
                compilation.Assembly.GetTypeByMetadataName(name) is { } own
                && (LenderOf(own) is null || LenderOf(own) != LenderOf(trees[0]))
            );
}
