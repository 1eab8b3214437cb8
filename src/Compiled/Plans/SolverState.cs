namespace Compiled.Plans;

/// <summary>
/// A plan's solver parts under some choices. Making one costs nothing: the solver works only when it is asked, and
/// what it finds is kept. Literals are the plan's. The states that come from one start are for one thread at a time.
/// </summary>
internal abstract class SolverState
{
    /// <summary>The state with one more choice, on a variable of a solver part.</summary>
    public abstract SolverState With(Restriction choice);

    public abstract bool HasSolution(CancellationToken cancellation);

    /// <summary>Whether some solution has a literal, if there is a solution.</summary>
    public abstract bool Admits(int literal, CancellationToken cancellation);

    /// <summary>The same without a search, so that only a no is certain.</summary>
    public abstract bool MayAdmit(int literal, CancellationToken cancellation);

    /// <summary>
    /// Adds the facts of a solution to a set, if there is one. The same choices give the same solution.
    /// </summary>
    public abstract bool TrySolve(ulong[] facts, CancellationToken cancellation);

    /// <summary>The visible variables, other than wide ones, whose possible values differ in another state.</summary>
    public abstract IEnumerable<int> ListDiffering(SolverState other, CancellationToken cancellation);
}
