using System.Globalization;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;

namespace Compiled.Tool.Running;

/// <summary>The pieces of the field's output formats that several commands write.</summary>
internal static class OutputFormats
{
    private const int NumbersInLine = 20;

    public static IEnumerable<string> Words(IEnumerable<int> numbers) =>
        numbers.Select(number => number.ToString(CultureInfo.InvariantCulture));

    /// <summary>Words on one line that ends in 0.</summary>
    public static void WriteWords(this TextWriter output, IEnumerable<string> words, string prefix = "") =>
        output.WriteLine(prefix + string.Join(' ', words.Append("0")));

    /// <summary>Numbers on one line that ends in 0.</summary>
    public static void WriteNumbers(this TextWriter output, IEnumerable<int> numbers, string prefix = "") =>
        output.WriteLine(prefix + string.Join(' ', numbers.Append(0)));

    /// <summary>Words on lines that start with a letter, and then a line with the 0 that ends them.</summary>
    public static void WriteLines(this TextWriter output, char letter, IEnumerable<string> words)
    {
        foreach (string[] line in words.Chunk(NumbersInLine))
        {
            output.WriteLine($"{letter} {string.Join(' ', line)}");
        }

        output.WriteLine($"{letter} 0");
    }

    public static void WriteClauses(this TextWriter output, int variables, List<int[]> clauses)
    {
        output.WriteLine($"p cnf {variables} {clauses.Count}");
        clauses.ForEach(clause => output.WriteNumbers(clause.Select(Literal.ToDimacs)));
    }

    public static string Logarithm(double log10) =>
        double.IsNegativeInfinity(log10) ? "-inf" : log10.ToString("0.############", CultureInfo.InvariantCulture);

    /// <summary>A number such as 3.46e-01, whatever its size.</summary>
    public static string Scientific(Scaled value)
    {
        const string Format = "0.0##############e+00";
        if (Math.Abs(value.Exponent) < 1000)
        {
            return value.ToDouble().ToString(Format, CultureInfo.InvariantCulture);
        }

        // Dividing by the power of ten keeps more digits than going through the logarithm would.
        long power = (long)Math.Floor(value.Log10);
        string[] parts = (value / Scaled.PowerOfTen(power))
            .ToDouble()
            .ToString(Format, CultureInfo.InvariantCulture)
            .Split('e');
        return $"{parts[0]}e{power + long.Parse(parts[1], CultureInfo.InvariantCulture):+00;-00}";
    }
}
