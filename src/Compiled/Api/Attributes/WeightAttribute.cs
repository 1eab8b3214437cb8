namespace Compiled;

/// <summary>
/// Weighs solutions. On a <c>bool</c> variable, true weighs the value and false weighs one minus it. On an enum
/// member, each variable with that value weighs it. A solution's weight is the product, and zero forbids it.
/// </summary>
/// <param name="weight">From 0 to 1 on a <c>bool</c>; any finite number from 0 up on an enum member.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter | AttributeTargets.Field)]
public sealed class WeightAttribute(double weight) : Attribute
{
    /// <summary>The weight.</summary>
    public double Weight { get; } = weight;
}
