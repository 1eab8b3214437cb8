using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>Small questions about symbols.</summary>
internal static class Symbols
{
    public const string ModelAttribute = "Compiled.ConstraintModelAttribute";

    /// <summary>The type's name as it can be written anywhere.</summary>
    public static string Qualified(this ITypeSymbol type) =>
        type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    /// <summary>A type's name with its namespace and enclosing types, as reflection has it.</summary>
    public static string NameInMetadata(this INamespaceOrTypeSymbol symbol) =>
        symbol.ContainingSymbol switch
        {
            INamedTypeSymbol outer => $"{outer.NameInMetadata()}+{symbol.MetadataName}",
            INamespaceSymbol { IsGlobalNamespace: false } outer => $"{outer.NameInMetadata()}.{symbol.MetadataName}",
            _ => symbol.MetadataName,
        };

    /// <summary>
    /// Whether a type or a namespace has a full name. This builds no string, as each edit asks it often.
    /// </summary>
    public static bool HasName(this ISymbol? symbol, string name)
    {
        int end = name.Length;
        for (; end > 0 && symbol is { Name.Length: > 0 }; symbol = symbol.ContainingSymbol)
        {
            int start = name.LastIndexOf('.', end - 1) + 1;
            if (
                symbol.Name.Length != end - start
                || string.CompareOrdinal(symbol.Name, 0, name, start, end - start) != 0
            )
            {
                return false;
            }

            end = start - 1;
        }

        return end < 0 && symbol is INamespaceSymbol { IsGlobalNamespace: true };
    }

    public static bool Is(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);

    /// <summary>The name in metadata of a type that the framework or this library declares; otherwise null.</summary>
    public static string? LibraryName(this ITypeSymbol? type)
    {
        if (type is not INamedTypeSymbol { ContainingAssembly: { } assembly and not ISourceAssemblySymbol } named)
        {
            return null;
        }

        bool isKnown =
            assembly.Name is "Compiled" or "mscorlib" or "netstandard" or "System"
            || assembly.Name.StartsWith("System.", StringComparison.Ordinal);
        return isKnown ? named.NameInMetadata() : null;
    }

    public static bool IsIn(this ISymbol symbol, Compilation compilation) =>
        symbol.ContainingAssembly.Is(compilation.Assembly);

    /// <summary>Whether a type's project references this library, and so can have rules.</summary>
    public static bool UsesCompiled(this INamedTypeSymbol type) =>
        type.ContainingModule?.ReferencedAssemblies.Any(assembly => assembly.Name == "Compiled") == true;

    /// <summary>Whether a member's own accessibility lets another assembly use it.</summary>
    public static bool IsShown(this ISymbol member) =>
        member.DeclaredAccessibility
            is Accessibility.Public
                or Accessibility.Protected
                or Accessibility.ProtectedOrInternal;

    public static bool IsModel(this ITypeSymbol type) => type.GetAttributes().Find(ModelAttribute) is not null;

    public static Location? Place(this ISymbol symbol) => symbol.Locations.FirstOrDefault(place => place.IsInSource);

    /// <summary>A type and the classes that it derives from, less object; the most basic first.</summary>
    public static List<INamedTypeSymbol> Lineage(this INamedTypeSymbol type)
    {
        List<INamedTypeSymbol> lineage = [];
        for (
            INamedTypeSymbol? next = type;
            next is { SpecialType: SpecialType.None } && !lineage.Contains(next, SymbolEqualityComparer.Default);
            next = next.BaseType
        )
        {
            lineage.Insert(0, next);
        }

        return lineage;
    }

    /// <summary>A type's lineage, and then its interfaces.</summary>
    public static IEnumerable<INamedTypeSymbol> Ancestry(this INamedTypeSymbol type) =>
        type.Lineage().Concat(type.AllInterfaces);

    public static IEnumerable<ISymbol> RequiredMembers(this INamedTypeSymbol type) =>
        type.Lineage()
            .SelectMany(owner => owner.GetMembers())
            .Where(member => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true });

    /// <summary>Whether code in a type would get an error for naming a symbol, because of [Obsolete].</summary>
    public static bool IsForbiddenIn(this ISymbol symbol, INamedTypeSymbol user)
    {
        bool isError = Enclosing(symbol)
            .TakeWhile(owner => !owner.Is(user))
            .Any(owner => ObsoleteOf(owner) is { ConstructorArguments: [_, { Value: true }] });
        return isError && Enclosing(user).All(owner => ObsoleteOf(owner) is null);

        static AttributeData? ObsoleteOf(ISymbol owner) => owner.GetAttributes().Find("System.ObsoleteAttribute");
    }

    /// <summary>A symbol, the property that it is an accessor of, and the types around it.</summary>
    private static IEnumerable<ISymbol> Enclosing(ISymbol symbol)
    {
        for (
            ISymbol? next = symbol;
            next is not null;
            next = (next as IMethodSymbol)?.AssociatedSymbol ?? next.ContainingType
        )
        {
            yield return next;
        }
    }
}
