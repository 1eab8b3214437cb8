using Compiled.Solving;

namespace Compiled.Plans.Combining;

/// <summary>
/// What a plan with solver parts needs. Only this leads from the queries to the planner and the solver plan's code, so
/// a program whose models all fit neither loads them nor, trimmed, carries them.
/// </summary>
internal interface ISolving
{
    /// <summary>The solver parts under no choice, with a solver of their own.</summary>
    SolverState Start();

    /// <summary>The same for an engine whose plan has the same solver parts.</summary>
    ISolving For(Engine other);

    IMeasures Measure(Restriction[] choices, CancellationToken cancellation);

    /// <summary>A solver for explanations that knows what the solver parts' own do.</summary>
    RuleSolver NewRuleSolver(CancellationToken cancellation);
}
