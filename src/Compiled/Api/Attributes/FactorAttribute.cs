namespace Compiled;

/// <summary>
/// Marks a <c>double</c> property or parameterless method, written like a rule, whose value multiplies each
/// solution's weight. Zero forbids the solution.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Method)]
public sealed class FactorAttribute : Attribute;
