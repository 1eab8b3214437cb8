namespace Compiled.Modelling.Terms;

/// <summary>
/// A formula is past a limit. The message completes "the rule is too complex: ...", and the caller adds the place.
/// </summary>
internal sealed class TooComplexException(string reason) : Exception(reason);
