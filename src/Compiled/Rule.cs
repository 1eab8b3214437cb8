using Compiled.Models;

namespace Compiled;

/// <summary>A named rule of a model, as explanations and <c>BrokenRules()</c> report it.</summary>
public sealed class Rule
{
    private readonly RuleDefinition _definition;

    internal Rule(RuleDefinition definition) => _definition = definition;

    /// <summary>The name of the rule's member. A rule from a file is named after its line.</summary>
    public string Name => _definition.Name;

    /// <summary>
    /// The text given to <see cref="RuleAttribute"/>, or the constraint as the file has it; otherwise null.
    /// </summary>
    public string? Message => _definition.Message;

    /// <summary>The rule's line in the model's file, or 0 for a rule written in C#.</summary>
    public int Line => _definition.Line;

    /// <summary>The name, and the message if there is one.</summary>
    public override string ToString() => _definition.ToString();
}
