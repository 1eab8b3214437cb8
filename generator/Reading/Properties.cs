using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Compiled.Generator.Reading;

/// <summary>Lists the members that may hold a model's values, and answers small questions about them.</summary>
internal static class Properties
{
    // In the order of first declaration, each as the most derived type has it.
    public static IEnumerable<IPropertySymbol> Of(INamedTypeSymbol type) =>
        type.Lineage()
            .SelectMany(owner => owner.GetMembers().OfType<IPropertySymbol>())
            .Where(property =>
                !property.IsStatic && !property.IsIndexer && property.ExplicitInterfaceImplementations.IsEmpty
            )
            .GroupBy(property => property.Name)
            .Select(sameName => sameName.Last());

    public static IEnumerable<IFieldSymbol> PublicFieldsOf(INamedTypeSymbol type) =>
        type.Lineage()
            .SelectMany(owner => owner.GetMembers().OfType<IFieldSymbol>())
            .Where(field => field is { IsStatic: false, DeclaredAccessibility: Accessibility.Public });

    public static bool IsAutomatic(IPropertySymbol property) =>
        property
            .DeclaringSyntaxReferences.Select(reference => reference.GetSyntax())
            .OfType<PropertyDeclarationSyntax>()
            .All(IsAutomatic);

    private static bool IsAutomatic(PropertyDeclarationSyntax declaration)
    {
        bool isPartial = declaration.Modifiers.Any(modifier => modifier.ValueText == "partial");
        bool hasCode = declaration.AccessorList?.Accessors.Any(accessor =>
            accessor.Body is not null || accessor.ExpressionBody is not null
        ) ?? true;
        return !isPartial && !hasCode;
    }

    public static bool HoldsValue(IPropertySymbol property) =>
        property.SetMethod is not null
        || property
            .ContainingType.GetMembers()
            .OfType<IFieldSymbol>()
            .Any(field => field.AssociatedSymbol.Is(property));

    public static bool IsPublic(ITypeSymbol? type) =>
        type is IArrayTypeSymbol array
            ? IsPublic(array.ElementType)
            : type.Unwrap() is not { } plain
                || (plain.DeclaredAccessibility == Accessibility.Public && IsPublic(plain.ContainingType));

    public static ITypeSymbol InnermostOf(ITypeSymbol type) =>
        type is IArrayTypeSymbol array ? InnermostOf(array.ElementType) : type.Unwrap()!;
}
