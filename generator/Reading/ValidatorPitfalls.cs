using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>Warns of the annotations on which DataAnnotations' own validator fails before a model is asked.</summary>
internal static class ValidatorPitfalls
{
    // Only ASP.NET Core looks into inner models, so a list there is safe from Validator and gets no warning.
    public static IEnumerable<ProblemException> Find(ClassModel model) =>
        model
            .Models.SelectMany(inner =>
                inner.Symbols.Properties.SelectMany(
                    (property, index) =>
                        Attributes
                            .Of(property, inner.Symbols.Type)
                            .Select(attribute =>
                                FindFault(
                                    attribute,
                                    property,
                                    inner.Shape == model.Shape
                                        && inner.Shape.Members[index].Shape is ArrayShape or ListShape
                                )
                                    is { } fault
                                    ? new ProblemException(Problems.ValidatorPitfall, attribute.Place(), fault)
                                    : null
                            )
                )
            )
            .OfType<ProblemException>();

    private static string? FindFault(AttributeData attribute, IPropertySymbol property, bool isList) =>
        Annotations.NameOf(attribute) switch
        {
            "Range" or "AllowedValues" or "EnumDataType" when isList =>
                $"Validator applies [{attribute.ShortName()}] to '{property.Name}' as a whole, "
                    + "not to its elements, and so rejects every value. "
                    + "Make the elements models, and put the annotation on a property of theirs.",
            "Range"
                when attribute.ConstructorArguments is [{ Value: int least }, { Value: int most }]
                    && property.Type.Unwrap()!.SpecialType
                        is SpecialType.System_UInt32
                            or SpecialType.System_Int64
                            or SpecialType.System_UInt64
                            or SpecialType.System_Decimal
                            or SpecialType.System_Double
                            or SpecialType.System_Single =>
                $"With these limits Validator converts '{property.Name}' to an int, and throws if it does not fit. "
                    + FormattableString.Invariant($"Write [Range({least}.0, {most}.0)]."),
            _ => null,
        };
}
