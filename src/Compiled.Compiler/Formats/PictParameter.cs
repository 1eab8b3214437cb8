using Compiled.Basics.Numbers;
using Compiled.Modelling.Terms;

namespace Compiled.Compiler.Formats;

/// <summary>A value of a PICT parameter.</summary>
/// <param name="Names">Its aliases. Constraints see only the first.</param>
/// <param name="IsNegative">Whether it is out of range, so that a row may have only one such.</param>
/// <param name="Weight">How much more often it is to be drawn.</param>
internal sealed record PictValue(string[] Names, bool IsNegative, double Weight)
{
    public string Name => Names[0];

    public PictNumber? Number { get; } = PictNumber.Parse(Names[0]);

    public static PictValue Parse(string text)
    {
        double weight = 1;
        int open = text.LastIndexOf('(');
        if (
            open >= 0
            && text[^1] == ')'
            && PictNumber.Parse(text[(open + 1)..^1].Trim()) is { Finite: var number }
            && number >= 1
            && number <= uint.MaxValue
        )
        {
            (text, weight) = (text[..open], (double)number.In(0));
        }

        string[] names = Array.ConvertAll(text.Split('|'), name => name.Trim());
        bool isNegative = names[0] is ['~', ..];
        names[0] = isNegative ? names[0][1..].Trim() : names[0];
        return new PictValue(names, isNegative, weight);
    }
}

/// <summary>A PICT parameter, with its values in the order of their codes.</summary>
internal sealed record PictParameter(string Name, int Line, int Variable, PictValue[] Values, int[] Formulas)
{
    public bool IsNumeric { get; } = Array.TrueForAll(Values, value => value.Number is not null);

    /// <summary>
    /// Whether its values can be matched as strings. Those such as 0x1F and Inf can, although they are numbers too.
    /// </summary>
    public bool IsTextual { get; } = Array.Exists(Values, value => Fraction.Parse(value.Name) is null);

    /// <summary>Whether it is an outcome of a test, which PICT marks with a dollar sign, and not an input.</summary>
    public bool IsResult => Name[0] == '$';

    /// <summary>The formula that it has one of the values that pass a test.</summary>
    public int When(Circuit circuit, Func<PictValue, bool> test)
    {
        ILookup<bool, int> sides = Enumerable
            .Range(0, Values.Length)
            .ToLookup(code => test(Values[code]), code => Formulas[code]);
        return sides[true].Count() <= sides[false].Count()
            ? circuit.Any(sides[true])
            : Circuit.Not(circuit.Any(sides[false]));
    }
}
