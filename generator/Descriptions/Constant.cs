namespace Compiled.Generator.Descriptions;

/// <summary>A constant from an attribute or a parameter's default.</summary>
/// <param name="Type">Its type's full name.</param>
/// <param name="Value">
/// A primitive, a string, an array of constants or a <see cref="TypeName"/>; null for the type's default.
/// </param>
internal sealed record Constant(string Type, object? Value);

/// <summary>The value of a <c>typeof</c>.</summary>
internal sealed record TypeName(string Type);

/// <summary>An attribute as it was applied, which is enough to make it again.</summary>
internal sealed record AttributeCall(
    string Type,
    string Name,
    Constant[] Arguments,
    (string Name, Constant Value)[] Settings
);
