using System.Text.Json.Serialization;
using Compiled.Basics;

namespace Compiled.Compiler;

/// <summary>What a <see cref="CompiledFinding"/> is about.</summary>
public enum CompiledFindingKind
{
    /// <summary>Some rules leave no solution.</summary>
    Contradiction,

    /// <summary>No solution has some value.</summary>
    DeadValue,

    /// <summary>A rule is always true, or follows from others.</summary>
    RedundantRule,
}

/// <summary>Something that the build would say of a model's rules, had they been a class's.</summary>
[JsonConverter(typeof(CompiledJsonConverter))]
public sealed class CompiledFinding : IOutlined
{
    internal CompiledFinding(CompiledFindingKind kind, string message, Rule[] because) =>
        (Kind, Message, Because) = (kind, message, because);

    /// <summary>What it is about.</summary>
    public CompiledFindingKind Kind { get; }

    /// <summary>It in words.</summary>
    public string Message { get; }

    /// <summary>The rules that contradict each other, that rule the value out, or that the redundant rule follows from.</summary>
    public IReadOnlyList<Rule> Because { get; }

    /// <summary>The choice of the dead value; null for the other kinds.</summary>
    public Choice<Solution>? Choice { get; internal init; }

    /// <summary>The redundant rule; null for the other kinds.</summary>
    public Rule? Rule { get; internal init; }

    /// <summary>The message.</summary>
    public override string ToString() => Message;

    object IOutlined.Outline() =>
        Members.Of(
            (nameof(Kind), Kind.ToString()),
            (nameof(Message), Message),
            (nameof(Because), Because.Select(rule => rule.Name)),
            (nameof(Choice), Choice),
            (nameof(Rule), Rule?.Name)
        );
}
