namespace Compiled.Generator.Descriptions;

/// <summary>A static field or property whose value the build used.</summary>
/// <param name="Title">What a message calls it.</param>
/// <param name="Name">Its name.</param>
/// <param name="Fingerprint">The fingerprint of the value that the build used.</param>
internal sealed record StaticValue(string Title, string Name, ulong Fingerprint)
{
    /// <summary>The full name of the type that has it; null if the model cannot name that type.</summary>
    public string? Owner { get; init; }

    /// <summary>That type's name for reflection.</summary>
    public string OwnerInMetadata { get; init; } = "";

    public bool IsProperty { get; init; }

    /// <summary>Whether the model can read it without reflection.</summary>
    public bool IsAccessible { get; init; }
}
