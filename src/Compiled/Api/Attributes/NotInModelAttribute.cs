namespace Compiled;

/// <summary>
/// Keeps a property that would otherwise be a variable out of the model.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class NotInModelAttribute : Attribute;
