namespace Compiled;

/// <summary>
/// Marks an <c>int</c>, <c>long</c>, <c>decimal</c> or <c>double</c> property or parameterless method, a sum of
/// terms, that can be minimized or maximized.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Method)]
public sealed class ObjectiveAttribute : Attribute;
