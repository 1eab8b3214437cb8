using Compiled.Basics;

namespace Compiled.Plans.Combining;

/// <summary>An engine whose plan has all the variables of some choices, and the choices as that plan sees them.</summary>
internal sealed class Setting(Engine engine, Restriction[] choices)
{
    private Measures? _measures;

    public Engine Engine => engine;

    public Restriction[] Choices => choices;

    public Measures Measure(CancellationToken cancellation) =>
        _measures ?? Once.Publish(ref _measures, engine.Measure(choices, cancellation));

    /// <summary>The share of the total weight that the solutions with a choice have.</summary>
    public double ProbabilityOf(Restriction choice, CancellationToken cancellation) =>
        choice is { Part: < 0, Range: not null }
            ? Measure(cancellation).ShareOf(engine.Measure(Arrays.Append(choices, choice), cancellation), cancellation)
            : Measure(cancellation).ProbabilityOf(choice, cancellation);
}
