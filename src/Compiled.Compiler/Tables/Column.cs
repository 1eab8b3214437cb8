using System.Numerics;
using System.Text.RegularExpressions;
using Compiled.Basics.Numbers;
using Compiled.Compiler.Formats;

namespace Compiled.Compiler.Tables;

/// <summary>How a cell spells a column's values.</summary>
internal enum CellKind
{
    Truth,
    Number,

    /// <summary>An enum's names.</summary>
    Name,

    /// <summary>Any text, which may have a bar in it.</summary>
    Text,
}

/// <summary>A variable that a table can name, and what a cell can say of it.</summary>
/// <param name="name">Its path from the model that has the table.</param>
/// <param name="variable">Its index in the whole model.</param>
internal abstract class Column(string name, int variable)
{
    private const int MostShown = 12;

    private static readonly Regex Thousands = new(@"^-?[1-9]\d{0,2}(\.\d{3})+$");
    private static readonly Regex Grouped = new(@"^-?[1-9]\d{0,2}([.,'’\s]\d{3})+([.,]\d+)?$");

    public string Name => name;

    public int Variable => variable;

    /// <summary>How many values it has.</summary>
    public abstract BigInteger Count { get; }

    /// <summary>The code of the first value that is not null.</summary>
    protected abstract int FirstPresent { get; }

    protected abstract CellKind Kind { get; }

    /// <summary>The names of all its values.</summary>
    protected abstract IEnumerable<string> Names { get; }

    /// <summary>Each name that a value other than null goes by, with its position among those.</summary>
    protected virtual IEnumerable<(string Name, int Code)> Aliases =>
        Names.Skip(FirstPresent).Select((text, code) => (text.Trim(), code));

    /// <summary>For sets of flags, the numbers of the values other than null.</summary>
    protected abstract BigInteger[]? Flags { get; }

    // Each spelling, with its code.
    private ILookup<string, (string Name, int Code)> Spellings =>
        field ??= Aliases.ToLookup(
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
        bool isWhole = Kind == CellKind.Text && Spellings[TextDecoding.LookOf(cell)].Any(entry => entry.Name == cell);
        string[] parts = isWhole ? [cell] : Array.ConvertAll(cell.Split('|'), part => part.Trim());
        int[] codes = [.. parts.Where(part => isWhole || part != "*").Select(part => ReadValue(part, hasDecimalComma))];
        return codes.Length < parts.Length ? null : [.. codes.Distinct()];
    }

    /// <summary>The code of a number, if it is one of the values.</summary>
    protected abstract int? CodeOf(Fraction number);

    private static string AsTruth(string text) =>
        text.ToUpperInvariant() switch
        {
            "1" or "YES" => "true",
            "0" or "NO" => "false",
            _ => text,
        };

    private int ReadValue(string text, bool hasDecimalComma)
    {
        bool isNumber = Kind == CellKind.Number;
        int? code =
            text.Length == 0 && FirstPresent > 0 ? 0
            : isNumber ? FindNumber(text, hasDecimalComma)
            : FindName(Kind == CellKind.Truth ? AsTruth(text) : text) ?? FindFlags(text);
        if (code is null && FirstPresent > 0 && text.Equals("null", StringComparison.OrdinalIgnoreCase))
        {
            return 0;
        }

        return code
            ?? throw new FormatException(
                text.Length == 0
                    ? $"The value for {name} is empty, and it cannot be null. Write * for any value."
                    : $"{Scanner.Quote(text)} is not a value of {name}, which has {DescribeValues()}."
                        + (
                            isNumber && Grouped.IsMatch(text)
                                ? " If it has a mark between thousands, leave that out."
                                : ""
                        )
            );
    }

    private string DescribeValues() => string.Join(", ", Names.Take(MostShown)) + (Count > MostShown ? ", ..." : "");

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
        if (Flags is not { } flags)
        {
            return null;
        }

        int?[] parts = Array.ConvertAll(text.Split('+', ','), part => FindName(part.Trim()));
        BigInteger union = parts
            .OfType<int>()
            .Aggregate(BigInteger.Zero, (all, code) => all | flags[code - FirstPresent]);
        int at = parts.Contains(null) && text != "0" ? -1 : Array.IndexOf(flags, union);
        return at < 0 ? null : at + FirstPresent;
    }

    private int? FindNumber(string text, bool hasDecimalComma)
    {
        int? code = Find(Fraction.Parse(hasDecimalComma ? text.Replace(',', '.') : text));
        return
            code is not null
            && hasDecimalComma
            && Thousands.IsMatch(text)
            && Find(Fraction.Parse(text.Replace(".", ""))) is not null
            ? throw new FormatException(
                $"The point in {Scanner.Quote(text)} could mark thousands or decimals. Leave it out, or use a comma."
            )
            : code;
    }

    private int? Find(Fraction? number) =>
        number is { } wanted && wanted.Size <= Fraction.PowerOfTen(309) ? CodeOf(wanted) : null;
}
