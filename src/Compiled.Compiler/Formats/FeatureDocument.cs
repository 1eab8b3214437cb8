namespace Compiled.Compiler.Formats;

/// <summary>One UVL or FeatureIDE file as written, before its names are resolved.</summary>
internal sealed class FeatureDocument(string file)
{
    private readonly HashSet<string> _causes = new(StringComparer.Ordinal);

    public string File { get; } = file;

    /// <summary>By the prefix that reaches it, each imported file, with the line that imports it.</summary>
    public Dictionary<string, Import> Imports { get; } = new(StringComparer.Ordinal);

    /// <summary>All the features, parents first. The first is the root.</summary>
    public List<Feature> Features { get; } = [];

    public List<FeatureGroup> Groups { get; } = [];

    /// <summary>The constraints, those in attributes too.</summary>
    public List<Constraint> Constraints { get; } = [];

    public List<FileWarning> Warnings { get; } = [];

    /// <summary>Warns of a habit on the first line that shows it.</summary>
    public void WarnOnce(int line, string cause)
    {
        if (_causes.Add(cause))
        {
            Warnings.Add(new FileWarning(File, line, cause));
        }
    }
}

/// <summary>An imported file, by its path from the importing one's folder.</summary>
internal sealed record Import(string Path, int Line)
{
    /// <summary>What the file holds, once it has been read.</summary>
    public FeatureDocument Document { get; set; } = null!;
}

internal enum FeatureType
{
    Boolean,
    Integer,
    String,
}

/// <summary>A feature. It has a <paramref name="Prefix"/> if it is the root of an imported file.</summary>
internal sealed record Feature(string? Prefix, string Name, int Line)
{
    public FeatureType Type { get; init; }

    /// <summary>Each attribute that has one value, by its keys joined with dots; null for none.</summary>
    public Dictionary<string, AttributeValue>? Attributes { get; init; }
}

/// <summary>An attribute's value. One in quotes is a string, whatever it looks like.</summary>
internal readonly record struct AttributeValue(string Text, bool IsQuoted);

/// <summary>
/// The children of a feature under one keyword. While the parent is on, so are from Least to Most of them.
/// </summary>
internal sealed record FeatureGroup(int Parent, bool IsMandatory, int Least, int Most, int Line)
{
    public List<int> Children { get; } = [];
}

/// <summary>A constraint's parts, each after its operands, so that no pass over them needs recursion.</summary>
internal sealed record Constraint(List<ConstraintPart> Parts, int Line, string Text)
{
    private const int MostMessageLength = 200;

    /// <summary>A constraint's text as one line that is short enough for a message.</summary>
    public static string Tidy(string text) =>
        string.Join(
            " ",
            text[..Math.Min(text.Length, MostMessageLength)].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        ) + (text.Length > MostMessageLength ? "..." : "");

    /// <summary>The parts that all have to hold for one to hold.</summary>
    public IEnumerable<int> Conjuncts(int part)
    {
        var pending = new Stack<int>([part]);
        while (pending.Count > 0)
        {
            int next = pending.Pop();
            if (Parts[next].Operator == "&")
            {
                Array.ForEach(Parts[next].Operands, pending.Push);
            }
            else
            {
                yield return next;
            }
        }
    }
}

/// <summary>An operator or a function, spelt as in UVL, on some earlier parts; or else a name or a value.</summary>
internal sealed record ConstraintPart(string? Operator, int[] Operands, int Line)
{
    public const string Minus = "minus";
    public const string AtMostOne = "atmost1";

    /// <summary>The name or the value, with its pieces joined by dots.</summary>
    public string Text { get; init; } = "";

    /// <summary>The quote that it is in, or NUL.</summary>
    public char Quote { get; init; }

    /// <summary>Whether it is one piece in double quotes, as some files write a string.</summary>
    public bool MayBeText { get; init; }

    public bool IsComparison => Operator is "==" or "!=" or "<" or ">" or "<=" or ">=";

    public bool IsCondition => IsComparison || Operator is "!" or "&" or "|" or "=>" or "<=>" or AtMostOne;
}
