namespace Compiled.Plans;

/// <summary>What multiplies the value of each solution that has one of the plan's literals.</summary>
internal readonly record struct Factor<T>(int Literal, T Value);

/// <summary>A part's solutions added up in some semiring.</summary>
internal abstract class PartSums<T>
{
    public abstract T Total(CancellationToken cancellation);

    /// <summary>
    /// Adds to a set the facts of the solution that some picks lead to. Each is given the sum over each option's solutions.
    /// </summary>
    public abstract void Descend(Func<T[], int> pick, ulong[] facts, CancellationToken cancellation);

    /// <summary>For each of its facts, the sum over the solutions that have it; null unless one pass gives those.</summary>
    public virtual T[]? ByFact(CancellationToken cancellation) => null;
}
