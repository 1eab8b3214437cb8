using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Conditions.Calculations;

/// <summary>The variables and objectives of a model that has been encoded, as terms.</summary>
internal static class VariableTerms
{
    public static object? ConstantOf(IVariable variable, BigInteger code) =>
        Constants.From(Primitives.Of(variable.ValueOf(code)));

    /// <param name="formulas">The model's formulas.</param>
    /// <param name="variable">The variable.</param>
    /// <param name="isListed">Whether it gets a case for each value even if it is wide.</param>
    public static Term Of(ModelFormulas formulas, IVariable variable, bool isListed)
    {
        int index = variable.Image.Index;
        if (formulas.Model.Variables[index].Wide is { } wide && !isListed)
        {
            return InBits(variable, wide, formulas.OfVariable(index));
        }

        int[] values = formulas.OfValues(index);
        object?[] constants = [.. values.Select((_, code) => ConstantOf(variable, code))];
        return constants is [false, true] ? new Truth(values[1])
            : constants is [var only] ? Term.Of(only)
            : Algebra.Variable(values, constants);
    }

    /// <summary>An objective that is exact, as a number of some type.</summary>
    public static Term Of(ModelFormulas formulas, ModelObjective objective, NumberKind kind)
    {
        Fraction unit = AddendSum.ValueOf(objective, 1);
        return Binary.Spell(
            objective.Literals.Select((literal, at) => (formulas.OfLiteral(literal), objective.Amounts[at])),
            0,
            amount => kind == NumberKind.Decimal ? (unit * amount).ToDecimal() : (object)(unit * amount).In(0)
        );
    }

    // If there is a null, the other values have the top bit.
    private static Term InBits(IVariable variable, WideCoding wide, int[] bits)
    {
        (Fraction start, Fraction step) = variable.LineOf(wide);
        bool hasNull = variable.ValueOf(0) is null;
        int? places = variable.ValueOf(variable.PresentCodes.First) is decimal first ? Units.PlacesOf(first) : null;
        int length = hasNull ? bits.Length - 1 : bits.Length;
        Sum value = Binary.Spell(
            bits.Take(length).Select((bit, place) => (bit, step.In(places ?? 0) << place)),
            (hasNull ? start + (step * (BigInteger.One << length)) : start).In(places ?? 0),
            units => places is { } scale ? Units.ToDecimal(units, scale) : (object)units
        );
        return hasNull
            ? new Branches([new Element(Circuit.Not(bits[^1]), Cases.Of(null)), new Element(bits[^1], value)])
            : value;
    }
}
