using Compiled.Propagation;

namespace Compiled.Queries;

/// <summary>
/// An engine whose plan has all the variables of some choices, and the choices as that plan sees them.
/// </summary>
internal sealed class Setting(Engine engine, Restriction[] choices)
{
    private IMeasures? _measures;

    public Engine Engine => engine;

    public Restriction[] Choices => choices;

    public IMeasures Measure(CancellationToken cancellation) =>
        _measures ?? Support.Once.Publish(ref _measures, engine.Measure(choices, cancellation));
}
