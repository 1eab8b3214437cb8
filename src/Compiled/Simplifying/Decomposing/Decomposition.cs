using Compiled.Basics.BitTables;
using Compiled.Plans;

namespace Compiled.Simplifying.Decomposing;

/// <summary>
/// The cheapest way that was found to take a component apart: how to encode it in cells, and in which order to delete
/// them. It is the shape of a table plan, and the guide of a search.
/// </summary>
internal sealed record Decomposition(CellEncoding Encoding, Elimination Elimination, string Rewrites)
{
    private const long MostWork = 200_000_000;

    // An order this wide is hardly worth beating, so the attempt without groups gets only this much after it.
    private const int HopelessWidth = 128;
    private const long HopelessWork = 20_000_000;

    // With more long clauses than this allows, the chains would cross more than the clauses do.
    private const long MostLinksPerVariable = 4;

    // About a word for each variable.
    private bool IsCheap => Elimination.Cost <= 64.0 * Encoding.Problem.Cnf.Variables;

    /// <summary>
    /// Tries the rewrites, and keeps one only if it lowers the cost. Null if nothing costs under
    /// <paramref name="maxCost"/>.
    /// </summary>
    public static Decomposition? Find(
        Component component,
        RewriteLimits limits,
        double maxCost,
        CancellationToken cancellation
    )
    {
        List<int[]> recovered = component.Size > limits.MostWithoutGroups ? GroupRecovery.Find(component.Cnf) : [];
        Decomposition? best = null;
        if (recovered.Count > 0)
        {
            TryEncodings(recovered, ["groups as cells"]);
        }

        // Without its cell, a group is a table as wide as itself.
        if (best is null || (!best.IsCheap && recovered.Max(group => group.Length) <= best.Elimination.Width))
        {
            TryEncodings([], []);
        }

        return best;

        void TryEncodings(List<int[]> groups, string[] rewrites)
        {
            var encoding = new CellEncoding(component.ToProblem(), groups);
            best = Order(
                encoding,
                string.Join(", ", rewrites),
                0,
                best?.Elimination.Cost ?? maxCost,
                groups.Count == 0 && best?.Elimination.Width > HopelessWidth ? HopelessWork : MostWork
            ) ?? best;
            foreach (int length in limits.ChainLengths)
            {
                cancellation.ThrowIfCancellationRequested();
                if (best?.IsCheap != true && Chain(component, groups, encoding, length, maxCost) is { } chained)
                {
                    best = Order(
                        chained,
                        string.Join(", ", [.. rewrites, "long clauses chained"]),
                        0,
                        best?.Elimination.Cost ?? maxCost
                    ) ?? best;
                }
            }
        }
    }

    /// <summary>
    /// Tries more orders, for as long as the cost is high enough to repay that, and within some work.
    /// </summary>
    public Decomposition Improve(long maxWork, CancellationToken cancellation)
    {
        Decomposition best = this;
        for (int attempt = 1; attempt * Elimination.Work < Math.Min(maxWork, best.Elimination.Cost / 16); attempt++)
        {
            cancellation.ThrowIfCancellationRequested();
            best = Order(Encoding, Rewrites, attempt, best.Elimination.Cost) ?? best;
        }

        return best;
    }

    private static Decomposition? Order(
        CellEncoding encoding,
        string rewrites,
        int attempt,
        double costToBeat,
        long maxWork = MostWork
    )
    {
        bool[]? isEarly = encoding.IsHidden.Contains(true) ? [.. encoding.IsHidden] : null;
        CancellationToken cancellation = encoding.Problem.Cnf.Cancellation;
        Elimination? order = Elimination.Find(
            encoding.Widths,
            encoding.Scopes,
            isEarly,
            attempt,
            costToBeat,
            maxWork,
            cancellation
        );
        return order?.Cost < costToBeat ? new Decomposition(encoding, order, rewrites) : null;
    }

    private static CellEncoding? Chain(
        Component component,
        List<int[]> groups,
        CellEncoding plain,
        int longest,
        double maxCost
    )
    {
        List<int[]> rest = plain.Scopes.FindAll(scope => scope.Length <= longest);
        long links = plain.Scopes.Sum(scope => scope.Length > longest ? (long)scope.Length : 0);
        if (links == 0 || links > MostLinksPerVariable * component.Size)
        {
            return null;
        }

        Elimination? order = Elimination.Find(
            plain.Widths,
            rest,
            null,
            0,
            maxCost,
            MostWork,
            component.Cnf.Cancellation
        );
        if (order is null)
        {
            return null;
        }

        var chained = new CellEncoding(component.ToProblem(), groups);
        chained.ChainLongClauses(longest, order.FindPostorder());
        return chained;
    }
}
