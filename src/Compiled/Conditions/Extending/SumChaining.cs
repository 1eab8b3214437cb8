using Compiled.Basics;
using Compiled.Compiler;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.Sums;

namespace Compiled.Conditions.Extending;

/// <summary>
/// Moves the parts of a plan's graph that a new sum reads onto a chain, which ends in a choice among its bands.
/// </summary>
internal static class SumChaining
{
    /// <summary>The plan with one more sum, that sum's part, and what that sum always has beside its chain's amounts.</summary>
    /// <param name="plan">A plan with no tables, whose last cell is for the bands.</param>
    /// <param name="sum">The sum.</param>
    /// <param name="read">The theory's literals that have to be on the chain.</param>
    /// <param name="cancellation">Ends the work early.</param>
    /// <exception cref="BudgetExceededException">The chain is too large, or a literal is outside the graph.</exception>
    public static (Plan Plan, SumPart? Sum, long Constant) Add(
        Plan plan,
        BandedSum sum,
        int[] read,
        CancellationToken cancellation
    )
    {
        if (Products.FindHome(plan, read.Select(plan.ImageOf)) > 0)
        {
            throw Products.Refusal();
        }

        (Dictionary<int, long> amounts, long constant) = SumPart.AmountsOf(sum, plan.Cells, plan.ImageOf);
        ILookup<bool, int> parts = Split(plan, read);
        var laying = new ChainLaying(
            Cut(plan.Graph, parts[true], cancellation),
            amounts,
            (long)PlannerOptions.DefaultBudget << 20,
            cancellation
        );
        int firstBand = plan.Cells.First[^1];
        var ends = new IntList();
        Array.ForEach([.. Enumerable.Range(firstBand, sum.Bands.Length)], band => ends.AddRange([1, band], 0, 2));
        Graph chain = laying.Builder.Build(laying.Lay([], laying.Builder.Pop(ends, 0)));
        var part = new SumPart(chain, SumPart.List(amounts), firstBand, SumPart.BandsOf(sum, constant));
        return laying.Fits
            ? (
                plan.With([
                    plan.Parts[0].With(Cut(plan.Graph, parts[false], cancellation)),
                    .. plan.Parts.Skip(1).Except(plan.OnDemand),
                    part,
                    .. plan.OnDemand,
                ]),
                part,
                constant
            )
            : throw Products.Refusal();
    }

    // The graph's independent items, by whether they have to be on the chain. A wide variable's bits stay together.
    private static ILookup<bool, int> Split(Plan plan, int[] read)
    {
        Graph graph = plan.Graph;
        List<int> items = [];
        var pending = new Stack<int>([graph.Root]);
        while (pending.Count > 0)
        {
            int item = pending.Pop();
            bool isProduct = item >= graph.Facts && graph.ArcsOf(item).Count() == 1;
            (isProduct ? graph.ArcsOf(item).First().ToList() : []).ForEach(pending.Push);
            items.AddRange(isProduct ? [] : [item]);
        }

        // Independent items share no cell, so each cell takes the number of the one that it is under.
        int[] owners = [.. Enumerable.Repeat(-1, graph.Items)];
        for (int index = 0; index < items.Count; index++)
        {
            owners[items[index]] = index;
        }

        int[] ownerOfCell = [.. Enumerable.Repeat(-1, plan.Cells.Count)];
        for (int item = graph.Root; item > 0; item--)
        {
            if (owners[item] >= 0 && item < graph.Facts)
            {
                ownerOfCell[plan.Cells.CellOf[item]] = owners[item];
            }

            foreach (
                int below in owners[item] >= 0 && item >= graph.Facts ? graph.ArcsOf(item).SelectMany(arc => arc) : []
            )
            {
                owners[below] = owners[item];
            }
        }

        var sets = new DisjointSets(items.Count + 1);
        Join(items.Count, read);
        foreach (int[] bits in plan.Model.Variables.Select(variable => variable.Wide?.Bits).OfType<int[]>())
        {
            Join(OwnersOf(bits).DefaultIfEmpty(items.Count).First(), bits);
        }

        return Enumerable
            .Range(0, items.Count)
            .ToLookup(index => sets.Find(index) == sets.Find(items.Count), index => items[index]);

        IEnumerable<int> OwnersOf(int[] literals) =>
            literals
                .Select(literal => ownerOfCell[plan.Cells.CellOf[Literal.Variable(plan.ImageOf(literal))]])
                .Where(owner => owner >= 0);

        void Join(int member, int[] literals) =>
            OwnersOf(literals).ToList().ForEach(owner => sets.Unite(sets.Find(member), owner));
    }

    // The graph of some of another's items.
    private static Graph Cut(Graph graph, IEnumerable<int> items, CancellationToken cancellation)
    {
        var builder = new GraphBuilder(graph.Facts, cancellation);
        int[] nodes = builder.IncludeAll(graph, fact => fact);
        int[] own = [.. items.Select(item => item < graph.Facts ? item : nodes[item - graph.Facts])];
        return builder.Build(builder.AllOf(own, 0, own.Length));
    }
}
