namespace Compiled.Plans.Combining;

/// <summary>Adds derived variables to one engine's plan. A program that makes no condition has none.</summary>
internal interface IExtending
{
    /// <summary>An engine that has some derived variables as well.</summary>
    Engine Extend(IEnumerable<Derivation> derivations, CancellationToken cancellation);
}
