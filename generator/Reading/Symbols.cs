using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Compiled.Generator.Reading;

/// <summary>Small questions about symbols.</summary>
internal static class Symbols
{
    public const string ModelAttribute = "Compiled.ConstraintModelAttribute";

    /// <summary>The type's name as it can be written anywhere.</summary>
    public static string Qualified(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    /// <summary>A name as an identifier, which for a keyword takes an @.</summary>
    public static string Escape(string name) =>
        SyntaxFacts.GetKeywordKind(name) != SyntaxKind.None || name is "record" or "file" or "required" or "scoped" or "extension" ? "@" + name : name;

    public static AttributeData? Find(this IEnumerable<AttributeData> attributes, string name) =>
        attributes.FirstOrDefault(attribute => attribute.AttributeClass is { } type && name.EndsWith(type.Name, StringComparison.Ordinal) && type.ToDisplayString() == name);

    /// <summary>One of this library's attributes, by its short name.</summary>
    public static AttributeData? FindOurs(this IEnumerable<AttributeData> attributes, string name) => attributes.Find($"Compiled.{name}Attribute");

    public static object? Named(this AttributeData attribute, string name) => attribute.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value.Value;

    public static Location? Place(this AttributeData attribute) => attribute.ApplicationSyntaxReference is { } syntax ? Location.Create(syntax.SyntaxTree, syntax.Span) : null;

    /// <summary>A type and the classes that it derives from, less object; the most basic first.</summary>
    public static List<INamedTypeSymbol> Lineage(this INamedTypeSymbol type)
    {
        List<INamedTypeSymbol> lineage = [];
        for (INamedTypeSymbol? next = type; next is { SpecialType: SpecialType.None } && !lineage.Contains(next, SymbolEqualityComparer.Default); next = next.BaseType)
        {
            lineage.Insert(0, next);
        }

        return lineage;
    }

    public static IEnumerable<ISymbol> RequiredMembers(this INamedTypeSymbol type) =>
        type.Lineage().SelectMany(owner => owner.GetMembers()).Where(member => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true });

    /// <summary>A member's attributes, with those of the members that it overrides and of the record's parameter that declares it.</summary>
    public static List<AttributeData> AllAttributes(this ISymbol member)
    {
        List<AttributeData> attributes = [];
        for (ISymbol? next = member; next is not null; next = Translation.Members.Overridden(next))
        {
            attributes.AddRange(next.GetAttributes());
            attributes.AddRange(next.ContainingType.InstanceConstructors
                .Where(constructor => next is IPropertySymbol && constructor.ContainingType.IsRecord)
                .SelectMany(constructor => constructor.Parameters.Where(parameter => parameter.Name == next.Name))
                .SelectMany(parameter => parameter.GetAttributes()));
        }

        return attributes;
    }
}
