using System.Globalization;
using Compiled.Numbers;

namespace Compiled.Compiler.Formats;

/// <summary>Reads a weight: a decimal, with or without an exponent of any size, or a fraction of two.</summary>
internal static class WeightText
{
    private const int MostExponent = 100_000_000;

    public static Scaled Read(Scanner scanner)
    {
        if (scanner.TakeZeroOrOne() is { } isOne)
        {
            return isOne ? Scaled.One : default;
        }

        string word = scanner.Word();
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
