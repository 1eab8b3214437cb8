namespace Compiled;

/// <summary>Thrown when a query needs a solution and the choices leave none. The message says why.</summary>
public sealed class NoSolutionException : InvalidOperationException
{
    internal NoSolutionException(Explanation explanation)
        : base("There is no solution. " + explanation) => Explanation = explanation;

    /// <summary>A minimal set of choices and rules that conflict.</summary>
    public Explanation Explanation { get; }
}
