namespace Compiled;

/// <summary>
/// Gives an array its fixed size, which makes each element a variable.
/// </summary>
/// <param name="lengths">The length of each dimension.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class SizeAttribute(params int[] lengths) : Attribute
{
    /// <summary>The length of each dimension.</summary>
    public IReadOnlyList<int> Lengths { get; } = lengths;
}
