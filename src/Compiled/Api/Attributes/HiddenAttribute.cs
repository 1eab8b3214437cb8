namespace Compiled;

/// <summary>
/// Marks a variable that gets a consistent value in every solution but tells no two solutions apart. Counts, samples
/// and listings are over the other variables, and it cannot be chosen.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class HiddenAttribute : Attribute;
