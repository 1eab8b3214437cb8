namespace Compiled;

/// <summary>
/// Marks a <c>bool</c> variable as uncertain, and independent of the other assumptions. Supports are sets of
/// assumption values.
/// </summary>
/// <param name="probability">The probability that the variable is true, from 0 to 1.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class AssumptionAttribute(double probability) : Attribute
{
    /// <summary>The probability that the variable is true.</summary>
    public double Probability { get; } = probability;
}
