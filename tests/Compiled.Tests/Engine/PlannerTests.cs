using System.Numerics;
using Compiled.Basics.BitTables;
using Compiled.Compiler;
using Compiled.Compiler.Formats;
using Compiled.Planning;
using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Plans.Graphs;
using Compiled.Plans.JoinTrees;

namespace Compiled.Tests.Engine;

public class PlannerTests
{
    public static TheoryData<string> Names => [nameof(Kinds.Any), nameof(Kinds.Tables), nameof(Kinds.Search)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_query_matches_brute_force_whatever_the_planner_may_use(string name)
    {
        (PlannerSteps kind, bool searches) = (Kinds.Named(name), name == nameof(Kinds.Search));
        int parts = 0;
        Seeded.Check(Seeded.Costly(120), random =>
        {
            new RandomModel(random)
                .Compile(RandomOptions(random, kind), out Planned planned, isHuge: random.OneIn(2))
                .CheckAll(random);
            parts += planned.Components.Count(part => part is GraphPlan == searches);
            Assert.DoesNotContain(planned.Components, part => kind != Kinds.Any && part is GraphPlan != searches);
        });
        Assert.True(parts > 100);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Larger_counts_match_a_plain_search_with_and_without_projection(string name) =>
        Seeded.Check(Seeded.Costly(150), random =>
        {
            RandomCnf cnf = RandomCnf.Make(random, random.Next(8, 25), random.Pick(1.0, 2.0));
            int shown = random.OneIn(2) ? cnf.Variables : random.Next(cnf.Variables);
            string show = shown == cnf.Variables ? "" : $"c p show {string.Join(' ', Enumerable.Range(1, shown))} 0\n";
            Assert.Equal(
                cnf.Count(shown),
                Count(
                    show + cnf.Text,
                    RandomOptions(random, Kinds.Named(name)) with
                    {
                        KeepsVariables = random.OneIn(2),
                    }
                )
            );
        });

    // Hard parts that only sometimes have a solution sit beside easy ones, which is where learnt clauses can spoil the
    // cache.
    [Fact]
    public void Learning_never_changes_a_count() => Seeded.Check(Seeded.Costly(60), random =>
        {
            const int Shared = 5;
            const int Own = 14;
            List<int[]> clauses = [];
            for (int part = 0; part < 4; part++)
            {
                int[] variables = [.. Enumerable.Range(1, Shared), .. Enumerable.Range(Shared + (part * Own) + 1, Own)];
                clauses.AddRange(
                    random.Some(45, 68, () =>
                        random.Shuffled(variables).Take(3).Select(variable => variable * random.Pick(1, -1)).ToArray()
                    )
                );
            }

            string text = Corpus.ToDimacs(Shared + (4 * Own), clauses);
            var plain = new PlannerOptions
            {
                Steps = Kinds.Tables with { Simplify = [], Strengthen = [] },
                Rewrites = new() { MostWithoutGroups = int.MaxValue, ChainLengths = [] },
                MostInLeaf = -1,
            };
            Assert.Equal(
                Count(text, plain),
                Count(
                    text,
                    plain with
                    {
                        Steps = plain.Steps with { Thorough = Kinds.Search.Thorough },
                        CacheBytes = random.Pick(0, 1 << 20),
                    }
                )
            );
        });

    [Fact]
    public void A_large_group_and_a_long_clause_need_only_narrow_tables()
    {
        int[] group = [.. Enumerable.Range(1, 100)];
        List<int[]> clauses =
        [
            .. group.SelectMany(first => group.Take(first - 1).Select(second => (int[])[-first, -second])),
            [.. Enumerable.Range(100, 200)],
        ];
        Planned planned = Plan(Corpus.ToDimacs(299, clauses), new PlannerOptions());
        TablePlan part = Assert.IsType<TablePlan>(Assert.Single(planned.Components));
        Assert.InRange(part.Width, 7, 10);
        Assert.Equal((101 * (BigInteger.One << 199)) - 100, new CompiledModel(planned.Plan, []).All.Count());
    }

    [Fact]
    public void A_model_over_its_budget_names_variables_and_rules()
    {
        var random = new Random(1);
        string text = Corpus.ToDimacs(
            150,
            random.Some(300, 300, () => random.Some(3, 3, () => random.Next(1, 151) * random.Pick(1, -1)))
        );
        string message = Assert
            .Throws<BudgetExceededException>(() => CompiledModel.Parse(text, "hard.cnf", budget: 1))
            .Message;
        Assert.Matches(
            @"does not fit in 1 MB\. The variables most to blame: x\d+, .* The rules that tie them together: line \d+, ",
            message
        );
    }

    [Fact]
    public void Planning_honours_cancellation() =>
        Assert.ThrowsAny<OperationCanceledException>(() =>
            CompiledModel.Parse("p cnf 2 1\n1 2 0", "a.cnf", cancellationToken: new CancellationToken(canceled: true))
        );

    private static PlannerOptions RandomOptions(Random random, PlannerSteps kind)
    {
        bool usesAll = random.OneIn(3);
        return new()
        {
            Steps = kind with { Simplify = Uses() ? kind.Simplify : [], Strengthen = Uses() ? kind.Strengthen : [] },
            Rewrites = new()
            {
                MostWithoutGroups = Uses() ? Word.Width : int.MaxValue,
                ChainLengths = Uses() ? [8, 4] : [],
            },
            MostInLeaf = Uses() ? Word.Width : -1,
            CacheBytes = random.Pick(0, 200, 1 << 20),
            DefersSums = random.OneIn(2),
            MostChainRows = 0,
        };

        bool Uses() => usesAll || random.OneIn(2);
    }

    private static Planned Plan(string text, PlannerOptions options) =>
        Planner.Run(ModelFile.Read("a.cnf", _ => text, default).Model, options, default);

    private static BigInteger Count(string text, PlannerOptions options) =>
        new Plans.Combining.Engine(Plan(text, options).Plan).Measure([], default).Count(default);
}
