namespace Compiled;

/// <summary>
/// Makes a variable of a property that would be left alone: a string or a number with <c>AllowedValues</c>, a list or
/// an array with <c>Length</c> or <c>MaxLength</c>, or a property whose accessors have code. Such a property has to
/// keep the value that it is given.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class InModelAttribute : Attribute;
