using System.Numerics;

namespace Compiled.Modelling.Terms;

/// <summary>The type of a number, which says where it overflows and how it rounds.</summary>
internal enum NumberKind
{
    /// <summary>No number.</summary>
    None,
    Char,
    SByte,
    Byte,
    Int16,
    UInt16,
    Int32,
    UInt32,
    Int64,
    UInt64,

    /// <summary>An integer that never overflows. It has no bits, and so no shifts and no bitwise operators.</summary>
    Unbounded,
    Decimal,
    Single,
    Double,
}

internal static class NumberKinds
{
    public static bool IsNumber(this NumberKind kind) => kind != NumberKind.None;

    public static bool IsInteger(this NumberKind kind) => kind is > NumberKind.None and < NumberKind.Decimal;

    /// <summary>An integer type's limits, or null if the kind has none.</summary>
    public static (BigInteger Least, BigInteger Most)? Range(this NumberKind kind) =>
        kind switch
        {
            NumberKind.SByte => (sbyte.MinValue, sbyte.MaxValue),
            NumberKind.Byte => (byte.MinValue, byte.MaxValue),
            NumberKind.Int16 => (short.MinValue, short.MaxValue),
            NumberKind.UInt16 or NumberKind.Char => (ushort.MinValue, ushort.MaxValue),
            NumberKind.Int32 => (int.MinValue, int.MaxValue),
            NumberKind.UInt32 => (uint.MinValue, uint.MaxValue),
            NumberKind.Int64 => (long.MinValue, long.MaxValue),
            NumberKind.UInt64 => (ulong.MinValue, ulong.MaxValue),
            _ => null,
        };
}
