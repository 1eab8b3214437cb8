using System.Globalization;
using Compiled.Clauses;
using Compiled.Compiler.Formats;
using Compiled.Models;

namespace Compiled.Tool.Running;

/// <summary>
/// The numbers and names by which the command line and the output refer to a model's variables. A Boolean variable has
/// one number, and any other has one for each value, counted from 1 in the order of the file.
/// </summary>
internal sealed class LiteralNames(ModelDefinition model)
{
    /// <summary>How many numbers there are. Higher ones are helpers.</summary>
    public int Count { get; } =
        model.Variables.Count == 0 ? 0 : model.Variables.Max(variable => Literal.Variable(variable.Literals[^1]));

    private Dictionary<string, ModelVariable> ByName =>
        field ??= model.Variables.ToDictionary(variable => variable.Name, StringComparer.Ordinal);

    private (ModelVariable Variable, int Code)[] ByNumber => field ??= FindByNumber();

    /// <summary>
    /// Reads numbers and names, each perhaps negated, and <c>name=value</c>. Commas separate names that have spaces.
    /// </summary>
    public IEnumerable<int> ParseLiterals(string text, string option) =>
        Split(text).Select(word => Find(word) ?? throw Unknown(word, option));

    /// <summary>Reads numbers and names as the numbers of variables. A name stands for all of its variable's.</summary>
    public IEnumerable<int> ParseVariables(string text, string option)
    {
        return Split(text).SelectMany(LiteralsOf).Select(Literal.Variable).Where(variable => variable > 0).Distinct();

        int[] LiteralsOf(string word)
        {
            ModelVariable? named = IsNumber(word) ? null : ByName.GetValueOrDefault(word);
            return named?.Literals ?? [Find(word) ?? throw Unknown(word, option)];
        }
    }

    /// <summary>The model's variable that a number belongs to.</summary>
    public ModelVariable VariableOf(int number) => ByNumber[number].Variable;

    /// <summary>The name of a number, such as "Towbar" or "x3=2".</summary>
    public string NameOf(int number)
    {
        (ModelVariable variable, int code) = ByNumber[number];
        return variable.Literals.Length == 2 ? variable.Name : $"{variable.Name}={code}";
    }

    public string Describe(int literal) =>
        Literal.Variable(literal) == 0
            ? literal == Literal.True
                ? "true"
                : "false"
            : $"{NameOf(Literal.Variable(literal))} is {(Literal.IsPositive(literal) ? "true" : "false")}";

    /// <summary>A solution as signed numbers, given whether each number is true.</summary>
    public IEnumerable<int> Signed(Func<int, bool> isTrue) =>
        Enumerable.Range(1, Count).Select(number => isTrue(number) ? number : -number);

    /// <summary>A solution as signed numbers, given the number of each variable's value.</summary>
    public IEnumerable<int> Signed(int[] codes)
    {
        for (int index = 0; index < codes.Length; index++)
        {
            int[] literals = model.Variables[index].Literals;
            for (int code = 0; code < literals.Length; code++)
            {
                int number = Literal.ToDimacs(literals[code]);
                if (number > 0)
                {
                    yield return code == codes[index] ? number : -number;
                }
            }
        }
    }

    private static bool IsNumber(string word) => int.TryParse(word, CultureInfo.InvariantCulture, out _);

    private string[] Split(string text)
    {
        const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        string[] words =
        [
            .. (Find(text.Trim()) is null ? text.Split(',', Tidy) : [text.Trim()]).SelectMany(part =>
                Find(part) is null ? part.Split((char[]?)null, Tidy) : [part]
            ),
        ];
        return words is [.., "0"] ? words[..^1] : words;
    }

    private int? Find(string word)
    {
        if (int.TryParse(word, CultureInfo.InvariantCulture, out int number))
        {
            return number != 0 && number >= -Count && number <= Count ? Literal.FromDimacs(number) : null;
        }

        return FindName(word)
            ?? (word is ['-' or '!', ..] && FindName(word[1..]) is { } negated ? Literal.Not(negated) : null);
    }

    private int? FindName(string word)
    {
        if (ByName.TryGetValue(word, out ModelVariable? variable))
        {
            return variable.Literals.Length == 2 ? variable.Literals[1] : null;
        }

        int equals = word.LastIndexOf('=');
        if (equals < 0 || !ByName.TryGetValue(word[..equals], out variable))
        {
            return null;
        }

        string value = word[(equals + 1)..];
        int code = int.TryParse(value, CultureInfo.InvariantCulture, out int number)
            ? number
            : Array.IndexOf(model.Domains[variable.Domain], value);
        return code >= 0 && code < variable.Literals.Length ? variable.Literals[code] : null;
    }

    private UsageException Unknown(string word, string option) =>
        new(
            $"{option}: {Scanner.Quote(word)} is not in the model. "
                + $"Give a number from 1 to {Count}, a name as the file spells it, or name=value. "
                + "A minus sign negates, and commas separate names that have spaces."
        );

    private (ModelVariable, int)[] FindByNumber()
    {
        var byNumber = new (ModelVariable, int)[Count + 1];
        foreach (ModelVariable variable in model.Variables)
        {
            for (int code = 0; code < variable.Literals.Length; code++)
            {
                byNumber[Literal.Variable(variable.Literals[code])] = (variable, code);
            }
        }

        return byNumber;
    }
}
