namespace Compiled.Modelling.Terms;

/// <summary>
/// One of some numbers that have too many values to list, or null. Its guards are like those of cases.
/// </summary>
internal sealed class Branches(Element[] items) : Term
{
    /// <summary>None is branches itself, and none is null in only some of its cases.</summary>
    public Element[] Items { get; } = items;
}
