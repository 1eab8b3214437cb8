using System.ComponentModel;

namespace Compiled.Runtime;

/// <summary>For generated code: the <c>Choices</c> of the model <typeparamref name="T"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IChoices<T>
{
    /// <summary>What has been set.</summary>
    ChoiceSheet<T> Sheet { get; }
}
