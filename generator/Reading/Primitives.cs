using System.Globalization;
using System.Numerics;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>The built-in types behind enums and nullables, and their constants.</summary>
internal static class Primitives
{
    /// <summary>
    /// A constant from the compiler, with integers and characters as big integers, and a float as a double.
    /// </summary>
    public static object? From(object? constant) =>
        constant switch
        {
            ulong large => new BigInteger(large),
            char or sbyte or byte or short or ushort or int or uint or long => new BigInteger(
                Convert.ToInt64(constant, CultureInfo.InvariantCulture)
            ),
            float single => (double)single,
            _ => constant,
        };

    /// <summary>The primitive type behind a type, through nullables and enums.</summary>
    public static SpecialType Kind(this ITypeSymbol? type) =>
        type.Unwrap() switch
        {
            INamedTypeSymbol { EnumUnderlyingType: { } underlying } => underlying.SpecialType,
            var plain => plain?.SpecialType ?? SpecialType.None,
        };

    public static bool IsNullable(this ITypeSymbol? type) =>
        type?.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    /// <summary>The type inside a nullable value type, or else the type itself.</summary>
    public static ITypeSymbol? Unwrap(this ITypeSymbol? type) =>
        type.IsNullable() ? ((INamedTypeSymbol)type!).TypeArguments[0] : type;

    /// <summary>An integer type's limits, or null for any other type.</summary>
    public static (BigInteger Least, BigInteger Most)? Range(this SpecialType kind) =>
        kind switch
        {
            SpecialType.System_SByte => (sbyte.MinValue, sbyte.MaxValue),
            SpecialType.System_Byte => (byte.MinValue, byte.MaxValue),
            SpecialType.System_Int16 => (short.MinValue, short.MaxValue),
            SpecialType.System_UInt16 or SpecialType.System_Char => (ushort.MinValue, ushort.MaxValue),
            SpecialType.System_Int32 => (int.MinValue, int.MaxValue),
            SpecialType.System_UInt32 => (uint.MinValue, uint.MaxValue),
            SpecialType.System_Int64 => (long.MinValue, long.MaxValue),
            SpecialType.System_UInt64 => (ulong.MinValue, ulong.MaxValue),
            _ => null,
        };

    public static bool IsInteger(this SpecialType kind) =>
        kind is >= SpecialType.System_Char and <= SpecialType.System_UInt64;

    public static bool IsNumber(this SpecialType kind) =>
        kind.IsInteger()
        || kind is SpecialType.System_Decimal or SpecialType.System_Double or SpecialType.System_Single;

    /// <summary>An integer as the nearest double. A big integer's own conversion cuts instead.</summary>
    public static double ToDouble(BigInteger whole)
    {
        if (whole < long.MinValue || whole > ulong.MaxValue)
        {
            return (double)whole;
        }

        return whole <= long.MaxValue ? (long)whole : (double)(ulong)whole;
    }

    /// <summary>An enum's members, in the order of declaration.</summary>
    public static IEnumerable<(IFieldSymbol Field, BigInteger Number)> EnumMembers(this ITypeSymbol type) =>
        type.GetMembers()
            .OfType<IFieldSymbol>()
            .Where(member => type.TypeKind == TypeKind.Enum && member.HasConstantValue)
            .Select(member => (member, (BigInteger)From(member.ConstantValue)!));

    public static bool IsFlags(this ITypeSymbol type) => type.GetAttributes().Find("System.FlagsAttribute") is not null;
}
