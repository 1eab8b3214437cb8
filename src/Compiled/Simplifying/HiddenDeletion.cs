using Compiled.Modelling.Theories;
using Compiled.Simplifying.Deletion;

namespace Compiled.Simplifying;

/// <summary>
/// Deletes the hidden variables that the deletion algorithm can with small tables, and records how each gets its value
/// back. Pairwise deletion is allowed here, since hidden variables are not counted. The rest are left to the plan.
/// </summary>
internal static class HiddenDeletion
{
    private const int MostWidth = 10;

    private static readonly DeletionOptions Options = new()
    {
        MaxWidth = MostWidth,
        WholeBucketWidth = 0,
        MaxPairs = 200,
    };

    public static void Run(Problem problem, CancellationToken cancellation)
    {
        Cnf cnf = problem.Cnf;
        bool[] isDeletable =
        [
            .. Enumerable
                .Range(0, cnf.Variables)
                .Select(variable => problem.IsOpen(variable) && problem.Has(variable, Role.Hidden)),
        ];
        if (problem.IsContradictory || Array.IndexOf(isDeletable, true) < 0)
        {
            return;
        }

        foreach (
            int literal in cnf
                .Clauses.Concat(cnf.Groups)
                .Where(literals => literals.Length > MostWidth)
                .SelectMany(literals => literals)
        )
        {
            isDeletable[Literal.Variable(literal)] = false;
        }

        cnf.Groups.FindAll(IsAffected).ForEach(cnf.SpellOut);
        cnf.Groups.RemoveAll(IsAffected);
        var algorithm = new DeletionAlgorithm(isDeletable, ClauseTables.Group(cnf.Clauses.Where(IsAffected)), Options);
        algorithm.Run(cancellation);
        cnf.Clauses.RemoveAll(IsAffected);
        cnf.Clauses.AddRange(TheoryDeletion.Marginal(algorithm));
        foreach (DeletionStep step in algorithm.Steps)
        {
            problem.Roles[step.Variable] |= Role.Deleted;
            if (problem.Has(step.Variable, Role.Kept))
            {
                AddCompletion(problem, step);
            }
        }

        problem.Completions.Reverse();
        Normalizer.Run(problem, cancellation);

        bool IsAffected(int[] literals) => Array.Exists(literals, literal => isDeletable[Literal.Variable(literal)]);
    }

    // What a completion reads has to be kept too. Any of that which is deleted at all is deleted later.
    private static void AddCompletion(Problem problem, DeletionStep step)
    {
        List<int[]> clauses =
        [
            .. step.Tables.SelectMany(table => ClauseTables.ToClauses(table.Condition(step.Variable, false))),
        ];
        foreach (int literal in clauses.SelectMany(clause => clause))
        {
            problem.Roles[Literal.Variable(literal)] |= Role.Kept;
        }

        problem.Completions.Add((step.Variable, clauses));
    }
}
