using System.Text;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Conditions.Calculations;

/// <summary>A node as C# would have it, with the variables by name. A long one is cut short.</summary>
internal sealed class NodeWords
{
    private const int MostLength = 300;
    private const int MostDepth = 40;
    private const int Tightest = 12;

    // In the order of the operators, each with how tightly it binds.
    private static readonly (string Sign, int Rank)[] Signs =
    [
        ("+", 9),
        ("-", 9),
        ("*", 10),
        ("/", 10),
        ("%", 10),
        ("<<", 8),
        (">>", 8),
        (">>>", 8),
        ("&", 5),
        ("|", 3),
        ("^", 4),
        ("==", 6),
        ("!=", 6),
        ("<", 7),
        ("<=", 7),
        (">", 7),
        (">=", 7),
    ];

    private readonly StringBuilder _text = new();
    private int _depth;

    public static string Of(Node node)
    {
        var words = new NodeWords();
        words.Add(node, 0);
        return Shorten(words._text.ToString(), MostLength);
    }

    public static string Shorten(string text, int most) => text.Length > most ? text.Substring(0, most) + "..." : text;

    private static string? LeafOf(Node node) =>
        node.Step switch
        {
            Step.Constant => node.Value switch
            {
                null => "null",
                string text => $"\"{text}\"",
                var value => Primitives.TextOf(value),
            },
            Step.Variable => node.Variable!.Name,
            Step.Objective => ((ModelObjective)node.Value!).Name,
            Step.Is => $"({new Membership(node.Variable!, node.Sets[0], isBound: false)})",
            Step.Named or Step.ByValue or Step.ByKey => node.Text ?? "a look-up",
            Step.Failure => "a failure",
            Step.Sum when node.Inputs.Length == 0 => "0",
            _ => null,
        };

    // What comes before the inputs, between them and after them, and how tightly that binds.
    private static (string Before, string Between, string After, int Rank) FormOf(Node node) =>
        node.Step switch
        {
            Step.Not => ("!", "", "", 11),
            Step.Negate => ("-", "", "", 11),
            Step.Invert => ("~", "", "", 11),
            Step.All => ("", " && ", "", 2),
            Step.Any => ("", " || ", "", 1),
            Step.Otherwise => ("", " ?? ", "", 0),
            Step.Choose => ("", " ? ", "", 0),
            Step.IsNull => ("", "", " == null", 6),
            Step.Sum => ("", " + ", "", 9),
            Step.Binary => ("", $" {Signs[(int)node.Operator].Sign} ", "", Signs[(int)node.Operator].Rank),
            Step.Convert => ($"({node.Type})", "", "", 11),
            _ => ($"{node.Text ?? node.Step.ToString()}(", ", ", ")", Tightest),
        };

    private static bool IsSilent(Node node) =>
        node.Step == Step.Require
        || (
            node.Step == Step.Convert
            && Primitives.KindOf(node.Inputs[0].Type) is var from
            && from.IsInteger()
            && Primitives.KindOf(node.Type) > from
        );

    private void Add(Node node, int leastRank)
    {
        if (_text.Length > MostLength)
        {
            return;
        }

        while (IsSilent(node))
        {
            node = node.Inputs[0];
        }

        if ((_depth == MostDepth ? "..." : LeafOf(node)) is { } leaf)
        {
            _text.Append(leaf);
            return;
        }

        (string before, string between, string after, int rank) = FormOf(node);
        Node[] inputs = node switch
        {
            { Step: Step.AllDifferent } => [.. node.Inputs.Where((_, at) => at % 2 == 1)],
            { Text: "Round", Inputs: [var value, var digits, _] } => [value, digits],
            _ => node.Inputs,
        };
        _text.Append(rank < leastRank ? "(" : "").Append(before);
        _depth++;
        for (int at = 0; at < inputs.Length && _text.Length <= MostLength; at++)
        {
            _text.Append(
                at == 0 ? ""
                : at == 2 && node.Step == Step.Choose ? " : "
                : between
            );
            Add(
                inputs[at],
                rank == Tightest ? 0
                    : at == 0 && rank > 0 ? rank
                    : rank + 1
            );
        }

        _depth--;
        _text.Append(after).Append(rank < leastRank ? ")" : "");
    }
}
