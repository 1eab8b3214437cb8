using Compiled.Models;
using Compiled.Propagation;
using Compiled.Support;
using Compiled.Walks;

namespace Compiled.Queries;

/// <summary>
/// The mutable state that one query at a time works in, so that queries need neither locks nor allocations.
/// </summary>
internal sealed class Workspace(Engine engine)
{
    private readonly ulong[] _facts = Bits.NewSet(engine.Plan.Cells.Facts);
    private readonly IntList _pending = new();

    /// <summary>Left under the last query's choices, since the next often shares some.</summary>
    public Propagator Propagator => field ??= engine.NewPropagator();

    public Counter Counter => field ??= new Counter(engine.Graph, engine.Parents, engine.Counts.Values);

    public RuleSolver RuleSolver => field ??= new RuleSolver(engine.Model.Theory);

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

    /// <summary>The codes of a solution under the propagator's choices.</summary>
    public int[] Solve()
    {
        Array.Clear(_facts, 0, _facts.Length);
        Propagator.Solve(_facts);
        return engine.Decoder.Decode(_facts, Codes);
    }

    /// <summary>The codes of a random solution.</summary>
    public int[] Draw(Drawing drawing, Random random)
    {
        Array.Clear(_facts, 0, _facts.Length);
        drawing.Graph.Draw(random, _facts, _pending);
        foreach (Action<Random, ulong[]> drawSum in drawing.Sums)
        {
            drawSum(random, _facts);
        }

        return engine.Decoder.Decode(_facts, Codes);
    }
}
