using System.Numerics;
using System.Text.RegularExpressions;
using Compiled.Basics.Numbers;
using Compiled.Compiler.Formats;
using Compiled.Generator.Descriptions;

namespace Compiled.Generator.RuleTables;

/// <summary>A variable that a table can name, and what a cell can say of it.</summary>
/// <param name="name">Its path from the model that has the table.</param>
/// <param name="variable">Its index in the whole model.</param>
/// <param name="scalar">Its values.</param>
internal sealed class Column(string name, int variable, Scalar scalar)
{
    private const int MostShown = 12;

    private static readonly Regex Thousands = new(@"^-?[1-9]\d{0,2}(\.\d{3})+$");
    private static readonly Regex Grouped = new(@"^-?[1-9]\d{0,2}([.,'’\s]\d{3})+([.,]\d+)?$");

    public string Name => name;

    public int Variable => variable;

    public Scalar Scalar => scalar;

    private int FirstPresent => scalar is NullableScalar { HasNull: true } ? 1 : 0;

    // Each spelling, with its code.
    private ILookup<string, (string Name, int Code)> Spellings =>
        field ??= (
            scalar.Plain is EnumScalar values
                ? values.Members.SelectMany((member, code) => member.Aliases.Select(alias => (Name: alias, Code: code)))
                : scalar.Plain.Names.Select((text, code) => (Name: text.Trim(), Code: code))
        ).ToLookup(
            entry => TextDecoding.LookOf(entry.Name),
            entry => (TextDecoding.Compose(entry.Name), entry.Code + FirstPresent),
            StringComparer.OrdinalIgnoreCase
        );

    /// <summary>The codes that a cell allows, or null for any.</summary>
    /// <exception cref="FormatException">It has something that is no value, or that could be several.</exception>
    public int[]? Read(string cell, bool hasDecimalComma)
    {
        cell = TextDecoding.Compose(cell);

        // A string may have a bar or be a star itself.
        bool isWhole =
            scalar.Plain is ListedScalar && Spellings[TextDecoding.LookOf(cell)].Any(entry => entry.Name == cell);
        string[] parts = isWhole ? [cell] : Array.ConvertAll(cell.Split('|'), part => part.Trim());
        int[] codes = [.. parts.Where(part => isWhole || part != "*").Select(part => ReadValue(part, hasDecimalComma))];
        return codes.Length < parts.Length ? null : [.. codes.Distinct()];
    }

    private static string AsTruth(string text) =>
        text.ToUpperInvariant() switch
        {
            "1" or "YES" => "true",
            "0" or "NO" => "false",
            _ => text,
        };

    private int ReadValue(string text, bool hasDecimalComma)
    {
        bool isNumber = scalar.Plain is NumberScalar or ListedScalar { Listed: [double or float, ..] };
        int? code =
            text.Length == 0 && FirstPresent > 0 ? 0
            : isNumber ? FindNumber(text, hasDecimalComma)
            : FindName(scalar.Plain is BooleanScalar ? AsTruth(text) : text) ?? FindFlags(text);
        if (code is null && FirstPresent > 0 && text.Equals("null", StringComparison.OrdinalIgnoreCase))
        {
            return 0;
        }

        string values = string.Join(", ", scalar.Names.Take(MostShown)) + (scalar.Count > MostShown ? ", ..." : "");
        return code
            ?? throw new FormatException(
                text.Length == 0
                    ? $"The value for {name} is empty, and it cannot be null. Write * for any value."
                    : $"{Scanner.Quote(text)} is not a value of {name}, which has {values}."
                        + (
                            isNumber && Grouped.IsMatch(text)
                                ? " If it has a mark between thousands, leave that out."
                                : ""
                        )
            );
    }

    private int? FindName(string text)
    {
        (string Name, int Code)[] found = [.. Spellings[TextDecoding.LookOf(text)]];
        found = Array.FindAll(found, entry => entry.Name == text) is { Length: > 0 } exact ? exact : found;
        return found.Select(entry => entry.Code).Distinct().Count() <= 1
            ? found.Select(entry => (int?)entry.Code).FirstOrDefault()
            : throw new FormatException(
                $"{Scanner.Quote(text)} could be {string.Join(" or ", found.Select(entry => entry.Name))} "
                    + $"of {name}. Spell it exactly."
            );
    }

    // A bar is taken, so flags are joined by a plus or a comma.
    private int? FindFlags(string text)
    {
        if (scalar.Plain is not EnumScalar { IsFlags: true } flags)
        {
            return null;
        }

        int?[] parts = Array.ConvertAll(text.Split('+', ','), part => FindName(part.Trim()));
        BigInteger union = parts
            .OfType<int>()
            .Aggregate(BigInteger.Zero, (all, code) => all | flags.Members[code - FirstPresent].Number);
        int at =
            parts.Contains(null) && text != "0" ? -1 : Array.FindIndex(flags.Members, member => member.Number == union);
        return at < 0 ? null : at + FirstPresent;
    }

    private int? FindNumber(string text, bool hasDecimalComma)
    {
        int? code = CodeOf(Fraction.Parse(hasDecimalComma ? text.Replace(',', '.') : text));
        return
            code is not null
            && hasDecimalComma
            && Thousands.IsMatch(text)
            && CodeOf(Fraction.Parse(text.Replace(".", ""))) is not null
            ? throw new FormatException(
                $"The point in {Scanner.Quote(text)} could mark thousands or decimals. Leave it out, or use a comma."
            )
            : code;
    }

    private int? CodeOf(Fraction? number)
    {
        if (number is not { } wanted || wanted.Size > Fraction.PowerOfTen(scalar.Plain is NumberScalar ? 30 : 309))
        {
            return null;
        }

        if (scalar.Plain is not NumberScalar numbers)
        {
            int at = Array.FindIndex(((ListedScalar)scalar.Plain).Listed, value => Fraction.AsWritten(value) == wanted);
            return at < 0 ? null : at + FirstPresent;
        }

        int places = numbers.Places ?? 0;
        BigInteger index = BigInteger.DivRem(wanted.In(places) - numbers.Origin, numbers.Step, out BigInteger rest);
        return wanted.Places <= places && rest.IsZero && numbers.Indices.Contains(index)
            ? (int)numbers.Indices.CountBelow(index) + FirstPresent
            : null;
    }
}
