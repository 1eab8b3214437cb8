using Compiled.Modelling.Terms;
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

    /// <summary>The fields of a type's own that each object has, with those behind properties.</summary>
    public static IEnumerable<IFieldSymbol> FieldsOf(INamedTypeSymbol type) =>
        type.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic);

    /// <summary>
    /// The properties of its name and type in the base classes, nearest first, less those that it overrides.
    /// </summary>
    public static IEnumerable<IPropertySymbol> HiddenBy(IPropertySymbol property)
    {
        List<IPropertySymbol> overridden = [];
        for (IPropertySymbol? next = property; next is not null; next = next.OverriddenProperty)
        {
            overridden.Add(next);
        }

        return Enumerable
            .Reverse(property.ContainingType.Lineage())
            .SelectMany(owner => owner.GetMembers(property.Name).OfType<IPropertySymbol>())
            .Where(other => !other.IsStatic && other.Type.Is(property.Type) && !overridden.Exists(other.Is));
    }

    public static bool IsSettable(IPropertySymbol property) =>
        property.DeclaredAccessibility == Accessibility.Public
        && property.SetMethod?.DeclaredAccessibility == Accessibility.Public
        && property.GetMethod?.DeclaredAccessibility == Accessibility.Public;

    /// <summary>Whether the compiler writes its accessors. In an assembly, a reference one too, it marks those.</summary>
    public static bool IsAutomatic(IPropertySymbol property) =>
        property.DeclaringSyntaxReferences.IsEmpty
            ? IsByCompiler(property.GetMethod) && IsByCompiler(property.SetMethod)
            : property
                .DeclaringSyntaxReferences.Select(reference => reference.GetSyntax())
                .OfType<PropertyDeclarationSyntax>()
                .All(IsAutomatic);

    /// <summary>Whether its accessors have code, and no [InModel] vouches that it keeps its value.</summary>
    public static bool MayLoseValue(IPropertySymbol property, List<AttributeData> attributes) =>
        !IsAutomatic(property) && attributes.FindOurs("InModel") is null;

    private static bool IsByCompiler(IMethodSymbol? accessor) =>
        accessor is null
        || accessor.GetAttributes().Find("System.Runtime.CompilerServices.CompilerGeneratedAttribute") is not null;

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
        HolderReader.ElementOf(type) is { } element ? InnermostOf(element) : type.Unwrap()!;

    /// <summary>What a property of some type needs to be a variable.</summary>
    public static string AdviceFor(ITypeSymbol type) =>
        type.Unwrap()!.SpecialType switch
        {
            SpecialType.System_Decimal => "Give it a [Range(min, max)] and a [RangeStep(step)]",
            SpecialType.System_String
            or SpecialType.System_Char
            or SpecialType.System_Double
            or SpecialType.System_Single => "Give it [InModel] and [AllowedValues(...)]",
            var kind when kind.Kind().IsInteger() =>
                "Give it a [Range(min, max)], or [InModel] and [AllowedValues(...)]",
            _ when HolderReader.ElementOf(type) is not null =>
                "Give it a [Size], or [InModel] and a [Length(min, max)], and a [Range] or [AllowedValues] if it "
                    + "holds numbers or strings",
            _ => "A variable is a bool, an enum, a number, a string or a model, or an array or a list of those",
        };
}
