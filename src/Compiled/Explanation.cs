using System.Text;

namespace Compiled;

/// <summary>
/// The user's own choices and the named rules that together conflict, or that force or exclude a value. It is
/// minimal: leave out any one of them, and it no longer follows.
/// </summary>
public abstract class Explanation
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

    /// <summary>The rules involved, in the order of declaration.</summary>
    public IReadOnlyList<Rule> Rules { get; }

    /// <summary>The explanation in words: a first line, then one for each choice and rule.</summary>
    public override string ToString()
    {
        int reasons = Choices.Count + Rules.Count;
        var text = new StringBuilder(_conclusion is null
            ? reasons == 1 ? "This cannot hold:" : "These cannot hold together:"
            : _conclusion + (reasons == 0 ? ", whatever is chosen." : ", because of:"));
        foreach (Choice choice in Choices)
        {
            text.Append("\n  choice ").Append(choice);
        }

        foreach (Rule rule in Rules)
        {
            text.Append("\n  rule ").Append(rule);
        }

        return text.ToString();
    }
}

/// <summary>An explanation in the model <typeparamref name="T"/>.</summary>
public sealed class Explanation<T> : Explanation
{
    internal Explanation(Choice<T>[] choices, Rule[] rules, string? conclusion)
        : base(choices, rules, conclusion) => Choices = choices;

    /// <summary>The choices involved, in the order in which they were made.</summary>
    public new IReadOnlyList<Choice<T>> Choices { get; }
}
