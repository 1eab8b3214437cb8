using System.Globalization;
using System.Linq.Expressions;
using System.Numerics;
using Compiled.Basics.Numbers;

namespace Compiled.Conditions.Expressions;

/// <summary>
/// Checks that exact arithmetic gives what C# would, which it does unless a type overflows or rounds.
/// </summary>
internal static class NumberTypes
{
    public static Type Plain(Type type) => Nullable.GetUnderlyingType(type) ?? type;

    /// <summary>Returns the value of an expression, if the expression's type can hold all that it may be.</summary>
    public static Quantity Hold(Expression expression, Quantity value)
    {
        BigInteger size = Fraction.Max(value.Least.Size, value.Most.Size).In(value.Places);
        TypeCode type = Type.GetTypeCode(Plain(expression.Type));
        string? advice = type switch
        {
            TypeCode.Double when value.IsRounded => null,
            _ when value.IsRounded => "A double objective cannot be converted. Compare it with a double.",
            TypeCode.Double or TypeCode.Single => value.Places == 0
            && size <= BigInteger.One << (type == TypeCode.Double ? 53 : 24)
                ? null
                : "It would be rounded. Use decimals, as in 0.75m.",
            TypeCode.Decimal => Integers.BitLength(size) <= 96 && value.Places <= 28
                ? null
                : "It can have more digits than a decimal holds. Use rounder factors.",
            TypeCode.Object or TypeCode.Boolean => null,
            _ when value.Places > 0 => "It would be rounded to a whole number. Compare the decimals themselves.",
            _ => RangeOf(type) is var (least, most) && value.Least >= least && value.Most <= most
                ? null
                : $"It can overflow {Plain(expression.Type).Name}. Work in long or decimal.",
        };
        return advice is null ? value : throw Names.Refuse(expression, advice);
    }

    /// <summary>A number as a value of a type that can hold it.</summary>
    public static object ValueOf(Fraction number, Type type) =>
        Plain(type) is { IsEnum: true } declared
            ? Enum.ToObject(declared, ValueOf(number, Enum.GetUnderlyingType(declared)))
        : Plain(type) == typeof(char) ? (char)number.Units
        : Convert.ChangeType(number.ToDecimal(), Plain(type), CultureInfo.InvariantCulture);

    private static (BigInteger Least, BigInteger Most) RangeOf(TypeCode type) =>
        type switch
        {
            TypeCode.SByte => (sbyte.MinValue, sbyte.MaxValue),
            TypeCode.Byte => (0, byte.MaxValue),
            TypeCode.Int16 => (short.MinValue, short.MaxValue),
            TypeCode.UInt16 or TypeCode.Char => (0, ushort.MaxValue),
            TypeCode.Int32 => (int.MinValue, int.MaxValue),
            TypeCode.UInt32 => (0, uint.MaxValue),
            TypeCode.Int64 => (long.MinValue, long.MaxValue),
            _ => (BigInteger.Zero, (BigInteger)ulong.MaxValue),
        };
}
