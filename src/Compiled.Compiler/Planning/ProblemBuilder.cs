using Compiled.Clauses;
using Compiled.Compiler.Deletion;
using Compiled.Compiler.Parts;
using Compiled.Compiler.Simplification;
using Compiled.Models;

namespace Compiled.Compiler.Planning;

/// <summary>
/// Makes the planner's problem of a model: all its rules as clauses, with each sum chained in an order that follows the
/// rest.
/// </summary>
internal static class ProblemBuilder
{
    private const int LongestScope = 8;
    private const long MostWork = 50_000_000;

    /// <param name="model">The model.</param>
    /// <param name="options">The settings.</param>
    /// <param name="cancellation">Ends the work early.</param>
    /// <param name="origins">For each variable, the theory's variable that it is or that it helps to define.</param>
    public static Problem Build(
        ModelDefinition model,
        PlannerOptions options,
        CancellationToken cancellation,
        out List<int> origins
    )
    {
        Theory theory = model.Theory;
        var problem = new Problem(
            new Cnf(theory.Variables, cancellation) { Clauses = [.. theory.Clauses], Groups = [.. theory.Groups] },
            [.. new Role[theory.Variables]]
        );
        theory.Hidden.ForEach(variable => problem.Roles[variable] = Role.Hidden);
        IEnumerable<int> kept = model
            .Weights.Select(weight => weight.Literal)
            .Concat(model.Objectives.SelectMany(objective => objective.Literals))
            .Concat(options.KeepsVariables ? model.Variables.SelectMany(variable => variable.Literals) : []);
        foreach (int literal in kept)
        {
            problem.Roles[Literal.Variable(literal)] |= Role.Kept;
        }

        origins = [.. Enumerable.Range(0, theory.Variables)];
        int[] rank = theory.Sums.Exists(sum => sum.Terms.Length > 3) ? Rank(theory, cancellation) : [.. origins];
        long mostSteps = options.BudgetBytes / 32;
        foreach (BoundedSum sum in theory.Sums)
        {
            Term[] terms =
            [
                .. sum.Terms.OrderBy(term => term.Literals.Max(literal => rank[Literal.Variable(literal)])),
            ];
            int before = problem.Cnf.Clauses.Count;
            if (!SumChain.TryAdd(sum with { Terms = terms }, problem.Cnf, mostSteps))
            {
                IEnumerable<int> variables = terms
                    .SelectMany(term => term.Literals)
                    .Append(sum.Output)
                    .Select(Literal.Variable);
                throw Blame.Describe(
                    model,
                    variables,
                    options,
                    $"A sum of {terms.Length} terms has too many different partial sums (rounder amounts have fewer)"
                );
            }

            mostSteps -= problem.Cnf.Clauses.Count - before;
            problem.AdoptHelpers(problem.RoleOfHelperOver([sum.Output]));
            origins.AddRange(Enumerable.Repeat(Literal.Variable(sum.Output), problem.Cnf.Variables - origins.Count));
        }

        return problem;
    }

    // Long clauses and groups count as paths here: only the neighbourhood matters.
    private static int[] Rank(Theory theory, CancellationToken cancellation)
    {
        List<int[]> scopes =
        [
            .. theory
                .Clauses.Concat(theory.Groups)
                .Select(ClauseTables.ScopeOf)
                .SelectMany(scope =>
                    scope.Length <= LongestScope
                        ? [scope]
                        : scope.Skip(1).Select((variable, i) => new[] { scope[i], variable })
                ),
        ];
        Elimination? order = Elimination.Find(
            [.. Enumerable.Repeat(1, theory.Variables)],
            scopes,
            null,
            0,
            double.MaxValue,
            MostWork,
            cancellation
        );
        if (order is null)
        {
            return [.. Enumerable.Range(0, theory.Variables)];
        }

        // Separate trees stay in the order of declaration, which tends to follow the model too.
        int[] places = order.FindPostorder();
        int[] parents = order.FindParents();
        int[] roots = new int[theory.Variables];
        for (int position = roots.Length - 1; position >= 0; position--)
        {
            int variable = order.Order[position];
            roots[variable] = parents[variable] < 0 ? variable : roots[parents[variable]];
        }

        int[] sorted =
        [
            .. Enumerable
                .Range(0, roots.Length)
                .OrderBy(variable => roots[variable])
                .ThenBy(variable => places[variable]),
        ];
        for (int place = 0; place < sorted.Length; place++)
        {
            places[sorted[place]] = place;
        }

        return places;
    }
}
