using System.Numerics;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>
/// C#'s operators and conversions on constants. Where C# would throw or overflow, they throw an
/// <see cref="ArithmeticException"/>.
/// </summary>
internal static class Constants
{
    public static double ToDouble(object number) =>
        number switch
        {
            BigInteger whole => Primitives.ToDouble(whole),
            decimal exact => (double)exact,
            _ => (double)number,
        };

    public static object ConvertTo(object number, SpecialType kind, bool isFromSingle = false) =>
        (kind, number) switch
        {
            (SpecialType.System_Double, _) => ToDouble(number),
            (SpecialType.System_Single, BigInteger whole) => (double)(
                whole <= long.MaxValue ? (long)whole : (float)(ulong)whole
            ),
            (SpecialType.System_Single, decimal exact) => (double)(float)exact,
            (SpecialType.System_Single, _) => (double)(float)(double)number,
            (SpecialType.System_Decimal, BigInteger whole) => (decimal)whole,
            (SpecialType.System_Decimal, double real) => isFromSingle ? (decimal)(float)real : (decimal)real,
            (SpecialType.System_Decimal, _) => number,
            _ => Checked(
                number switch
                {
                    decimal exact => new BigInteger(exact),
                    double real => new BigInteger(real),
                    _ => (BigInteger)number,
                },
                kind
            ),
        };

    /// <summary>Cuts an integer down to its type's bits, as the operators that cannot overflow do.</summary>
    public static BigInteger Wrap(BigInteger number, SpecialType kind)
    {
        (BigInteger least, BigInteger most) = kind.Range()!.Value;
        return ((number - least) & (most - least)) + least;
    }

    public static object Negate(object number, SpecialType kind) =>
        number switch
        {
            BigInteger whole => Checked(-whole, kind),
            decimal exact => -exact,
            _ => -(double)number,
        };

    /// <summary>An arithmetic or bitwise operator, on operands that are not null.</summary>
    public static object Apply(BinaryOperatorKind operation, object left, object right, SpecialType kind) =>
        (left, right) switch
        {
            (BigInteger first, BigInteger second) => Apply(operation, first, second, kind),
            (decimal first, decimal second) => operation switch
            {
                BinaryOperatorKind.Add => first + second,
                BinaryOperatorKind.Subtract => first - second,
                BinaryOperatorKind.Multiply => first * second,
                BinaryOperatorKind.Divide => first / second,
                BinaryOperatorKind.Remainder => first % second,
                _ => throw new ArgumentOutOfRangeException(nameof(operation)),
            },
            _ => ConvertTo(Apply(operation, (double)left, (double)right), kind),
        };

    /// <summary>A comparison, lifted over null as C# lifts it.</summary>
    public static bool Compare(BinaryOperatorKind operation, object? left, object? right)
    {
        int? order = (left, right) switch
        {
            (null or double.NaN, _) or (_, null or double.NaN) => null,
            (string text, _) => string.CompareOrdinal(text, (string)right),
            _ => ((IComparable)left).CompareTo(right),
        };
        return operation switch
        {
            BinaryOperatorKind.Equals => order == 0 || (left is null && right is null),
            BinaryOperatorKind.NotEquals => order != 0 && (left is not null || right is not null),
            BinaryOperatorKind.LessThan => order < 0,
            BinaryOperatorKind.LessThanOrEqual => order <= 0,
            BinaryOperatorKind.GreaterThan => order > 0,
            _ => order >= 0,
        };
    }

    /// <summary>A finite number, exactly.</summary>
    public static (BigInteger Numerator, BigInteger Denominator) ToFraction(object number)
    {
        if (number is decimal exact)
        {
            return (Units.Of(exact, Units.PlacesOf(exact)), BigInteger.Pow(10, Units.PlacesOf(exact)));
        }

        if (number is not double real)
        {
            return ((BigInteger)number, 1);
        }

        int halvings = 0;
        for (; Math.Abs(real % 1) > 0; real *= 2)
        {
            halvings++;
        }

        return (new BigInteger(real), BigInteger.One << halvings);
    }

    private static BigInteger Checked(BigInteger number, SpecialType kind) =>
        Wrap(number, kind) == number ? number : throw new OverflowException();

    private static BigInteger Apply(BinaryOperatorKind operation, BigInteger left, BigInteger right, SpecialType kind)
    {
        int shift = (int)(right & (kind is SpecialType.System_Int64 or SpecialType.System_UInt64 ? 63 : 31));
        (BigInteger least, BigInteger most) = kind.Range()!.Value;
        return operation switch
        {
            BinaryOperatorKind.Add => Checked(left + right, kind),
            BinaryOperatorKind.Subtract => Checked(left - right, kind),
            BinaryOperatorKind.Multiply => Checked(left * right, kind),
            BinaryOperatorKind.Divide => Checked(left / right, kind),
            BinaryOperatorKind.Remainder => left - (Checked(left / right, kind) * right),
            BinaryOperatorKind.And => left & right,
            BinaryOperatorKind.Or => left | right,
            BinaryOperatorKind.ExclusiveOr => left ^ right,
            BinaryOperatorKind.LeftShift => Wrap(left << shift, kind),
            BinaryOperatorKind.RightShift => left >> shift,
            BinaryOperatorKind.UnsignedRightShift => Wrap((left & (most - least)) >> shift, kind),
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };
    }

    private static double Apply(BinaryOperatorKind operation, double left, double right) =>
        operation switch
        {
            BinaryOperatorKind.Add => left + right,
            BinaryOperatorKind.Subtract => left - right,
            BinaryOperatorKind.Multiply => left * right,
            BinaryOperatorKind.Divide => left / right,
            BinaryOperatorKind.Remainder => left % right,
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };
}
