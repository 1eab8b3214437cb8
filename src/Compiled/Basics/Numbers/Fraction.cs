using System.Globalization;
using System.Numerics;

namespace Compiled.Basics.Numbers;

/// <summary>
/// An exact number with finitely many decimal places, as every integer, decimal and double is. The default is zero.
/// </summary>
internal readonly record struct Fraction : IComparable<Fraction>
{
    // Enough for the exact digits of any double.
    private const int MostDigits = 1500;

    // Enough for any sum of numbers with exponents, once it is written without one.
    private const int MostPlainDigits = 5 * MostDigits;

    private Fraction(BigInteger units, int places)
    {
        places = units.IsZero ? 0 : places;

        // Zeros go in runs that double while they fit, so a long number takes a few divisions.
        int run = 1;
        while (places > 0 && run > 0 && units.IsEven)
        {
            run = Math.Min(run, places);
            BigInteger shorter = BigInteger.DivRem(units, run == 1 ? 10 : BigInteger.Pow(10, run), out BigInteger rest);
            (units, places, run) = rest.IsZero ? (shorter, places - run, 2 * run) : (units, places, run / 2);
        }

        (Units, Places) = (places < 0 ? units * BigInteger.Pow(10, -places) : units, Math.Max(0, places));
    }

    /// <summary>The number without its point.</summary>
    public BigInteger Units { get; }

    /// <summary>How many of the digits come after the point; the last of those is not zero.</summary>
    public int Places { get; }

    /// <summary>A number above every finite double, to stand for infinity.</summary>
    public static Fraction Beyond => PowerOfTen(400);

    public int Sign => Units.Sign;

    public Fraction Size => Sign < 0 ? -this : this;

    /// <summary>About how many digits it has when it is written without an exponent.</summary>
    public int Digits => Math.Max(Places, (int)(Integers.BitLength(BigInteger.Abs(Units)) * 0.30103));

    public static implicit operator Fraction(BigInteger whole) => new(whole, 0);

    public static implicit operator Fraction(long whole) => new(whole, 0);

    public static Fraction operator -(Fraction number) => new(-number.Units, number.Places);

    public static Fraction operator +(Fraction left, Fraction right)
    {
        int places = Math.Max(left.Places, right.Places);
        return new(left.In(places) + right.In(places), places);
    }

    public static Fraction operator -(Fraction left, Fraction right) => left + -right;

    public static Fraction operator *(Fraction left, Fraction right) =>
        new(left.Units * right.Units, left.Places + right.Places);

    public static bool operator <(Fraction left, Fraction right) => left.CompareTo(right) < 0;

    public static bool operator >(Fraction left, Fraction right) => left.CompareTo(right) > 0;

    public static bool operator <=(Fraction left, Fraction right) => left.CompareTo(right) <= 0;

    public static bool operator >=(Fraction left, Fraction right) => left.CompareTo(right) >= 0;

    public static Fraction Min(Fraction left, Fraction right) => left < right ? left : right;

    public static Fraction Max(Fraction left, Fraction right) => left > right ? left : right;

    public static Fraction PowerOfTen(int exponent) => new(1, -exponent);

    /// <summary>
    /// The same as <see cref="Of(object)"/>, except that a double is the shortest digits that give it, or infinite.
    /// </summary>
    public static Fraction? AsWritten(object? value) =>
        value switch
        {
            double.PositiveInfinity or float.PositiveInfinity => Beyond,
            double.NegativeInfinity or float.NegativeInfinity => -Beyond,
            double or float => Parse(((IFormattable)value).ToString("R", CultureInfo.InvariantCulture)),
            _ => Of(value),
        };

    /// <summary>A quotient whose divisor is above zero; null if its digits do not end.</summary>
    public static Fraction? Divide(BigInteger dividend, BigInteger divisor)
    {
        int places = Integers.BitLength(divisor);
        BigInteger units = BigInteger.DivRem(dividend * BigInteger.Pow(10, places), divisor, out BigInteger rest);
        return rest.IsZero ? new Fraction(units, places) : null;
    }

    /// <summary>
    /// The exact value of a number, an enum or a bool. Null for anything else, or if it is not finite.
    /// </summary>
    public static Fraction? Of(object? value) =>
        value switch
        {
            bool truth => truth ? 1 : 0,
            char letter => (long)letter,
            BigInteger whole => whole,
            float number => Of((double)number),
            double number => Of(number),
            Enum or sbyte or byte or short or ushort or int or uint or long or ulong or decimal => Of(
                Convert.ToDecimal(value, CultureInfo.InvariantCulture)
            ),
            _ => (Fraction?)null,
        };

    /// <summary>
    /// Reads digits with an optional sign, point and exponent. Null if the text is anything else, or too long.
    /// </summary>
    public static Fraction? Parse(string text)
    {
        string[] halves = text.Split('e', 'E');
        int point = halves[0].IndexOf('.');
        int exponent = 0;
        string digits = point < 0 ? halves[0] : halves[0].Remove(point, 1);
        return
            text.Length <= (halves.Length == 1 ? MostPlainDigits : MostDigits)
            && (
                halves.Length == 1
                || (
                    halves.Length == 2
                    && int.TryParse(
                        halves[1],
                        NumberStyles.AllowLeadingSign,
                        CultureInfo.InvariantCulture,
                        out exponent
                    )
                )
            )
            && exponent is >= -MostDigits and <= MostDigits
            && BigInteger.TryParse(
                digits,
                NumberStyles.AllowLeadingSign,
                CultureInfo.InvariantCulture,
                out BigInteger units
            )
            && (point < 0 || point == digits.Length || char.IsDigit(digits[point]))
            ? new Fraction(units, (point < 0 ? 0 : digits.Length - point) - exponent)
            : null;
    }

    /// <summary>The number in units of some decimal place, rounded down.</summary>
    public BigInteger In(int places) =>
        places == Places ? Units
        : places > Places ? Units * BigInteger.Pow(10, places - Places)
        : Integers.Floor(Units, BigInteger.Pow(10, Places - places));

    /// <summary>The number with no more than some decimal places, to the nearest.</summary>
    public Fraction Round(int places) => new((this + new Fraction(5, places + 1)).In(places), places);

    public int CompareTo(Fraction other) =>
        Sign != other.Sign ? Sign.CompareTo(other.Sign)
        : Places > other.Places ? Units.CompareTo(other.In(Places))
        : In(other.Places).CompareTo(other.Units);

    /// <exception cref="OverflowException">It is too large.</exception>
    public decimal ToDecimal() => decimal.Parse(ToString(), NumberStyles.Float, CultureInfo.InvariantCulture);

    public override string ToString()
    {
        string digits = BigInteger.Abs(Units).ToString(CultureInfo.InvariantCulture).PadLeft(Places + 1, '0');
        return (Sign < 0 ? "-" : "") + (Places == 0 ? digits : digits.Insert(digits.Length - Places, "."));
    }

    private static Fraction Of(decimal number)
    {
        int[] bits = decimal.GetBits(number);
        var units = new BigInteger(new decimal(bits[0], bits[1], bits[2], bits[3] < 0, 0));
        return new(units, (bits[3] >> 16) & 0xFF);
    }

    private static Fraction? Of(double number)
    {
        long bits = BitConverter.DoubleToInt64Bits(number);
        int exponent = (int)(bits >> 52) & 0x7FF;
        BigInteger units =
            (bits < 0 ? -1 : 1) * (BigInteger)((bits & ((1L << 52) - 1)) | (exponent == 0 ? 0 : 1L << 52));
        int shift = Math.Max(1, exponent) - 1075;
        return exponent == 0x7FF ? null
            : shift >= 0 ? new Fraction(units << shift, 0)
            : new Fraction(units * BigInteger.Pow(5, -shift), -shift);
    }
}
