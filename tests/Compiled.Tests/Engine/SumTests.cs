using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Plans;
using Compiled.Plans.Sums;

namespace Compiled.Tests.Engine;

/// <summary>The walks over a sum, with so little room that they have to round and to work tables out again.</summary>
public class SumTests
{
    [Fact]
    public void A_walk_that_keeps_few_tables_lists_each_solution_once() => Seeded.Check(40, random =>
        {
            (SumDiagram diagram, Natural[] ones, HashSet<ulong> solutions) = Knapsack(random);
            var walk = new SumWalk<Natural, Counting>(diagram, ones, default, mostKept: random.Next(12));
            Assert.Equal(solutions.Count, walk.Total(default).Value);
            Assert.Equal(
                solutions.Order(),
                Enumerable.Range(0, solutions.Count).Select(index => FactsAt(walk, diagram, index)).Order()
            );
        });

    [Fact]
    public void Samples_through_rounded_amounts_are_uniform() => Seeded.Check(10, random =>
        {
            (SumDiagram diagram, Natural[] ones, HashSet<ulong> solutions) = Knapsack(random);
            var sampler = new SumSampler<Natural, Counting>(
                diagram,
                ones,
                (total, source) => Picks.Numbered(Integers.Below(total.Value, source)),
                default,
                mostEntries: 0
            );
            Queries.SamplingTests.AssertFits(solutions.ToDictionary(solution => solution, _ => 1.0), () =>
            {
                ulong[] facts = [0];
                sampler.Draw(random, facts, default);
                return facts[0];
            });
        });

    private static ulong FactsAt(SumWalk<Natural, Counting> walk, SumDiagram diagram, BigInteger index)
    {
        ulong[] facts = [0];
        Assert.True(SumPaths.TryTake(diagram, walk.Follow(Picks.Numbered(index), default), facts));
        return facts[0];
    }

    // Item i has the facts 2i and 2i + 1, of which the second adds its amount. The fact after them all is the band's.
    private static (SumDiagram Diagram, Natural[] Ones, HashSet<ulong> Solutions) Knapsack(Random random)
    {
        long[] amounts = random.Some(5, 8, () => (long)random.Next(-200, 1000));
        int end = 2 * amounts.Length;
        long reached = amounts.Where(_ => random.OneIn(2)).Sum();
        var band = new Band(random.Pick(-SumPart.Far, reached - 300), reached + random.Next(100));
        var builder = new GraphBuilder(end + 1);
        int root = Enumerable
            .Range(0, amounts.Length)
            .Aggregate(end, (next, item) =>
            {
                var arcs = new IntList();
                arcs.AddRange([2, 2 * item, next, 2, (2 * item) + 1, next], 0, 6);
                return builder.Pop(arcs, 0);
            });
        var part = new SumPart(
            builder.Build(root),
            [.. amounts.Select((amount, item) => ((2 * item) + 1, amount))],
            end,
            [band]
        );
        int[] items = [.. Enumerable.Range(0, amounts.Length)];
        IEnumerable<ulong> solutions = Seeded
            .Subsets(items)
            .Where(taken => taken.Sum(item => amounts[item]) is var total && total >= band.Lower && total <= band.Upper)
            .Select(taken =>
                items.Aggregate(1UL << end, (facts, item) =>
                    facts | (1UL << ((2 * item) + (taken.Contains(item) ? 1 : 0)))
                )
            );
        return (part.Diagram, [.. Enumerable.Repeat(new Natural(1), end + 1)], [.. solutions]);
    }
}
