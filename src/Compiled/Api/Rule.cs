using Compiled.Modelling.Theories;

namespace Compiled;

/// <summary>A named rule of a model, as explanations and <c>BrokenRules()</c> report it.</summary>
public sealed class Rule
{
    private readonly Func<RuleDefinition, string?>? _translate;

    internal Rule(RuleDefinition definition, Func<RuleDefinition, string?>? translate = null) =>
        (Definition, _translate) = (definition, translate);

    /// <summary>The name of the rule's member. A rule from a file is named after its line.</summary>
    public string Name => Definition.Name;

    /// <summary>
    /// The text that <see cref="RuleAttribute"/> gives or names, or the constraint as the file has it; otherwise null.
    /// </summary>
    public string? Message => _translate?.Invoke(Definition) ?? Definition.Message;

    /// <summary>The rule's line in the model's file, or 0 for a rule written in C#.</summary>
    public int Line => Definition.Line;

    internal RuleDefinition Definition { get; }

    /// <summary>The name, and the message if there is one.</summary>
    public override string ToString() => (Definition with { Message = Message }).ToString();
}
