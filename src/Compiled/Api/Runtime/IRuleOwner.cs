using System.ComponentModel;

namespace Compiled.Runtime;

/// <summary>
/// For generated code: each model in a hierarchy implements this, so that an object runs its own rules through any
/// reference.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IRuleOwner
{
    /// <summary>Whether the object is a solution.</summary>
    bool IsValid();

    /// <summary>The rules that the object breaks.</summary>
    IReadOnlyList<Rule> BrokenRules();
}
