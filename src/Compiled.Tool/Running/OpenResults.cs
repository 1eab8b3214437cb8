using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Simplifying.Deletion;
using Compiled.Solving;

namespace Compiled.Tool.Running;

/// <summary>
/// Finds the result parameters of a PICT model that a row's inputs leave more than one value. A solution has to give
/// them one, but to print it would say that the test expects it.
/// </summary>
/// <param name="model">The model, with its assumptions.</param>
/// <param name="chosen">Variables that count as inputs even if they are results.</param>
/// <param name="cancellation">Ends the search.</param>
internal sealed class OpenResults(ModelDefinition model, IEnumerable<int> chosen, CancellationToken cancellation)
{
    /// <summary>What is printed in place of the value.</summary>
    public const string Mark = "?";

    private readonly HashSet<int> _results = [.. ResultsOf(model).Except(chosen)];

    private Solver Solver => field ??= Load();

    /// <summary>The indices of a model's result parameters.</summary>
    public static IEnumerable<int> ResultsOf(ModelDefinition model) =>
        model.Hints.Strengths.Where(own => own.Strength == 0).Select(own => own.Variable);

    /// <summary>The indices of the open ones, given the number of each variable's value in a solution.</summary>
    public HashSet<int> In(int[] codes)
    {
        if (_results.Count == 0)
        {
            return [];
        }

        int[] inputs = [.. Enumerable.Range(0, model.Variables.Count).Except(_results).Select(LiteralOf)];
        return [.. _results.Where(result => CanHold([.. inputs, Literal.Not(LiteralOf(result))]))];

        int LiteralOf(int variable) => model.Variables[variable].Literals[codes[variable]];
    }

    private bool CanHold(int[] literals) => Solver.Solve(literals, long.MaxValue, cancellation) == Outcome.Satisfiable;

    private Solver Load()
    {
        Cnf cnf = TheoryDeletion.ToClauses(model.Theory);
        return new Solver(cnf.Variables, cnf.Clauses, cancellation);
    }
}
