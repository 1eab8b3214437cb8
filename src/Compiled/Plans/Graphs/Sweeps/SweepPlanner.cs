using Compiled.Basics;
using Compiled.Compiler;
using Compiled.Modelling.Theories;
using Compiled.Simplifying;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Plans.Graphs.Sweeps;

/// <summary>Tries a component's sweep in several orders, each with more work than the time before.</summary>
/// <param name="component">The component, which has no hidden variable.</param>
/// <param name="rankings">For each order, the rank of each of the whole problem's variables.</param>
internal sealed class SweepPlanner(Component component, Func<int[]>[] rankings)
{
    // A sweep keeps up to four bytes for each step of its work.
    private const long WorkPerMegabyte = 1 << 22;
    private const int LongestClause = 4;
    private const long MostOrderWork = 50_000_000;

    private readonly Dictionary<int, (CellEncoding Encoding, SweepTree? Tree)> _orders = [];

    /// <summary>Sweeps a component that has bits or a large helper, and no hidden variable.</summary>
    public static bool TryPlan(Candidate candidate)
    {
        Role roles = candidate.Component.Roles.Skip(1).Aggregate((all, role) => all | role);
        if ((roles & (Role.Sparse | Role.Hidden)) != Role.Sparse || candidate.Component.Size == 1)
        {
            return false;
        }

        var sweeps = new SweepPlanner(candidate.Component, candidate.Rankings);
        long mostWork = candidate.Options.Budget * WorkPerMegabyte;
        foreach (
            long work in candidate.Options.IsHasty ? [mostWork >> 6] : (long[])[mostWork >> 6, mostWork >> 3, mostWork]
        )
        {
            if (sweeps.TryRun(work, candidate.Allowance.BytesLeft, out GraphPlan? plan))
            {
                return candidate.Allowance.TryTake(
                    plan is null ? null : plan with { Reason = "its tables would be nearly empty" }
                );
            }
        }

        return candidate.Options.NeedsSweeps
            ? throw new BudgetExceededException("No sweep fits the budget.", [])
            : false;
    }

    /// <summary>False if no order fits the work and the room. The part is null if there is no solution.</summary>
    public bool TryRun(long maxWork, long mostBytes, out GraphPlan? part)
    {
        GraphPlan? found = null;

        // An order by least fill comes second. It suits numbers that have little to do with each other.
        bool isDone = DeepStack.Run(() =>
            Enumerable
                .Range(0, rankings.Length + 1)
                .Any(attempt =>
                {
                    if (!_orders.TryGetValue(attempt, out (CellEncoding Encoding, SweepTree? Tree) order))
                    {
                        order = _orders[attempt] =
                            attempt == 1
                                ? OrderByFill(_orders[0].Encoding)
                                : OrderByRank(rankings[Math.Max(0, attempt - 1)]());
                    }

                    return order.Tree is not null
                        && Sweep.TryRun(component, order.Encoding, order.Tree, maxWork, mostBytes, out found);
                })
        );
        part = isDone ? found : null;
        return isDone;
    }

    private (CellEncoding, SweepTree?) OrderByFill(CellEncoding encoding)
    {
        Elimination? found = Elimination.Find(
            encoding.Widths,
            encoding.Scopes,
            null,
            0,
            double.MaxValue,
            MostOrderWork,
            component.Cnf.Cancellation
        );
        return (encoding, found is null ? null : SweepTree.Of(encoding, [.. Enumerable.Reverse(found.Order)]));
    }

    private (CellEncoding, SweepTree?) OrderByRank(int[] ranks)
    {
        var encoding = new CellEncoding(component.ToProblem(), []);
        int[] before = Sort(encoding, ranks);
        int[] positions = new int[before.Length];
        for (int position = 0; position < before.Length; position++)
        {
            positions[before[position]] = position;
        }

        encoding.ChainLongClauses(LongestClause, positions);
        return (encoding, SweepTree.Of(encoding, Sort(encoding, ranks)));
    }

    // A cell that the encoding added has no rank, and follows the cells that define it.
    private int[] Sort(CellEncoding encoding, int[] ranks)
    {
        int[] rankOfCell = [.. encoding.Sizes.Select(_ => -1)];
        for (int variable = 1; variable <= component.Size; variable++)
        {
            int cell = encoding.ImageOf(Literal.Of(variable)).Cell;
            rankOfCell[cell] = Math.Max(rankOfCell[cell], ranks[component.Variables[variable]]);
        }

        bool[] isAdded = Array.ConvertAll(rankOfCell, rank => rank < 0);
        ILookup<int, int[]> definitions = encoding
            .Scopes.Where(scope => isAdded[scope[^1]])
            .ToLookup(scope => scope[^1]);
        foreach (IGrouping<int, int[]> scopes in definitions.OrderBy(scopes => scopes.Key))
        {
            rankOfCell[scopes.Key] = scopes.First().Max(cell => rankOfCell[cell]);
        }

        return [.. Enumerable.Range(0, rankOfCell.Length).OrderBy(cell => rankOfCell[cell])];
    }
}
