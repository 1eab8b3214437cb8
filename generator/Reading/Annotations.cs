using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>
/// Sorts a variable's DataAnnotations into those that the build follows and those that generated code has to run.
/// </summary>
internal static class Annotations
{
    private const string Namespace = "System.ComponentModel.DataAnnotations";

    /// <summary>
    /// The short name of an attribute in the DataAnnotations namespace, where a polyfill is too; otherwise null.
    /// </summary>
    public static string? NameOf(AttributeData attribute) =>
        attribute.AttributeClass?.ContainingNamespace?.ToDisplayString() == Namespace ? attribute.ShortName() : null;

    public static bool Has(List<AttributeData> attributes, string name) =>
        attributes.Exists(attribute => NameOf(attribute) == name);

    /// <summary>The enum that an [EnumDataType] names, unless that is of flags.</summary>
    public static ITypeSymbol? PlainEnumOf(AttributeData attribute) =>
        attribute.ConstructorArguments is [{ Value: ITypeSymbol { TypeKind: TypeKind.Enum } type }] && !type.IsFlags()
            ? type
            : null;

    /// <summary>The property that a scalar's [Compare] names.</summary>
    public static string? SameAs(List<AttributeData> attributes, Shape shape) =>
        shape is Scalar
        && attributes.Find(attribute => NameOf(attribute) == "Compare")
            is { ConstructorArguments: [{ Value: string other }] }
            ? other
            : null;

    /// <summary>The validation attributes that the build cannot follow.</summary>
    public static List<AttributeData> FindUnknown(
        List<AttributeData> attributes,
        Shape shape,
        IPropertySymbol property
    ) => attributes.FindAll(attribute => IsValidator(attribute) && !IsFollowed(attribute, shape, property));

    private static bool IsValidator(AttributeData attribute) =>
        attribute.AttributeConstructor is not null
        && attribute
            .AttributeClass!.Lineage()
            .Exists(type => type.ToDisplayString() == Namespace + ".ValidationAttribute");

    private static bool IsFollowed(AttributeData attribute, Shape shape, IPropertySymbol property) =>
        NameOf(attribute) switch
        {
            "Required" or "DataType" => true,
            "Range" or "AllowedValues" or "DeniedValues" => shape.Innermost is Scalar,
            "EnumDataType" => shape.Innermost is Scalar && PlainEnumOf(attribute) is not null,
            "Compare" => shape is Scalar,
            "Length" or "MinLength" or "MaxLength" when shape is ArrayShape array => CheckLength(
                attribute,
                array,
                property
            ),
            _ => false,
        };

    private static bool CheckLength(AttributeData attribute, ArrayShape array, IPropertySymbol property)
    {
        int length = array.Lengths.Aggregate(1, (product, next) => product * next);
        bool fits = (attribute.ShortName(), attribute.ConstructorArguments) switch
        {
            ("Length", [{ Value: int least }, { Value: int most }]) => length >= least && length <= most,
            ("MinLength", [{ Value: int least }]) => length >= least,
            ("MaxLength", [{ Value: int most and >= 0 }]) => length <= most,
            _ => true,
        };
        return fits
            ? true
            : throw new ProblemException(
                Problems.BadVariable,
                property,
                $"The [Size] of '{property.Name}' gives it {length} "
                    + $"elements, which its [{attribute.ShortName()}] rejects. Mend one of them."
            );
    }
}
