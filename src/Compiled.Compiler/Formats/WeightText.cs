using System.Globalization;
using System.Numerics;
using Compiled.Basics.Numbers;

namespace Compiled.Compiler.Formats;

/// <summary>Reads a weight: a decimal, with or without an exponent of any size, or a fraction of two.</summary>
internal static class WeightText
{
    private const int MostExponent = 100_000_000;

    // One less a weight below this rounds to one.
    private static readonly Scaled Negligible = Scaled.From(1e-20);

    public static Scaled Read(Scanner scanner)
    {
        if (scanner.TakeZeroOrOne() is { } isOne)
        {
            return isOne ? Scaled.One : default;
        }

        return Parse(scanner.Word(), scanner);
    }

    /// <summary>The weight in a word that the scanner has just read.</summary>
    public static Scaled Parse(string word, Scanner scanner)
    {
        int slash = word.IndexOf('/');
        Scaled? numerator = Parse(slash < 0 ? word : word.Substring(0, slash), out bool isNegative);
        bool isBelowNegative = false;
        Scaled? denominator = slash < 0 ? Scaled.One : Parse(word.Substring(slash + 1), out isBelowNegative);
        if (numerator is not { } above || denominator is not { IsZero: false } below)
        {
            throw scanner.Unexpected(word, "a weight such as 0.4, 4e-1 or 2/5");
        }

        return isNegative != isBelowNegative && !above.IsZero
            ? throw scanner.Error($"The weight {Scanner.Quote(word)} is negative. Negative weights are not supported.")
            : above / below;
    }

    /// <summary>
    /// One less a weight, or null if it is above one. The digits are subtracted before they are rounded, since a
    /// double near one has lost those that would be left.
    /// </summary>
    public static Scaled? Complement(string word, Scaled weight)
    {
        if (!weight.IsAbove(Negligible))
        {
            return Scaled.One;
        }

        if (weight.IsAbove(Scaled.From(2.0)))
        {
            return null;
        }

        string[] halves = word.Split('/');
        (BigInteger above, long abovePower) = DigitsOf(halves[0]);
        (BigInteger below, long belowPower) = DigitsOf(halves.Length == 2 ? halves[1] : "1");
        long power = Math.Min(abovePower, belowPower);
        BigInteger rest =
            (below * BigInteger.Pow(10, (int)(belowPower - power)))
            - (above * BigInteger.Pow(10, (int)(abovePower - power)));
        return rest.Sign < 0 ? null : Round(rest, power - belowPower) / Round(below, 0);
    }

    private static Scaled Round(BigInteger digits, long power) =>
        Parse(FormattableString.Invariant($"{digits}e{power}"), out _)!.Value;

    // The size of a decimal that has been parsed, as a whole number and a power of ten.
    private static (BigInteger Digits, long Power) DigitsOf(string text)
    {
        string[] parts = text.TrimStart('+', '-').Split('e', 'E');
        string[] halves = parts[0].Split('.');
        long exponent = parts.Length == 2 ? long.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        return (
            BigInteger.Parse(string.Concat(halves), CultureInfo.InvariantCulture),
            exponent - (halves.Length == 2 ? halves[1].Length : 0)
        );
    }

    private static Scaled? Parse(string text, out bool isNegative)
    {
        isNegative = text.StartsWith("-", StringComparison.Ordinal);
        if (!text.All(letter => letter is (>= '0' and <= '9') or '.' or 'e' or 'E' or '+' or '-'))
        {
            return null;
        }

        if (
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && Math.Abs(value) is > 1e-300 and < 1e300
        )
        {
            return Scaled.From(Math.Abs(value));
        }

        return ParseExtreme(
            text.Substring(text.StartsWith("+", StringComparison.Ordinal) || isNegative ? 1 : 0).Split('e', 'E')
        );
    }

    // Zero, or a number outside a double's range: its leading digits and its power of ten are read apart.
    private static Scaled? ParseExtreme(string[] parts)
    {
        long exponent = 0;
        string[] halves = parts[0].Split('.');
        string digits = string.Concat(halves);
        bool hasDigits = halves.Length <= 2 && digits.Length > 0 && digits.All(char.IsDigit);
        bool hasExponent =
            parts.Length == 1
            || (
                parts.Length == 2
                && long.TryParse(parts[1], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent)
            );
        if (!hasDigits || !hasExponent || exponent is > MostExponent or < -MostExponent)
        {
            return null;
        }

        string significant = digits.TrimStart('0');
        exponent += halves[0].Length - (digits.Length - significant.Length);
        return Scaled.From(double.Parse($"0.{significant}0", CultureInfo.InvariantCulture))
            * Scaled.PowerOfTen(exponent);
    }
}
