namespace Compiled;

/// <summary>Thrown when a query needs a solution and the choices leave none. The message says why.</summary>
public sealed class NoSolutionException : InvalidOperationException
{
    private readonly Func<Explanation>? _explain;

    internal NoSolutionException(Explanation explanation)
        : base("There is no solution. " + explanation) => Explanation = explanation;

    internal NoSolutionException(Func<Explanation> explain)
        : base(
            "There is no solution. A minimal reason takes long to find; "
                + "the space's Explain looks for one, and can be cancelled."
        ) => _explain = explain;

    /// <summary>
    /// A minimal set of choices and rules that conflict. If the message has none, it is found when it is read.
    /// </summary>
    public Explanation Explanation => field ??= _explain!();
}
