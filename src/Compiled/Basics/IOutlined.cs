namespace Compiled.Basics;

/// <summary>A result that has a small form for a serializer, in place of all that its properties would list.</summary>
internal interface IOutlined
{
    /// <summary>
    /// A plain value, a sequence, <see cref="Members"/> or another result; and so on for what is in those.
    /// </summary>
    object? Outline();
}

/// <summary>The members of an object in an outline.</summary>
/// <param name="Entries">Each name and value.</param>
/// <param name="AreProperties">Whether the names follow a serializer's policy for properties, or are data.</param>
internal sealed record Members(IEnumerable<(string Name, object? Value)> Entries, bool AreProperties)
{
    public static Members Of(params (string Name, object? Value)[] properties) => new(properties, AreProperties: true);
}
