using System.Globalization;

namespace Compiled.Compiler.Formats;

/// <summary>
/// Collects the variables' names from comments such as <c>c 12 Some name</c>, which ordinary comments can look like.
/// </summary>
internal sealed class DimacsNames
{
    private static readonly HashSet<string> Types =
    [
        "bool",
        "choice_bool",
        "hidden_bool",
        "nonbool",
        "tristate",
        "int",
        "hex",
        "string",
    ];

    private static readonly HashSet<string> Tallies = new(StringComparer.OrdinalIgnoreCase)
    {
        "variable",
        "variables",
        "vars",
        "clause",
        "clauses",
        "literals",
        "solution",
        "solutions",
        "models",
    };

    private readonly List<(int Variable, string Text)> _beforeHeader = [];
    private readonly List<(int Variable, string Text)> _afterHeader = [];
    private bool _areAmongClauses;

    public void Note(string first, string rest, bool isBeforeHeader, bool isAmongClauses)
    {
        if (
            rest.Length > 0
            && int.TryParse(first.TrimEnd('$'), NumberStyles.None, CultureInfo.InvariantCulture, out int variable)
            && variable > 0
        )
        {
            (isBeforeHeader ? _beforeHeader : _afterHeader).Add((variable, rest));
            _areAmongClauses |= isAmongClauses;
        }
    }

    /// <summary>A distinct name for each variable from 1 on. One with no comment is x and its number.</summary>
    public string[] Resolve(int variables)
    {
        string[] names = Pick(_beforeHeader, variables, needsMost: false);
        names = Array.Exists(names, name => name is not null) ? names : Pick(_afterHeader, variables, _areAmongClauses);
        var taken = new HashSet<string>(StringComparer.Ordinal);
        for (int variable = 1; variable <= variables; variable++)
        {
            string number = variable.ToString(CultureInfo.InvariantCulture);
            names[variable] ??= "x" + number;
            while (!taken.Add(names[variable]))
            {
                names[variable] += "#" + number;
            }
        }

        return names;
    }

    // "c 3 clauses" or "c 3 colouring of a triangle" is a name only in a file that names most of its variables, and has
    // no better one for this. The second is also one where most such comments are plainly names.
    private static string[] Pick(List<(int Variable, string Text)> notes, int variables, bool needsMost)
    {
        notes.RemoveAll(note => note.Variable > variables);
        List<(int Variable, string Text)> plain = notes.FindAll(note => !IsTally(note.Text));
        List<(int Variable, string Text)> sure = plain.FindAll(note => !IsProse(note.Text));
        bool hasTypes = plain.TrueForAll(note => Types.Contains(WordAt(note.Text, 1)));
        int named = plain.Select(note => note.Variable).Distinct().Count();
        bool namesMost = 2 * named > variables || (2 * named == variables && sure.Count > 0);
        string[] names = new string[variables + 1];
        foreach (
            (int variable, string text) in namesMost ? notes.Concat(plain).Concat(sure)
            : needsMost ? []
            : 2 * sure.Count > plain.Count ? plain.Concat(sure)
            : sure
        )
        {
            names[variable] = hasTypes ? WordAt(text, 0) : text;
        }

        return names;
    }

    private static bool IsTally(string text) => Tallies.Contains(WordAt(text, 0).TrimEnd(',', '.'));

    private static bool IsProse(string text) =>
        WordAt(text, 0).All(char.IsLower) && WordAt(text, 1) is { Length: > 0 } second && !Types.Contains(second);

    private static string WordAt(string text, int index)
    {
        int end = text.IndexOfAny([' ', '\t']);
        if (end < 0)
        {
            return index == 0 ? text : "";
        }

        return index == 0 ? text.Substring(0, end) : WordAt(text.Substring(end).TrimStart(), index - 1);
    }
}
