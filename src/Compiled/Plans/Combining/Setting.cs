using Compiled.Basics;

namespace Compiled.Plans.Combining;

/// <summary>
/// An engine whose plan has all the variables of some choices, and the choices as that plan sees them.
/// </summary>
internal sealed class Setting(Engine engine, Restriction[] choices)
{
    private IMeasures? _measures;

    public Engine Engine => engine;

    public Restriction[] Choices => choices;

    public IMeasures Measure(CancellationToken cancellation) =>
        _measures ?? Once.Publish(ref _measures, engine.Measure(choices, cancellation));
}
