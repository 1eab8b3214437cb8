using System.Globalization;
using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Compiler;
using Compiled.Compiler.Formats;
using Compiled.Planning;
using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Plans.JoinTrees;
using Compiled.Tests.Tool;
using Compiled.Tool.Networks;

namespace Compiled.Tests.Engine;

/// <summary>Sums of products on tables as they are: a plan's, and a network's own.</summary>
public class DenseTests
{
    /// <summary>A grid in which no square of four cells is all true.</summary>
    public static string Grid(int width, int height) =>
        Corpus.ToDimacs(
            width * height,
            [
                .. from row in Enumerable.Range(0, height - 1)
                from column in Enumerable.Range(1, width - 1)
                let cell = (row * width) + column
                select (int[])[-cell, -cell - 1, -cell - width, -cell - width - 1],
            ]
        );

    [Fact]
    public void Tables_too_dense_to_unfold_are_counted_as_they_are()
    {
        const int Width = 13;
        ModelFile file = ModelFile.Read("a.cnf", _ => Grid(Width, 20), default);
        var model = new CompiledModel(
            Planner.Run(file.Model, new PlannerOptions { Steps = Kinds.Tables }, default).Plan,
            []
        );
        BigInteger[] counts = [.. Enumerable.Repeat(BigInteger.One, 1 << Width)];
        for (int row = 1; row < 20; row++)
        {
            // For each set of neighbouring pairs, the rows that have no others.
            BigInteger[] within = new BigInteger[1 << (Width - 1)];
            Array.ForEach([.. counts.Index()], last => within[last.Index & (last.Index >> 1)] += last.Item);
            for (int bit = 1; bit < within.Length; bit <<= 1)
            {
                Array.ForEach([.. Enumerable.Range(0, within.Length).Where(set => (set & bit) != 0)], set =>
                    within[set] += within[set ^ bit]
                );
            }

            counts = [.. counts.Select((_, next) => within[~(next & (next >> 1)) & (within.Length - 1)])];
        }

        Assert.Equal(counts.Aggregate(BigInteger.Add), model.All.Count());
        Assert.NotEqual(0, model.Model.Engine.Forms.ForSums(default).TableWords);
        Assert.Empty(model.Model.CheckRules(model.All.Sample(new Random(1))));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_draw_is_uniform_whether_doubles_or_exact_counts_settle_it(double margin)
    {
        Plan plan = CompiledModel.Parse(Grid(2, 3), "a.cnf").Model.Engine.Plan;
        JoinTreePart trees = plan.Parts.OfType<JoinTreePart>().Single();
        var forest = new Forest(plan.Cells, trees.Nodes);
        var rounded = (TreeWalk<Scaled, Weighing>)trees.Measure(plan, []).AddUp<Scaled, Weighing>([], default, default);
        var exact = (TreeWalk<Natural, Counting>)trees.Measure(plan, []).AddUp<Natural, Counting>([], default, default);
        var random = new Random(1);
        int[] hits =
        [
            .. Enumerable
                .Range(0, 57_000)
                .Select(_ =>
                {
                    ulong[] facts = Bits.NewSet(plan.Cells.Facts);
                    forest.Draw(rounded, () => exact, random, facts, default, margin);
                    return facts[0];
                })
                .CountBy(facts => facts)
                .Select(entry => entry.Value),
        ];
        Assert.Equal(57, hits.Length);
        Assert.All(hits, count => Assert.InRange(count, 870, 1130));
    }

    [Fact]
    public void Noisy_or_findings_weigh_the_same_by_their_opposites()
    {
        int switched = 0;
        Seeded.Check(150, random =>
        {
            // Each variable after the causes is an or of one or two earlier ones, or now and then anything at all.
            int causes = random.Next(1, 5);
            List<int> unused = [];
            List<NetworkFactor> factors = [];
            for (int child = 0; child < causes + 9; child++)
            {
                int[] parents =
                    child < causes
                        ? []
                        :
                        [
                            .. unused
                                .TakeLast(random.Next(1, 3))
                                .Append(random.Next(random.OneIn(4) ? child : causes))
                                .Distinct(),
                        ];
                unused.RemoveAll(parents.Contains);
                unused.AddRange(child < causes ? [] : [child]);
                int[] scope = random.Shuffled(parents.Append(child));
                double[] spared = Array.ConvertAll(scope, variable => variable == child
                        ? random.Pick(1, 1, 0.9999998, 0.3)
                    : variable < causes ? random.NextDouble()
                    : 0);
                bool isOdd = random.OneIn(12);
                factors.Add(
                    new(
                        scope,
                        [
                            .. Seeded
                                .Product(scope.Select(_ => (int[])[0, 1]))
                                .Select(row =>
                                {
                                    double off = spared
                                        .Where((_, at) => scope[at] == child || row[at] == 1)
                                        .Aggregate(1.0, (all, next) => all * next);
                                    return Scaled.From(
                                        isOdd ? random.Pick(0, 0.5, 2)
                                        : row[Array.IndexOf(scope, child)] == 0 ? off
                                        : 1 - off
                                    );
                                }),
                        ]
                    )
                );
                unused.RemoveAll(_ => random.OneIn(5));
            }

            int[][] values =
            [
                .. factors.Select(
                    (_, variable) =>
                        factors.Count(factor => factor.Scope.Contains(variable)) == 1 || random.OneIn(20)
                            ? [random.OneIn(6) ? 0 : 1]
                            : (int[])[0, 1]
                ),
            ];
            double expected = Seeded.Product(values).Sum(row => Weigh(factors, row, 2));
            if (new Complements(factors, [.. values.Select(_ => 2)], values).TryAddUp(1 << 28, default) is { } total)
            {
                switched++;
                Assert.Equal(1, total.ToDouble() / expected, 1e-9);
            }
        });
        Assert.InRange(switched, 30 * Seeded.Effort, int.MaxValue);
    }

    [Fact]
    public void A_bounded_search_finds_the_weight_that_elimination_does()
    {
        int found = 0;
        Seeded.Check(12, random =>
        {
            const int Size = 8;
            int[] sizes = [.. Enumerable.Repeat(Size, 7)];
            List<NetworkFactor> factors =
            [
                .. Seeded
                    .Subsets([.. Enumerable.Range(0, sizes.Length)])
                    .Where(scope => scope.Length == 2)
                    .Select(scope => new NetworkFactor(
                        scope,
                        random.Some(Size * Size, Size * Size, () =>
                            Scaled.From(random.OneIn(12) ? 0 : random.NextDouble())
                        )
                    )),
            ];
            DenseNetwork network = DenseNetwork.TryMake(
                factors,
                sizes,
                [.. sizes.Select(_ => Enumerable.Range(0, Size).ToArray())],
                default
            )!;
            if (BoundedSearch.TryRun(network, default) is { } best)
            {
                found++;
                Assert.Equal(
                    1,
                    Weigh(factors, best, Size)
                        / DenseInference.TryRun(network, Question.Heaviest, 1 << 28, default)!.Total.ToDouble(),
                    1e-9
                );
            }
        });
        Assert.InRange(found, 6, int.MaxValue);
    }

    [Fact]
    public void The_tool_infers_on_a_networks_own_tables_as_brute_force_does() => Seeded.Check(80, random =>
        {
            int[] sizes = random.Some(1, 7, () => random.Pick(1, 2, 2, 3, 5, 9));
            string[] weights = ["0", "1", "0.3", "7.5", "2e-5", "0.25", "3", "0.9", random.OneIn(4) ? "1e-200" : "4"];
            (int[] Scope, string[] Entries)[] factors = random.Some(0, 10, () =>
                (int[])[.. random.Shuffled(Enumerable.Range(0, sizes.Length)).Take(random.Next(4))] is var scope
                && scope.Aggregate(1, (rows, at) => rows * sizes[at]) is int count
                    ? (scope, random.Some(count, count, () => random.Pick(weights)))
                    : default
            );
            (int observed, int value, bool holds) = (random.Next(sizes.Length), 0, random.OneIn(2));
            using var scratch = new Scratch();
            string file = scratch.Write(
                "a.uai",
                $"MARKOV {sizes.Length} {string.Join(' ', sizes)} {factors.Length} "
                    + $"{string.Concat(factors.Select(factor => $"{factor.Scope.Length} {string.Join(' ', factor.Scope)} "))}"
                    + string.Concat(
                        factors.Select(factor => $"{factor.Entries.Length} {string.Join(' ', factor.Entries)} ")
                    )
            );
            (int[] Row, double Log)[] rows =
            [
                .. Seeded
                    .Product(sizes.Select(size => Enumerable.Range(0, size)))
                    .Where(row => row[observed] == value == holds)
                    .Select(row => (row, LogOf(row))),
            ];
            double most = rows.Select(row => row.Log).DefaultIfEmpty(double.NegativeInfinity).Max();
            if (double.IsNegativeInfinity(most))
            {
                Assert.Equal(("-inf", 1), (Infer("PR").LastWord, Infer("MPE").ExitCode));
                return;
            }

            double total = rows.Sum(row => Math.Pow(10, row.Log - most));
            Assert.Equal(most + Math.Log10(total), Numbers("PR")[0], 1e-9);
            int[] best = [.. Numbers("MPE").Skip(1).Select(number => (int)number)];
            Assert.Equal(most, rows.Single(row => row.Row.SequenceEqual(best)).Log, 1e-9);
            Assert.Equal(
                sizes.SelectMany(
                    (size, at) =>
                        Enumerable
                            .Range(0, size)
                            .Select(code =>
                                rows.Where(row => row.Row[at] == code).Sum(row => Math.Pow(10, row.Log - most)) / total
                            )
                            .Prepend(size)
                ),
                Numbers("MAR").Skip(1),
                (expected, actual) => Math.Abs(expected - actual) < 1e-9
            );

            double LogOf(int[] row) =>
                factors.Sum(factor =>
                    Math.Log10(
                        Parse(factor.Entries[factor.Scope.Aggregate(0, (outer, at) => (outer * sizes[at]) + row[at])])
                    )
                );
            ToolRun Infer(string task) =>
                ToolRun.Of("infer", file, "--task", task, "--assume", $"{(holds ? "" : "!")}x{observed}={value}");
            double[] Numbers(string task) => Array.ConvertAll(Infer(task).Lines[1].Split(' '), Parse);
            static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        });

    private static double Weigh(List<NetworkFactor> factors, int[] row, int size) =>
        factors.Aggregate(1.0, (all, factor) =>
            all * factor.Entries[factor.Scope.Aggregate(0, (outer, at) => (outer * size) + row[at])].ToDouble()
        );
}
