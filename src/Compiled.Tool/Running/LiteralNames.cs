using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using Compiled.Basics.Numbers;
using Compiled.Compiler.Formats;
using Compiled.Modelling.Theories;

namespace Compiled.Tool.Running;

/// <summary>
/// The numbers and names by which the command line and the output refer to a model's variables. A variable with two
/// values has one number, a wide one has one for each bit, and any other has one for each value, counted from 1 in the
/// order of the file.
/// </summary>
internal sealed partial class LiteralNames(ModelFile file, Action<string> warn)
{
    private readonly ModelDefinition _model = file.Model;

    /// <summary>How many numbers there are. Higher ones are helpers.</summary>
    public int Count { get; } =
        file.Model.Variables.Count == 0
            ? 0
            : file.Model.Variables.Max(variable => Literal.Variable(variable.LiteralsOrBits[^1]));

    private StringComparer Comparer =>
        file.Format == FileFormat.Pict ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    private Dictionary<string, ModelVariable> ByName =>
        field ??= _model.Variables.ToDictionary(variable => variable.Name, Comparer);

    private (ModelVariable? Variable, int Code)[] ByNumber => field ??= FindByNumber();

    /// <summary>
    /// Reads numbers and names, each perhaps negated, and <c>name=value</c>, each as clauses and in words. Commas
    /// separate names that have spaces.
    /// </summary>
    public IEnumerable<(int[][] Clauses, string Text)> ParseLiterals(string text, string option) =>
        Split(text, option).Select(word => Find(word) ?? throw Unknown(word, option));

    /// <summary>Reads numbers and names as the numbers of variables. A name stands for all of its variable's.</summary>
    public IEnumerable<int> ParseVariables(string text, string option) =>
        Split(text, option)
            .SelectMany(word => LiteralsOf(word, option))
            .Select(Literal.Variable)
            .Where(variable => variable > 0)
            .Distinct();

    /// <summary>The same as the model's variables.</summary>
    public IEnumerable<ModelVariable> ParseOwners(string text, string option) =>
        Split(text, option)
            .Select(word =>
                Named(word)
                ?? (LiteralsOf(word, option) is [int first, ..] ? ByNumber[Literal.Variable(first)].Variable : null)
                ?? throw Unknown(word, option)
            );

    /// <summary>The name of a number, such as "Towbar" or "x3=2".</summary>
    public string NameOf(int number) =>
        ByNumber[number] switch
        {
            (null, _) => $"helper#{number}",
            ({ Wide: not null } variable, int bit) => $"{variable.Name}#{bit}",
            ({ } variable, int code) => NameOf(variable, code),
        };

    /// <summary>A literal by name, as <c>--assume</c> reads it.</summary>
    public string Spell(int literal) =>
        Quote(
            ByNumber[Literal.Variable(literal)].Variable is { Literals.Length: 2 } variable
                ? NameOf(variable, Array.IndexOf(variable.Literals, literal))
                : (Literal.IsPositive(literal) ? "" : "-") + NameOf(Literal.Variable(literal))
        );

    /// <summary>A solution by name, given the number of each variable's value and the results that are open.</summary>
    public IEnumerable<string> Spell(int[] codes, HashSet<int> open) =>
        _model
            .Variables.Select(
                (variable, index) => open.Contains(index) ? OpenNameOf(variable) : NameOf(variable, codes[index])
            )
            .Select(Quote);

    /// <summary>A literal with its name in words.</summary>
    public (int[][] Clauses, string Text) Assume(int literal) =>
        (
            [
                [literal],
            ],
            Literal.Variable(literal) == 0
                ? literal == Literal.True
                    ? "true"
                    : "false"
                : $"{NameOf(Literal.Variable(literal))} is {(Literal.IsPositive(literal) ? "true" : "false")}"
        );

    /// <summary>The number of each variable's value, given whether each number is true.</summary>
    public int[] CodesOf(bool[] values) =>
        [
            .. _model.Variables.Select(variable =>
                (int)
                    variable.CodeUnder(literal =>
                        (literal <= Literal.False || values[Literal.Variable(literal)]) == Literal.IsPositive(literal)
                    )
            ),
        ];

    /// <summary>A solution as signed numbers, given the number of each variable's value.</summary>
    public IEnumerable<int> Signed(int[] codes)
    {
        for (int index = 0; index < codes.Length; index++)
        {
            (int[] literals, WideCoding? wide) = (_model.Variables[index].LiteralsOrBits, _model.Variables[index].Wide);
            for (int at = 0; at < literals.Length; at++)
            {
                int number = Literal.ToDimacs(literals[at]);
                if (number > 0)
                {
                    yield return (wide is null ? at == codes[index] : Integers.HasBit(wide.Patterns[codes[index]], at))
                        ? number
                        : -number;
                }
            }
        }
    }

    private static string OpenNameOf(ModelVariable result) => $"{result.Name}={OpenResults.Mark}";

    private static bool IsNumber(string word) => int.TryParse(word, CultureInfo.InvariantCulture, out _);

    private static string Quote(string name) =>
        name.Any(letter => letter is ',' || char.IsWhiteSpace(letter)) || IsNumber(name) || name[0] == '"'
            ? $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : name;

    // A whole word in double quotes, in which two stand for one.
    [GeneratedRegex("(?<=^|[\\s,])(\"(?:[^\"]|\"\")*\")(?=$|[\\s,])")]
    private static partial Regex Quoted();

    private static string Unquote(string word) =>
        word is ['"', .., '"'] ? word[1..^1].Replace("\"\"", "\"", StringComparison.Ordinal) : word;

    private string NameOf(ModelVariable variable, int code)
    {
        if (variable.Domain == ModelDefinition.BooleanDomain)
        {
            return (
                    code != 0 ? ""
                    : ByName.ContainsKey("-" + variable.Name) ? "!"
                    : "-"
                ) + variable.Name;
        }

        FileDomain domain = file.Domains[variable.Domain - 1];
        int first = domain.HasNull ? 1 : 0;
        return $"{variable.Name}={(variable.Wide is null ? _model.Domains[variable.Domain][code] : code < first ? "null" : $"{domain.Numbers![code - first]}")}";
    }

    private ModelVariable? Named(string word) =>
        IsNumber(word) ? null : ByName.GetValueOrDefault(word) ?? ByName.GetValueOrDefault(Unquote(word));

    private int[] LiteralsOf(string word, string option) =>
        Named(word)?.LiteralsOrBits
        ?? [.. (Find(word) ?? throw Unknown(word, option)).Clauses.SelectMany(clause => clause)];

    private string[] Split(string text, string option)
    {
        const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        IEnumerable<string> pieces = IsWhole(text.Trim())
            ? [text.Trim()]
            : Quoted().Split(text).SelectMany((piece, at) => at % 2 == 1 ? [piece] : piece.Split(',', Tidy));
        string[] words =
        [
            .. pieces.SelectMany(part => IsWhole(part) || part[0] == '"' ? [part] : part.Split((char[]?)null, Tidy)),
        ];
        foreach (string word in words.Where(word => IsNumber(word) && ByName.ContainsKey(word.TrimStart('-'))))
        {
            warn(
                $"{option}: {word} is read as a variable's number, "
                    + $"but a feature is named \"{word.TrimStart('-')}\". For that one, "
                    + $"write \"{word}\" with its double quotes."
            );
        }

        return words is [.., "0"] ? words[..^1] : words;

        bool IsWhole(string part) => Named(part) is not null || Find(part) is not null;
    }

    private (int[][] Clauses, string Text)? Find(string word)
    {
        if (int.TryParse(word, CultureInfo.InvariantCulture, out int number))
        {
            return number != 0 && number >= -Count && number <= Count ? Assume(Literal.FromDimacs(number)) : null;
        }

        return FindName(word, holds: true)
            ?? (Unquote(word) is var bare && bare != word ? FindName(bare, holds: true) : null)
            ?? (bare is ['-' or '!', ..] ? FindName(bare[1..], holds: false) : null)
            ?? (IsOpenResult(bare) ? ([], bare) : null);
    }

    // It is printed, so it has to be read. It asks for nothing.
    private bool IsOpenResult(string word) =>
        OpenResults.ResultsOf(_model).Any(result => Comparer.Equals(word, OpenNameOf(_model.Variables[result])));

    // A typed feature's name alone says that it is selected.
    private (int[][] Clauses, string Text)? FindName(string word, bool holds)
    {
        if (ByName.TryGetValue(word, out ModelVariable? variable))
        {
            return variable.Domain == ModelDefinition.BooleanDomain ? Assume(variable.Literals[holds ? 1 : 0])
                : file.Domains[variable.Domain - 1].HasNull ? Assume(variable, 0, !holds)
                : null;
        }

        int equals = 0;
        while ((equals = word.IndexOf('=', equals) + 1) > 0)
        {
            if (
                ByName.TryGetValue(word[..(equals - 1)].TrimEnd(), out variable)
                && CodeOf(variable, word[equals..].TrimStart()) is int code and >= 0
            )
            {
                return Assume(variable, code, holds);
            }
        }

        return null;
    }

    private (int[][] Clauses, string Text) Assume(ModelVariable variable, int code, bool holds)
    {
        int[] literals = variable.Wide?.LiteralsOf(variable.Wide.Patterns[code]) ?? [variable.Literals[code]];
        return variable.Domain == ModelDefinition.BooleanDomain
            ? Assume(holds ? literals[0] : Literal.Not(literals[0]))
            : (
                holds
                    ? Array.ConvertAll(literals, literal => (int[])[literal])
                    : [Array.ConvertAll(literals, Literal.Not)],
                $"{NameOf(variable, code)} is {(holds ? "true" : "false")}"
            );
    }

    private int CodeOf(ModelVariable variable, string value)
    {
        string[] names = _model.Domains[variable.Domain];
        FileDomain domain =
            variable.Domain == ModelDefinition.BooleanDomain
                ? new FileDomain(NumberSet.Of(0, 1), null)
                : file.Domains[variable.Domain - 1];
        return Array.IndexOf(names, value) is int exact and >= 0 ? exact
            : domain.HasNull && value == "null" ? 0
            : BigInteger.TryParse(value, CultureInfo.InvariantCulture, out BigInteger number)
            && domain.Numbers?.Contains(number) == true
                ? (int)domain.Numbers.CountBelow(number) + (domain.HasNull ? 1 : 0)
            : Array.FindIndex(names, name =>
                Comparer.Equals(name, value) || (file.Format == FileFormat.Pict && Comparer.Equals("~" + name, value))
            );
    }

    private UsageException Unknown(string word, string option)
    {
        if (ByName.GetValueOrDefault(Unquote(word).TrimStart('-', '!').Split('=')[0]) is { } variable)
        {
            int size = (int)(variable.Wide?.Patterns.Count ?? variable.Literals.Length);
            IEnumerable<string> values = Enumerable.Range(0, Math.Min(size, 8)).Select(code => NameOf(variable, code));
            return new(
                $"{option}: {Scanner.Quote(word)} is not in the model, "
                    + $"which has {string.Join(", ", size > 8 ? [.. values, "...", NameOf(variable, size - 1)] : values)}."
            );
        }

        return new(
            $"{option}: {Scanner.Quote(word)} is not in the model. Give a number from 1 to {Count}, "
                + (
                    option == "--assume"
                        ? "a name as the file spells it, or name=value. A minus sign negates, and commas"
                        : "or a name as the file spells it. Commas"
                )
                + " separate names that have spaces."
        );
    }

    private (ModelVariable?, int)[] FindByNumber()
    {
        var byNumber = new (ModelVariable?, int)[Count + 1];
        foreach (ModelVariable variable in _model.Variables)
        {
            foreach ((int at, int literal) in variable.LiteralsOrBits.Index())
            {
                byNumber[Literal.Variable(literal)] = (variable, at);
            }
        }

        return byNumber;
    }
}
