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
        (attribute.AttributeClass?.ContainingNamespace).HasName(Namespace) ? attribute.ShortName() : null;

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

    /// <summary>
    /// A note for each validation attribute that applies to a type as a whole, none of which the build can follow.
    /// Validator takes them from the type, its base classes and its public interfaces.
    /// </summary>
    public static List<ProblemException> NoteOnClass(INamedTypeSymbol type) =>
        [
            .. from owner in type.Ancestry()
            where owner.TypeKind != TypeKind.Interface || owner.DeclaredAccessibility == Accessibility.Public
            from attribute in owner.GetAttributes()
            where IsValidator(attribute)
            select new ProblemException(
                Problems.LateValidator,
                attribute.Place(),
                $"The build cannot follow [{attribute.ShortName()}] on {owner.Name}, "
                    + "so a solution that fails it is an exception at run time. "
                    + "If it rejects any, say the same in a [Rule]."
            ),
        ];

    /// <summary>
    /// The least and the greatest length that a list's attributes accept; null if there is no greatest.
    /// </summary>
    public static (int Least, int Most)? LengthsOf(List<AttributeData> attributes)
    {
        (int Least, int Most)[] all = [.. attributes.Select(LengthsOf), (0, int.MaxValue)];
        return all.Min(lengths => lengths.Most) is var most and < int.MaxValue
            ? (all.Max(lengths => lengths.Least), most)
            : null;
    }

    /// <summary>Whether a string's attributes accept a length.</summary>
    public static bool AcceptLength(List<AttributeData> attributes, int length) =>
        attributes.Select(LengthsOf).All(lengths => length >= lengths.Least && length <= lengths.Most);

    public static bool IsValidator(AttributeData attribute) =>
        attribute.AttributeConstructor is not null
        && attribute.AttributeClass!.Lineage().Exists(type => type.HasName(Namespace + ".ValidationAttribute"));

    private static bool IsFollowed(AttributeData attribute, Shape shape, IPropertySymbol property) =>
        NameOf(attribute) switch
        {
            "Required" or "DataType" => true,
            "AllowedValues" or "DeniedValues" => shape.Innermost is Scalar,
            "Range" => shape.Innermost is Scalar { Plain: not ListedScalar },
            "EnumDataType" => shape.Innermost is Scalar { Plain: not ListedScalar }
                && PlainEnumOf(attribute) is not null,
            "Compare" => shape is Scalar,
            "Length" or "MinLength" or "MaxLength" when shape is ListShape => true,
            "Length" or "MinLength" or "MaxLength" or "StringLength" when shape is Scalar { Plain.Type: "string" } =>
                true,
            "Length" or "MinLength" or "MaxLength" when shape is ArrayShape array => CheckLength(
                attribute,
                array,
                property
            ),
            _ => false,
        };

    private static (int Least, int Most) LengthsOf(AttributeData attribute) =>
        (attribute.Is("Compiled.SizeAttribute") ? "Size" : NameOf(attribute), attribute.ConstructorArguments) switch
        {
            ("Length", [{ Value: int least }, { Value: int most }]) => (least, most),
            ("StringLength", [{ Value: int most }]) => (attribute.Named("MinimumLength") as int? ?? 0, most),
            ("MinLength", [{ Value: int least }]) => (least, int.MaxValue),
            ("MaxLength", [{ Value: int most and >= 0 }]) => (0, most),
            ("Size", [{ Kind: TypedConstantKind.Array, IsNull: false, Values: [{ Value: int size }] }]) => (size, size),
            _ => (0, int.MaxValue),
        };

    private static bool CheckLength(AttributeData attribute, ArrayShape array, IPropertySymbol property)
    {
        int length = array.Lengths.Aggregate(1, (product, next) => product * next);
        return LengthsOf(attribute) is var (least, most) && length >= least && length <= most
            ? true
            : throw new ProblemException(
                Problems.BadVariable,
                property,
                $"The [Size] of '{property.Name}' gives it {length} "
                    + $"elements, which its [{attribute.ShortName()}] rejects. Mend one of them."
            );
    }
}
