using Compiled.Generator.Descriptions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Compiled.Generator.Reading;

/// <summary>Finds the attributes that apply to a member, and reads their arguments.</summary>
internal static class Attributes
{
    public static bool Is(this AttributeData attribute, string name) => attribute.AttributeClass.HasName(name);

    public static AttributeData? Find(this IEnumerable<AttributeData> attributes, string name) =>
        attributes.FirstOrDefault(attribute => attribute.Is(name));

    /// <summary>One of this library's attributes, by its short name.</summary>
    public static AttributeData? FindOurs(this IEnumerable<AttributeData> attributes, string name) =>
        attributes.Find($"Compiled.{name}Attribute");

    public static object? Named(this AttributeData attribute, string name) =>
        attribute.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value.Value;

    public static Location? Place(this AttributeData attribute) =>
        attribute.ApplicationSyntaxReference is { } syntax ? Location.Create(syntax.SyntaxTree, syntax.Span) : null;

    /// <summary>An assembly's [AssemblyMetadata].</summary>
    public static IEnumerable<(string Key, string? Value)> Metadata(this IAssemblySymbol assembly) =>
        from attribute in assembly.GetAttributes()
        where
            attribute.Is("System.Reflection.AssemblyMetadataAttribute")
            && attribute.ConstructorArguments is [{ Value: string }, _]
        select ((string)attribute.ConstructorArguments[0].Value!, attribute.ConstructorArguments[1].Value as string);

    public static string ShortName(this AttributeData attribute) =>
        attribute.AttributeClass!.Name.Replace("Attribute", "");

    /// <summary>
    /// A property's attributes in a model: its own, those that it inherits and does not replace, and those of each
    /// record's parameter that stands for it.
    /// </summary>
    public static List<AttributeData> Of(IPropertySymbol property, INamedTypeSymbol model)
    {
        List<AttributeData> attributes = [];

        // Validator does not see a parameter's annotations, so those replace none of a property's.
        List<AttributeData> ofProperties = [];
        for (IPropertySymbol? next = property; next is not null; next = next.OverriddenProperty)
        {
            AttributeData[] own =
            [
                .. next.GetAttributes()
                    .Where(inherited =>
                        IsKept(inherited, Annotations.IsValidator(inherited) ? ofProperties : attributes)
                    ),
            ];
            AttributeData[] ofParameters =
            [
                .. OfParameters(next.ContainingType.InstanceConstructors, next.Name)
                    .Where(inherited => IsKept(inherited, attributes)),
            ];
            attributes.AddRange([.. own, .. ofParameters]);
            ofProperties.AddRange(own);
        }

        // A [Range] that it does not show must not make a variable of a property that cannot be one.
        foreach (
            IPropertySymbol hidden in Properties.MayLoseValue(property, attributes) ? [] : Properties.HiddenBy(property)
        )
        {
            AttributeData[] annotations =
            [
                .. hidden.GetAttributes().Where(Annotations.IsValidator).Where(found => IsKept(found, ofProperties)),
            ];
            attributes.AddRange(annotations);
            ofProperties.AddRange(annotations);
        }

        // A derived record that repeats the parameter passes it on to the same property.
        IEnumerable<INamedTypeSymbol> heirs = model
            .Lineage()
            .SkipWhile(owner => !owner.Is(property.ContainingType))
            .Skip(1);
        attributes.InsertRange(
            0,
            heirs.Reverse().SelectMany(heir => OfParameters(heir.InstanceConstructors.Where(IsPrimary), property.Name))
        );
        return attributes;
    }

    /// <summary>An attribute's arguments, as a plain description.</summary>
    public static AttributeCall Describe(this AttributeData attribute) =>
        new(
            attribute.AttributeClass!.Qualified(),
            attribute.ShortName(),
            [.. attribute.ConstructorArguments.Select(Describe)],
            [.. attribute.NamedArguments.Select(setting => (Identifier.Of(setting.Key), Describe(setting.Value)))]
        );

    private static Constant Describe(TypedConstant constant)
    {
        object? value = constant switch
        {
            { IsNull: true } => null,
            { Kind: TypedConstantKind.Array } => constant.Values.Select(Describe).ToArray(),
            { Value: ITypeSymbol type } => new TypeName(type.Qualified()),
            _ => constant.Value,
        };
        return new Constant(constant.Type?.Qualified() ?? "object", value);
    }

    private static bool IsKept(AttributeData inherited, List<AttributeData> nearer) =>
        !nearer.Exists(own => own.AttributeClass.Is(inherited.AttributeClass))
        || AllowsSeveral(inherited.AttributeClass);

    // Reflection goes by the usage, and Validator by whether each instance has a TypeId of its own.
    private static bool AllowsSeveral(INamedTypeSymbol? type) =>
        type is not null
        && (
            type.GetAttributes().Find("System.AttributeUsageAttribute")?.Named("AllowMultiple") is true
            || type.Lineage().SelectMany(owner => owner.GetMembers("TypeId")).Any(member => member.IsOverride)
        );

    private static bool IsPrimary(IMethodSymbol constructor) =>
        constructor.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax() is TypeDeclarationSyntax);

    private static IEnumerable<AttributeData> OfParameters(IEnumerable<IMethodSymbol> constructors, string name) =>
        constructors
            .Where(constructor => constructor.ContainingType.IsRecord)
            .SelectMany(constructor => constructor.Parameters.Where(parameter => parameter.Name == name))
            .SelectMany(parameter => parameter.GetAttributes())
            .GroupBy(attribute => attribute.AttributeClass, SymbolEqualityComparer.Default)
            .Select(same => same.First());
}
