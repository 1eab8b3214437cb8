using System.Numerics;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Reading;

/// <summary>The built-in types behind enums and nullables, and their constants.</summary>
internal static class Primitives
{
    /// <summary>The primitive type behind a type, through nullables and enums.</summary>
    public static SpecialType Primitive(this ITypeSymbol? type) =>
        type.Unwrap() switch
        {
            INamedTypeSymbol { EnumUnderlyingType: { } underlying } => underlying.SpecialType,
            var plain => plain?.SpecialType ?? SpecialType.None,
        };

    public static bool IsBoolean(this ITypeSymbol? type) => type.Primitive() == SpecialType.System_Boolean;

    /// <summary>The kind of number behind a type, through nullables and enums.</summary>
    public static NumberKind Kind(this ITypeSymbol? type) => type.Primitive().Kind();

    public static NumberKind Kind(this SpecialType type) =>
        type switch
        {
            SpecialType.System_Char => NumberKind.Char,
            SpecialType.System_SByte => NumberKind.SByte,
            SpecialType.System_Byte => NumberKind.Byte,
            SpecialType.System_Int16 => NumberKind.Int16,
            SpecialType.System_UInt16 => NumberKind.UInt16,
            SpecialType.System_Int32 => NumberKind.Int32,
            SpecialType.System_UInt32 => NumberKind.UInt32,
            SpecialType.System_Int64 => NumberKind.Int64,
            SpecialType.System_UInt64 => NumberKind.UInt64,
            SpecialType.System_Decimal => NumberKind.Decimal,
            SpecialType.System_Single => NumberKind.Single,
            SpecialType.System_Double => NumberKind.Double,
            _ => NumberKind.None,
        };

    /// <summary>For an operator that evaluates both of its operands.</summary>
    public static Operator ToOperator(this BinaryOperatorKind operation) =>
        operation switch
        {
            BinaryOperatorKind.Add => Operator.Add,
            BinaryOperatorKind.Subtract => Operator.Subtract,
            BinaryOperatorKind.Multiply => Operator.Multiply,
            BinaryOperatorKind.Divide => Operator.Divide,
            BinaryOperatorKind.Remainder => Operator.Remainder,
            BinaryOperatorKind.LeftShift => Operator.LeftShift,
            BinaryOperatorKind.RightShift => Operator.RightShift,
            BinaryOperatorKind.UnsignedRightShift => Operator.UnsignedRightShift,
            BinaryOperatorKind.And => Operator.And,
            BinaryOperatorKind.Or => Operator.Or,
            BinaryOperatorKind.ExclusiveOr => Operator.ExclusiveOr,
            BinaryOperatorKind.Equals => Operator.Equal,
            BinaryOperatorKind.NotEquals => Operator.NotEqual,
            BinaryOperatorKind.LessThan => Operator.LessThan,
            BinaryOperatorKind.LessThanOrEqual => Operator.LessThanOrEqual,
            BinaryOperatorKind.GreaterThan => Operator.GreaterThan,
            BinaryOperatorKind.GreaterThanOrEqual => Operator.GreaterThanOrEqual,
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };

    public static bool IsNullable(this ITypeSymbol? type) =>
        type?.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    /// <summary>The type inside a nullable value type, or else the type itself.</summary>
    public static ITypeSymbol? Unwrap(this ITypeSymbol? type) =>
        type.IsNullable() ? ((INamedTypeSymbol)type!).TypeArguments[0] : type;

    /// <summary>An enum's members, in the order of declaration.</summary>
    public static IEnumerable<(IFieldSymbol Field, BigInteger Number)> EnumMembers(this ITypeSymbol type) =>
        type.GetMembers()
            .OfType<IFieldSymbol>()
            .Where(member => type.TypeKind == TypeKind.Enum && member.HasConstantValue)
            .Select(member => (member, (BigInteger)Constants.From(member.ConstantValue)!));

    public static bool IsFlags(this ITypeSymbol type) => type.GetAttributes().Find("System.FlagsAttribute") is not null;
}
