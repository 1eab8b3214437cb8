namespace Compiled.Simplifying;

/// <summary>
/// The simplifications that take a solver, and so are spent only on what tables cannot hold as it is.
/// </summary>
internal static class Strengthening
{
    private const long Effort = 20_000_000;

    /// <summary>Takes a normalized problem, and leaves one with no groups.</summary>
    public static void Run(Problem problem, CancellationToken cancellation)
    {
        problem.Cnf.Groups.ForEach(problem.SpellOut);
        problem.Cnf.Groups.Clear();
        Then(() => { });
        Then(() => TransitiveReduction.Run(problem, Effort));
        Then(() => Vivifier.Run(problem, Effort, cancellation));
        Then(() => Backbone.Run(problem, Effort, cancellation));
        Then(() => Vivifier.Run(problem, Effort, cancellation));
        Then(() => TransitiveReduction.Run(problem, Effort));
        Then(() => Forgetting.Run(problem, Effort / 4, cancellation));

        void Then(Action step)
        {
            if (!problem.IsContradictory)
            {
                step();
                Normalizer.Run(problem, cancellation);
            }
        }
    }
}
