using Compiled.Modelling.Theories;

namespace Compiled.Simplifying.Deletion;

/// <summary>Runs the deletion algorithm, with no search behind it, on all of a model's rules.</summary>
internal static class TheoryDeletion
{
    // A longer clause is cut into a chain, so that reading it does not already need a huge table.
    private const int LongestClause = 12;

    /// <summary>The rules as plain clauses, with helpers that the user's variables define.</summary>
    public static Cnf ToClauses(Theory theory)
    {
        theory = theory.SpellOut();
        Cnf cnf = theory.SpellOutBackground();
        cnf.Clauses.AddRange(theory.Clauses.Where((_, index) => theory.RuleOfClause[index] != Theory.Background));
        return cnf;
    }

    /// <summary>
    /// Deletes every variable but the kept ones. If limits stop all the attempts, returns the one that came furthest.
    /// </summary>
    public static DeletionAlgorithm Run(
        Cnf cnf,
        IEnumerable<int> kept,
        DeletionOptions options,
        Action<int>? progress,
        CancellationToken cancellation
    )
    {
        Cnf chained = ChainLongClauses(cnf);
        bool[] isDeletable = [.. Enumerable.Repeat(true, chained.Variables)];
        foreach (int variable in kept)
        {
            isDeletable[variable] = false;
        }

        // Only the best attempt's number is kept, not its tables, so that each attempt has all the memory.
        (int Seed, int Steps) best = (0, -1);
        for (int seed = 0; seed < options.Attempts && options.Attempts > 1; seed++)
        {
            DeletionAlgorithm attempt = Attempt(seed);
            if (attempt.Obstacle is null)
            {
                return attempt;
            }

            best = attempt.Steps.Count > best.Steps ? (seed, attempt.Steps.Count) : best;
        }

        return Attempt(best.Seed);

        DeletionAlgorithm Attempt(int seed)
        {
            var algorithm = new DeletionAlgorithm(
                isDeletable,
                ClauseTables.Group(chained.Clauses),
                options with
                {
                    Seed = options.Seed + seed,
                }
            );
            algorithm.Run(cancellation, progress);
            return algorithm;
        }
    }

    /// <summary>The clauses that are left after a run.</summary>
    public static List<int[]> Marginal(DeletionAlgorithm algorithm) =>
        algorithm.Tables.IsContradictory
            ?
            [
                [],
            ]
            :
            [
                .. algorithm.KeptUnits.Select(literal => new[] { literal }),
                .. algorithm.Tables.All.SelectMany(ClauseTables.ToClauses),
            ];

    private static Cnf ChainLongClauses(Cnf cnf)
    {
        var chained = new Cnf(cnf.Variables);
        foreach (int[] clause in cnf.Clauses)
        {
            int start = 0;
            int[] carried = [];
            for (; clause.Length - start > LongestClause; start += LongestClause / 2)
            {
                carried = [chained.DefineOr([.. carried, .. clause.Skip(start).Take(LongestClause / 2)])];
            }

            chained.Clauses.Add(start == 0 ? clause : [.. carried, .. clause.Skip(start)]);
        }

        return chained;
    }
}
