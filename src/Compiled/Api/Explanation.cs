using Compiled.Basics;

namespace Compiled;

/// <summary>
/// The user's own choices and the named rules that together conflict, or that force or exclude a value. It is
/// minimal: leave out any one of them, and it no longer follows.
/// </summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(CompiledJsonConverter))]
#endif
public abstract class Explanation : IOutlined
{
    private readonly string? _conclusion;

    private protected Explanation(Choice[] choices, Rule[] rules, string? conclusion)
    {
        Choices = choices;
        Rules = rules;
        _conclusion = conclusion;
    }

    /// <summary>The choices involved, in the order in which they were made.</summary>
    public IReadOnlyList<Choice> Choices { get; }

    /// <summary>The rules involved, in the order of their names, or of their lines in a file.</summary>
    public IReadOnlyList<Rule> Rules { get; }

    /// <summary>The explanation in words: a first line, then one for each choice and rule.</summary>
    public override string ToString() => Describe(Choices, Rules, _conclusion);

    object IOutlined.Outline() =>
        Members.Of(
            (nameof(Choices), Choices),
            (
                nameof(Rules),
                Rules.Select(rule =>
                    Members.Of(
                        (nameof(rule.Name), rule.Name),
                        (nameof(rule.Message), rule.Message),
                        (nameof(rule.Line), rule.Line)
                    )
                )
            ),
            ("Text", ToString())
        );

    internal static string Describe(IReadOnlyList<object> choices, IReadOnlyList<object> rules, string? conclusion)
    {
        int reasons = choices.Count + rules.Count;
        string heading = (conclusion, reasons) switch
        {
            (null, 1) => "This cannot hold:",
            (null, _) => "These cannot hold together:",
            (_, 0) => conclusion + ", whatever is chosen.",
            _ => conclusion + ", because of:",
        };
        return string.Join(
            "\n",
            [heading, .. choices.Select(choice => $"  choice {choice}"), .. rules.Select(rule => $"  rule {rule}")]
        );
    }
}

/// <summary>An explanation in the model <typeparamref name="T"/>.</summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(CompiledJsonConverter))]
#endif
public sealed class Explanation<T> : Explanation
{
    internal Explanation(Choice<T>[] choices, Rule[] rules, string? conclusion)
        : base(choices, rules, conclusion) => Choices = choices;

    /// <summary>The choices involved, in the order in which they were made.</summary>
    public new IReadOnlyList<Choice<T>> Choices { get; }
}
