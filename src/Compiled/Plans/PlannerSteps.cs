using Compiled.Simplifying;

namespace Compiled.Plans;

/// <summary>Tries one kind of plan on a component. True if that settles it, with a plan or as a contradiction.</summary>
internal delegate bool Attempt(Candidate candidate);

/// <summary>What the planner does, in order. Which steps it takes changes no answer.</summary>
/// <param name="Simplify">Cheap ways to make the whole problem smaller.</param>
/// <param name="Quick">The kinds of plan to try first on each component.</param>
/// <param name="Strengthen">Costly ways to simplify what is left, which often break it up.</param>
/// <param name="Thorough">The kinds of plan to try on each piece of that.</param>
internal sealed record PlannerSteps(
    Action<Problem, CancellationToken>[] Simplify,
    Attempt[] Quick,
    Action<Problem, CancellationToken>[] Strengthen,
    Attempt[] Thorough
);
