namespace Compiled.Modelling.Terms;

/// <summary>A function of a wide sum that never turns back, with each of C#'s roundings in its place.</summary>
internal sealed record Curve(Sum Source, Func<object?, object?> Function, bool IsRising);

/// <summary>A number that is known only as a curve.</summary>
internal sealed class Rounded(Curve curve) : Term
{
    public Curve Curve { get; } = curve;
}
