namespace Compiled.Generator.Descriptions;

/// <summary>A type as a model's generated code can reach it.</summary>
/// <param name="Name">Its full name; null if the model cannot name it.</param>
/// <param name="InMetadata">Its name for reflection.</param>
internal sealed record TypeHandle(string? Name, string InMetadata);

/// <summary>A field or a property as a model's generated code can read it.</summary>
/// <param name="Owner">The type that has it.</param>
/// <param name="Name">Its name.</param>
/// <param name="IsProperty">Whether it is a property.</param>
/// <param name="IsAccessible">Whether the model can read it without reflection.</param>
internal sealed record MemberHandle(TypeHandle Owner, string Name, bool IsProperty, bool IsAccessible);

/// <summary>A static field or property whose value the build used.</summary>
/// <param name="Title">What a message calls it.</param>
/// <param name="Member">How to read it.</param>
/// <param name="Fingerprint">The fingerprint of the value that the build used.</param>
internal sealed record StaticValue(string Title, MemberHandle Member, ulong Fingerprint);

/// <summary>A rule's message that is in resources.</summary>
/// <param name="Key">The rule's name without its indices, a space, and the name of the resource.</param>
/// <param name="Member">How to read it.</param>
internal sealed record Resource(string Key, MemberHandle Member);

/// <summary>A type of object in static data, with the members that the build read.</summary>
internal sealed record StaticType(TypeHandle Type, MemberHandle[] Members);
