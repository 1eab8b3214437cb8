namespace Compiled;

/// <summary>
/// Marks a <c>bool</c> property or parameterless method that holds in every solution.
/// </summary>
/// <param name="message">What to tell a user about the rule in an explanation.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Method)]
public sealed class RuleAttribute(string? message = null) : Attribute
{
    /// <summary>What to tell a user about the rule in an explanation.</summary>
    public string? Message { get; } = message;

    /// <summary>
    /// A class of resources. With one, <see cref="Message"/> is the name of its static property that has the text,
    /// which is read each time that the message is.
    /// </summary>
    public Type? ResourceType { get; set; }
}
