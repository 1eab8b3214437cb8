using System.Globalization;
using System.Numerics;
using Compiled.Modelling.Terms;

namespace Compiled.Conditions.Calculations;

/// <summary>The types that terms know, and their values as a program has them.</summary>
internal static class Primitives
{
    public static Type Plain(Type type) => Nullable.GetUnderlyingType(type) ?? type;

    /// <summary>A type's code, which is that of an object unless it is a bool, a number, an enum or a string.</summary>
    public static TypeCode CodeOf(Type type) =>
        Type.GetTypeCode(Plain(type)) is var code and (>= TypeCode.Boolean and <= TypeCode.Decimal or TypeCode.String)
            ? code
            : TypeCode.Object;

    public static NumberKind KindOf(TypeCode type) =>
        type switch
        {
            >= TypeCode.Char and <= TypeCode.UInt64 => NumberKind.Char + (type - TypeCode.Char),
            TypeCode.Single => NumberKind.Single,
            TypeCode.Double => NumberKind.Double,
            TypeCode.Decimal => NumberKind.Decimal,
            _ => NumberKind.None,
        };

    /// <summary>A value with its number in place of an enum's member.</summary>
    public static object? Of(object? value) => value is Enum member ? Make(member, member.GetTypeCode()) : value;

    /// <summary>A number, which may be a term's constant, as a value of a type that can hold it.</summary>
    public static object Make(object value, TypeCode type) =>
        value is BigInteger whole
            ? Make(whole.Sign < 0 ? (long)whole : (object)(ulong)whole, type)
            : Convert.ChangeType(value, type, CultureInfo.InvariantCulture);

    /// <inheritdoc cref="Make(object, TypeCode)"/>
    public static object? Make(object? value, Type type) =>
        value is null ? null
        : Plain(type) is { IsEnum: true } declared ? Enum.ToObject(declared, Make(value, CodeOf(declared)))
        : Make(value, CodeOf(type));

    /// <summary>False for a term's whole number that is beyond a type's range.</summary>
    public static bool Fits(object? constant, TypeCode type) =>
        constant is not BigInteger whole || Constants.Wrap(whole, KindOf(type)) == whole;

    /// <summary>Text that <see cref="Parse"/> reads as the same value.</summary>
    public static string TextOf(object value) =>
        value switch
        {
            bool truth => truth ? "true" : "false",
            double or float => ((IFormattable)value).ToString("R", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    /// <summary>Null if the text is no value of the type.</summary>
    public static object? Parse(string text, TypeCode type)
    {
        try
        {
            return Make(text, type);
        }
        catch (Exception fault) when (fault is FormatException or OverflowException)
        {
            return null;
        }
    }

    /// <summary>What tells two constants apart, as zero and minus zero are.</summary>
    public static ValueTuple<object?> Identity(object? constant) =>
        new(constant is double real ? BitConverter.DoubleToInt64Bits(real) : constant);
}
