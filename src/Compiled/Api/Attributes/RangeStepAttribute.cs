namespace Compiled;

/// <summary>
/// Gives a <c>decimal</c> or an integer with a <c>[Range]</c> the values minimum, minimum plus the step, and so on. It
/// is what makes a <c>decimal</c> a variable.
/// </summary>
/// <param name="step">A number above zero. It counts as it is written, so 0.1 is exactly a tenth.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class RangeStepAttribute(double step) : Attribute
{
    /// <summary>The distance between one value and the next.</summary>
    public double Step { get; } = step;
}
