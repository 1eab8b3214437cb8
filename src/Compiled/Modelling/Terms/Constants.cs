using System.Globalization;
using System.Numerics;

namespace Compiled.Modelling.Terms;

/// <summary>
/// C#'s operators and conversions on constants. Where C# would throw or overflow, they throw an
/// <see cref="ArithmeticException"/>.
/// </summary>
internal static class Constants
{
    /// <summary>
    /// A constant as cases hold it, with integers and characters as big integers, and a float as a double.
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

    /// <summary>An integer as the nearest double. A big integer's own conversion cuts instead.</summary>
    public static double ToDouble(BigInteger whole)
    {
        if (whole < long.MinValue || whole > ulong.MaxValue)
        {
            return (double)whole;
        }

        return whole <= long.MaxValue ? (long)whole : (double)(ulong)whole;
    }

    public static double ToDouble(object number) =>
        number switch
        {
            BigInteger whole => ToDouble(whole),
            decimal exact => (double)exact,
            _ => (double)number,
        };

    public static object ConvertTo(object number, NumberKind kind, bool isFromSingle = false) =>
        (kind, number) switch
        {
            (NumberKind.Double, _) => ToDouble(number),
            (NumberKind.Single, BigInteger whole) => (double)(
                whole <= long.MaxValue ? (long)whole : (float)(ulong)whole
            ),
            (NumberKind.Single, decimal exact) => (double)(float)exact,
            (NumberKind.Single, _) => (double)(float)(double)number,
            (NumberKind.Decimal, BigInteger whole) => (decimal)whole,
            (NumberKind.Decimal, double real) => isFromSingle ? (decimal)(float)real : (decimal)real,
            (NumberKind.Decimal, _) => number,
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
    public static BigInteger Wrap(BigInteger number, NumberKind kind)
    {
        (BigInteger least, BigInteger most) = kind.Range()!.Value;
        return ((number - least) & (most - least)) + least;
    }

    public static object Negate(object number, NumberKind kind) =>
        number switch
        {
            BigInteger whole => Checked(-whole, kind),
            decimal exact => -exact,
            _ => -(double)number,
        };

    /// <summary>An arithmetic or bitwise operator, on operands that are not null.</summary>
    public static object Apply(Operator operation, object left, object right, NumberKind kind) =>
        (left, right) switch
        {
            (BigInteger first, BigInteger second) => Apply(operation, first, second, kind),
            (decimal first, decimal second) => operation switch
            {
                Operator.Add => first + second,
                Operator.Subtract => first - second,
                Operator.Multiply => first * second,
                Operator.Divide => first / second,
                Operator.Remainder => first % second,
                _ => throw new ArgumentOutOfRangeException(nameof(operation)),
            },
            _ => ConvertTo(Apply(operation, (double)left, (double)right), kind),
        };

    /// <summary>A comparison, lifted over null as C# lifts it.</summary>
    public static bool Compare(Operator operation, object? left, object? right)
    {
        int? order = (left, right) switch
        {
            (null or double.NaN, _) or (_, null or double.NaN) => null,
            (string text, _) => string.CompareOrdinal(text, (string)right),
            _ => ((IComparable)left).CompareTo(right),
        };
        return operation switch
        {
            Operator.Equal => order == 0 || (left is null && right is null),
            Operator.NotEqual => order != 0 && (left is not null || right is not null),
            Operator.LessThan => order < 0,
            Operator.LessThanOrEqual => order <= 0,
            Operator.GreaterThan => order > 0,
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

    private static BigInteger Checked(BigInteger number, NumberKind kind) =>
        kind == NumberKind.Unbounded || Wrap(number, kind) == number ? number : throw new OverflowException();

    private static BigInteger Apply(Operator operation, BigInteger left, BigInteger right, NumberKind kind)
    {
        int shift = (int)(right & (kind is NumberKind.Int64 or NumberKind.UInt64 ? 63 : 31));
        (BigInteger least, BigInteger most) = kind.Range().GetValueOrDefault();
        return operation switch
        {
            Operator.Add => Checked(left + right, kind),
            Operator.Subtract => Checked(left - right, kind),
            Operator.Multiply => Checked(left * right, kind),
            Operator.Divide => Checked(left / right, kind),
            Operator.Remainder => left - (Checked(left / right, kind) * right),
            Operator.And => left & right,
            Operator.Or => left | right,
            Operator.ExclusiveOr => left ^ right,
            Operator.LeftShift => Wrap(left << shift, kind),
            Operator.RightShift => left >> shift,
            Operator.UnsignedRightShift => Wrap((left & (most - least)) >> shift, kind),
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };
    }

    private static double Apply(Operator operation, double left, double right) =>
        operation switch
        {
            Operator.Add => left + right,
            Operator.Subtract => left - right,
            Operator.Multiply => left * right,
            Operator.Divide => left / right,
            Operator.Remainder => left % right,
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };
}
