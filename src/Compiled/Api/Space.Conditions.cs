using Compiled.Basics;
using Compiled.Conditions;
using Compiled.Conditions.Saving;

namespace Compiled;

// Choices as text.
public sealed partial class Space<T>
{
    /// <summary>The choices as JSON, by name, for <see cref="Restore"/> in this or any later version.</summary>
    /// <exception cref="InvalidOperationException">The text would be too long to restore.</exception>
    public string Save() => SavedChoices.Write(_model, Choices.Select(choice => choice.Condition));

    /// <summary>
    /// The narrower space with the choices that <see cref="Save"/> wrote. A choice on a value, a variable or an
    /// objective that the model no longer has cannot hold, so <see cref="Explain"/> reports it and every repair gives
    /// it up.
    /// </summary>
    /// <exception cref="FormatException">The text is malformed, too long, or of a later format.</exception>
    public Space<T> Restore(string json) =>
        With(SavedChoices.Read(_model, Check.NotNull(json)).Select(_model.ChoiceOf));

    /// <summary>The choices in words.</summary>
    public override string ToString() => Choice.Describe(Choices);
}
