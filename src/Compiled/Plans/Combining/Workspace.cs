using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Plans.Graphs;
using Compiled.Solving;

namespace Compiled.Plans.Combining;

/// <summary>
/// The mutable state that one query at a time works in, so that queries need neither locks nor allocations.
/// </summary>
internal sealed class Workspace(Engine engine)
{
    private readonly ulong[] _facts = Bits.NewSet(engine.Plan.Cells.Facts);
    private readonly IntList _pending = new();
    private Propagator? _propagator;

    private RuleSolver? _ruleSolver;

    public RuleChecker RuleChecker => field ??= new RuleChecker(engine.Model.Theory);

    /// <summary>For each variable, the number of its value.</summary>
    public int[] Codes => field ??= new int[engine.Decoder.Length];

    /// <summary>For samples that are given no generator. The old framework would seed one from the clock.</summary>
    public Random Random => field ??=
#if NET
        new Random();
#else
        new Random(Guid.NewGuid().GetHashCode());
#endif

    /// <summary>The propagator. It is left under the last query's choices, since the next often shares some.</summary>
    public Propagator Propagate(CancellationToken cancellation)
    {
        (_propagator ??= engine.NewPropagator(cancellation)).Cancellation = cancellation;
        return _propagator;
    }

    /// <summary>Gives it back to its engine, for the next query.</summary>
    public void Return()
    {
        _propagator?.Trim();
        engine.Workspaces.Return(this);
    }

    public RuleSolver RuleSolver(CancellationToken cancellation) => _ruleSolver ??= engine.NewRuleSolver(cancellation);

    /// <summary>The codes of a solution under the propagator's choices; null if the solver finds none.</summary>
    public int[]? Solve(CancellationToken cancellation)
    {
        Array.Clear(_facts, 0, _facts.Length);
        return Propagate(cancellation).TrySolve(_facts) ? engine.Decoder.Decode(_facts, Codes) : null;
    }

    /// <summary>The codes of a random solution.</summary>
    public int[] Draw(Measures measures, Random random, bool isWeighted, CancellationToken cancellation)
    {
        Array.Clear(_facts, 0, _facts.Length);
        measures.Draw(random, isWeighted, _facts, _pending, cancellation);
        return engine.Decoder.Decode(_facts, Codes);
    }
}
