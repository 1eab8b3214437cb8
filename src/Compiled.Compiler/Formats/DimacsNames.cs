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

    private readonly List<(int Variable, string Text)> _notes = [];

    public void Note(string first, string rest)
    {
        if (
            rest.Length > 0
            && int.TryParse(first.TrimEnd('$'), NumberStyles.None, CultureInfo.InvariantCulture, out int variable)
            && variable > 0
        )
        {
            _notes.Add((variable, rest));
        }
    }

    /// <summary>A distinct name for each variable from 1 on. One with no comment is x and its number.</summary>
    public string[] Resolve(int variables)
    {
        _notes.RemoveAll(note => note.Variable > variables);
        List<(int Variable, string Text)> plain = _notes.FindAll(note =>
            !Tallies.Contains(WordAt(note.Text, 0).TrimEnd(',', '.'))
        );
        bool hasTypes = plain.TrueForAll(note => Types.Contains(WordAt(note.Text, 1)));
        string[] names = new string[variables + 1];

        // "c 3 clauses" is a name only in a file that names most of its variables, and has no better one for this.
        foreach (
            (int variable, string text) in 2 * plain.Count >= variables && plain.Count > 0
                ? _notes.Concat(plain)
                : plain
        )
        {
            names[variable] = hasTypes ? WordAt(text, 0) : text;
        }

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
