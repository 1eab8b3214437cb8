using Compiled.Plans;

namespace Compiled.Generator.Descriptions;

/// <summary>
/// Where one way to encode a model gives way to another. None changes an answer; tests move each to show that.
/// </summary>
internal sealed record Encodings
{
    /// <summary>A number with more values is held as bits.</summary>
    public int MostListed { get; init; } = 256;

    /// <summary>The same in a model with hidden variables, whose plan cannot take related bits side by side.</summary>
    public int MostListedWithHidden { get; init; } = 4096;

    /// <summary>How many values of a loop's counter are told apart at first.</summary>
    public int MostCounted { get; init; } = 12;

    /// <inheritdoc cref="PlannerOptions.Steps"/>
    public PlannerSteps? Steps { get; init; }

    /// <inheritdoc cref="PlannerOptions.MostChainRows"/>
    public double MostChainRows { get; init; } = PlannerOptions.DefaultChainRows;
}
