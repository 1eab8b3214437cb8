using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Solving;

namespace Compiled;

// The questions about what does not hold, and why.
public sealed partial class Space<T>
{
    /// <summary>A minimal set of the choices and rules that leave no solution.</summary>
    /// <exception cref="InvalidOperationException">There is a solution.</exception>
    public Explanation<T> Explain(CancellationToken cancellationToken = default) =>
        _model.Explain([], _choices, null, cancellationToken)
        ?? throw new InvalidOperationException(
            "The space has a solution, so there is no conflict to explain. Check IsConsistent first."
        );

    /// <summary>
    /// The minimal sets of choices to give up for there to be a solution, smallest first and one at a time. If there
    /// is a solution already, the only repair is the empty one.
    /// </summary>
    public IEnumerable<IReadOnlyList<Choice<T>>> Repairs(CancellationToken cancellationToken = default) =>
        _model.Repair([], _choices, cancellationToken);

    /// <summary>
    /// For each rule, a configuration that has the space's choices and breaks that rule alone, as a negative test
    /// needs. A rule that cannot be broken alone is left out.
    /// </summary>
    public IEnumerable<(Rule Rule, T Configuration)> Violations(CancellationToken cancellationToken = default)
    {
        (Engine engine, Restriction[] choices) = Resolve(cancellationToken);
        int[] literals = [.. choices.SelectMany(choice => choice.RequiredInTheory)];
        int[][] clauses = [.. choices.SelectMany(choice => choice.ClausesInTheory)];
        foreach (
            (int rule, Solver solver) in engine
                .NewRuleSolver(cancellationToken)
                .BreakEach(literals, clauses, cancellationToken)
        )
        {
            yield return (_model.RuleAt(rule), _model.CreateUnchecked(variable => variable.CodeUnder(solver.Holds)));
        }
    }

    // A minimal reason can take far longer to find than that there is no solution.
    private NoSolutionException NoSolution(CancellationToken cancellation) =>
        _model.Explain([], _choices, null, cancellation, RuleSolver.BriefConflicts) is { } reason
            ? new(reason)
            : new(() => Explain(CancellationToken.None));
}
