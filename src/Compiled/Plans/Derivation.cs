using Compiled.Modelling.Encoding;

namespace Compiled.Plans;

/// <summary>
/// What defines a Boolean variable that is added to a model at run time. No plan has it until one is extended.
/// </summary>
internal abstract class Derivation
{
    /// <summary>Text that two derivations in a model share only if they mean the same.</summary>
    public abstract string Key { get; }

    /// <summary>Its formula among those of a model.</summary>
    public abstract int Lower(ModelFormulas formulas);
}
