using System.Globalization;
using System.Numerics;
using Compiled.Generator.Diagnostics;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>What a property's [RangeStep] says.</summary>
/// <param name="Units">The step, in units of the last place.</param>
/// <param name="Places">For a decimal, the places that the step and the minimum need.</param>
internal sealed record RangeStep(BigInteger Units, int? Places)
{
    /// <summary>A limit of a decimal's [Range] as it is written; null if it is no decimal.</summary>
    public static decimal? DecimalOf(object? limit)
    {
        string text = limit is double real
            ? real.ToString("R", CultureInfo.InvariantCulture)
            : Convert.ToString(limit, CultureInfo.InvariantCulture)!;
        return decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            ? number
            : null;
    }

    /// <summary>Null if the property has none.</summary>
    public static RangeStep? Find(ITypeSymbol type, List<AttributeData> attributes, IPropertySymbol property)
    {
        if (attributes.FindOurs("RangeStep") is not { ConstructorArguments: [{ Value: double written }] })
        {
            return null;
        }

        bool isDecimal = type.SpecialType == SpecialType.System_Decimal;
        if (!isDecimal && (!type.SpecialType.Kind().IsInteger() || type.SpecialType == SpecialType.System_Char))
        {
            throw Fault("needs a decimal or an integer. Change the type, or remove the attribute");
        }

        AttributeData range = attributes.Find(attribute => Annotations.NameOf(attribute) == "Range")
            ?? throw Fault("needs a [Range] to start from. Add one, as in [Range(1, 100)]");
        if (DecimalOf(written) is not (> 0 and decimal step) || (!isDecimal && step % 1 != 0))
        {
            throw Fault($"has to be a {(isDecimal ? "" : "whole ")}number above zero");
        }

        decimal minimum = range.ConstructorArguments is [.., var low, _] ? DecimalOf(low.Value) ?? 0 : 0;
        int places = isDecimal
            ? Math.Max(Modelling.Terms.Units.NeededPlacesOf(step), Modelling.Terms.Units.NeededPlacesOf(minimum))
            : 0;
        return new RangeStep(Modelling.Terms.Units.Of(step, places), isDecimal ? places : null);

        ProblemException Fault(string cause) =>
            new(Problems.BadVariable, property, $"The [RangeStep] of '{property.Name}' {cause}.");
    }
}
