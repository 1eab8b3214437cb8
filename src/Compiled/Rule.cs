using System.Globalization;

namespace Compiled;

/// <summary>A named rule of a model, as explanations and <c>BrokenRules()</c> report it.</summary>
public sealed class Rule
{
    private readonly string? _name;

    internal Rule(string? name, string? message, int line = 0)
    {
        _name = name;
        Message = message;
        Line = line;
    }

    /// <summary>The name of the rule's member. A rule from a file is named after its line.</summary>
    public string Name => _name ?? "line " + Line.ToString(CultureInfo.InvariantCulture);

    /// <summary>The text given to <see cref="RuleAttribute"/>, or the constraint as the file has it; otherwise null.</summary>
    public string? Message { get; }

    /// <summary>The rule's line in the model's file, or 0 for a rule written in C#.</summary>
    public int Line { get; }

    internal bool IsNamed => _name is not null;

    /// <summary>The name, and the message if there is one.</summary>
    public override string ToString() => Message is null ? Name : $"{Name}: {Message}";
}
