using System.Numerics;
using Compiled.Basics;
using Compiled.Compiler;
using Compiled.Compiler.Formats;
using Compiled.Modelling.Theories;
using Compiled.Planning;
using Compiled.Plans;
using Compiled.Plans.SolverParts;
using Compiled.Tests.Queries;

namespace Compiled.Tests.Engine;

/// <summary>Solver plans, forced on models that are small enough to check.</summary>
public class SolverPlanTests
{
    private static readonly PlannerOptions Forced = new() { Steps = Kinds.Solver, UsesSolver = true };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_query_matches_brute_force(bool isPuzzle)
    {
        (int parts, int assignments, int outputs) = (0, 0, 0);
        Seeded.Check(100, random =>
        {
            Oracle<Solution> oracle = new RandomModel(random, isPuzzle).Compile(Forced, out Planned planned);

            // Few models have an assignment or an output, so the quick tests ask all of those too.
            int found = SolversOf(planned.Plan).Sum(part => part.Block.Assignments.Length);
            int spare = SolversOf(planned.Plan).Sum(part => part.Under([]).Tools.Outputs(default).Beside([]).Count);
            if (Seeded.IsFull || found + spare > 0 || random.OneIn(4))
            {
                oracle.CheckAll(random);
            }

            Assert.Empty(planned.Components);
            parts += planned.Plan.OnDemand.Length;
            assignments += found;
            outputs += spare;
        });
        Assert.True(parts > 80 && outputs > 3 && (assignments > 5 || !isPuzzle), $"{parts} {outputs} {assignments}");
    }

    // Small models are done with in the first turn of cores, unless the turns are made short.
    [Fact]
    public void Optima_are_the_same_when_cores_limits_and_prices_take_turns() =>
        Seeded.Check(Seeded.Costly(150), random =>
        {
            new RandomModel(random, isPuzzle: random.OneIn(2)).Compile(Forced, out Planned planned);
            foreach (PartQueries part in SolversOf(planned.Plan).Select(solver => solver.Under([])))
            {
                LoadedPart loaded = part.Loaded;
                int[] literals =
                [
                    .. loaded
                        .Visible.SelectMany(variable => variable.Literals)
                        .Where(loaded.Part.Has)
                        .Select(loaded.Part.OwnOf),
                ];
                BigInteger unit = BigInteger.One << random.Pick(0, 0, 30, 70);
                (int Literal, BigInteger Cost)[] costs =
                [
                    .. literals.Select(literal =>
                        (literal ^ random.Next(2), (random.Next(-20, 20) * unit) + random.Next(3))
                    ),
                ];
                var optimizer = new Optimizer(
                    loaded.Rent([], default),
                    loaded.Part.Theory,
                    part.Tools.Groups,
                    costs,
                    loaded.Read,
                    default
                );
                Assert.Equal(
                    Listing.All(part, default).Min(CostOf),
                    CostOf(optimizer.Run(firstWork: random.Pick(0, 10, 200))!)
                );

                BigInteger CostOf(ulong[] solution) =>
                    costs
                        .Where(entry => Bits.Has(solution, entry.Literal))
                        .Aggregate(BigInteger.Zero, (sum, entry) => sum + entry.Cost);
            }
        });

    // A cost can be on a helper or an output, which the part's usual plan leaves out.
    [Fact]
    public void A_sum_of_products_with_any_factors_is_that_of_tables() => Seeded.Check(Seeded.Costly(60), random =>
        {
            ModelDefinition model = new RandomModel(random, isPuzzle: random.OneIn(2)).Definition;
            ModelObjective cost = model.Objectives[0];
            (BigInteger? Least, BigInteger? Reached)[] answers = Array.ConvertAll(
                [Forced, new PlannerOptions()],
                options =>
                {
                    var engine = new Plans.Combining.Engine(Planner.Run(model, options, default).Plan);
                    Factor<BigInteger?>[] costs =
                    [
                        .. cost.Literals.Select(
                            (literal, at) => new Factor<BigInteger?>(engine.Plan.ImageOf(literal), cost.Amounts[at])
                        ),
                    ];
                    PartSums<BigInteger?> sums = engine.Measure([], default).AddUp(costs, default(Cheapest), default);
                    if (sums.Total(default) is not { } least)
                    {
                        return ((BigInteger?)null, (BigInteger?)null);
                    }

                    ulong[] facts = Bits.NewSet(engine.Plan.Cells.Facts);
                    sums.Descend(Picks.Best<BigInteger?, Cheapest>(default), facts, default);
                    return (least, engine.AddUp(cost, facts));
                }
            );
            Assert.Equal([answers[1], answers[1]], [answers[0], (answers[0].Reached, answers[0].Least)]);
        });

    // The same models with tables are the oracle here, since these are too large to list.
    [Fact]
    public void Optima_and_possible_values_match_those_of_tables() => Seeded.Check(Seeded.Costly(40), random =>
        {
            string text = RandomCnf.Make(random, random.Next(20, 30), 1.5).Text;
            double[] weights = random.Some(20, 20, () => random.Pick(0.5, 2, random.NextDouble() + 0.01));
            text =
                string.Concat(
                    weights.Select(
                        (weight, at) =>
                            FormattableString.Invariant($"c p weight {at + 1} {weight} 0\nc p weight -{at + 1} 1 0\n")
                    )
                ) + text;
            (CompiledModel tables, CompiledModel solver) = (CompiledModel.Parse(text, "a.cnf"), Force(text));
            Assert.Equal(tables.Vars.Select(tables.All.Possible), solver.Vars.Select(solver.All.Possible));
            if (tables.All.IsConsistent)
            {
                Assert.True(tables.All.WithValuesOf(solver.All.MostLikely()).IsConsistent);
                Assert.Equal(
                    tables.All.WithValuesOf(tables.All.MostLikely()).Log10Weight(),
                    tables.All.WithValuesOf(solver.All.MostLikely()).Log10Weight(),
                    1e-9
                );
            }
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Draws_without_a_plan_follow_the_weights(bool isPuzzle)
    {
        int tested = 0;
        Seeded.Check(25, random =>
        {
            Oracle<Solution> oracle = new RandomModel(random, isPuzzle).Compile(Forced, out _);
            Choice<Solution>[] choices = random.Some(0, 2, () => oracle.RandomChoice(random));
            List<World> worlds = oracle.Under(choices);
            if (worlds.Count is > 1 and <= 24)
            {
                Func<Solution> draw = DrawWithoutPlan(oracle.All, oracle.Variables[0].Model, choices, random);
                SamplingTests.AssertFits(worlds.ToDictionary(world => world.Key, world => world.Weight), () =>
                    oracle.Describe(draw()).Key
                );
                tested++;
            }
        });
        Assert.True(tested > 2);
    }

    public static TheoryData<string, double> Lopsided =>
        new()
        {
            // Without x1 there is one solution, and with it there are 2^5, or 2^40. A solver takes x1 half the time.
            { Cnf(6, Each(2, 5, other => [1, -other])), 32.0 / 33 },
            { Cnf(41, Each(2, 40, other => [1, -other])), 1 },
            // No single change leads from one side to the other. Each pair has 3 settings with x1, and 1 without.
            {
                Cnf(7, [.. Each(1, 3, pair => [-1, 2 * pair, (2 * pair) + 1]), .. Each(2, 6, other => [1, -other])]),
                27.0 / 28
            },
            // In a chain of implications x1 holds in one solution of 25.
            { Cnf(24, Each(1, 23, at => [-at, at + 1])), 1.0 / 25 },
            // The hidden variables have 2^12 settings with x1 and one without, which must not count.
            { "c p show 1 2 0\n" + Cnf(14, [.. Each(3, 12, hidden => [1, -hidden]), [1, 2]]), 2.0 / 3 },
            // A weight makes up for the lack of solutions.
            { "c p weight 1 1 0\nc p weight -1 1024 0\n" + Cnf(11, Each(2, 10, other => [1, -other])), 0.5 },
        };

    [Theory]
    [MemberData(nameof(Lopsided))]
    public void Draws_without_a_plan_are_not_misled_by_a_lopsided_model(string text, double share)
    {
        const int Samples = 1500;
        CompiledModel model = Force(text);
        Func<Solution> draw = DrawWithoutPlan(model.All, model.Model.Typed, [], new Random(1));
        double seen = (double)Enumerable.Range(0, Samples).Count(_ => draw()["x1"] is true) / Samples;
        Assert.Equal(share, seen, 0.002 + (4 * Math.Sqrt(share * (1 - share) / Samples)));
    }

    [Fact]
    public void A_budget_of_0_takes_what_any_other_refuses()
    {
        var random = new Random(1);
        int[][] clauses = random.Some(300, 300, () =>
            random.Some(3, 3, () => random.Next(1, 151) * random.Pick(1, -1))
        );
        var model = CompiledModel.Parse(Cnf(152, [.. clauses, [151, 152]]), "hard.cnf", budget: 0);
        Solution sample = model.All.Sample(random);
        Assert.All(clauses, clause =>
            Assert.Contains(clause, literal => sample[$"x{Math.Abs(literal)}"].Equals(literal > 0))
        );
        Assert.False(model.All.SamplesExactly);

        // The last two variables keep their tables.
        Assert.Equal(2.0 / 3, model.All.Probability(model.Vars["x151"].IsValue(true)), 1e-12);
        Assert.Throws<ArgumentOutOfRangeException>(() => CompiledModel.Parse("p cnf 1 0", "a.cnf", budget: -1));
    }

    private static int[][] Each(int first, int count, Func<int, int[]> clause) =>
        [.. Enumerable.Range(first, count).Select(clause)];

    private static string Cnf(int variables, int[][] clauses) => Corpus.ToDimacs(variables, clauses);

    private static IEnumerable<SolverPart> SolversOf(Plan plan) => plan.OnDemand.Cast<SolverPart>();

    private static CompiledModel Force(string text) =>
        new(Planner.Run(ModelFile.Read("a.cnf", _ => text, default).Model, Forced, default).Plan, []);

    // A space this small would find a plan and sample exactly.
    private static Func<Solution> DrawWithoutPlan(
        Space<Solution> all,
        TypedModel<Solution> model,
        Choice<Solution>[] choices,
        Random random
    )
    {
        Assert.True(all.With(choices).SamplesExactly);
        Plan plan = model.Engine.Plan;
        Restriction[] restrictions = [.. choices.Select(choice => choice.Restriction)];
        PartQueries[] parts =
        [
            .. SolversOf(plan)
                .Select((solver, part) => solver.Under(Array.FindAll(restrictions, choice => choice.Part == part))),
        ];
        return () =>
        {
            ulong[] facts = Bits.NewSet(plan.Cells.Facts);
            Bits.Add(facts, 0);
            Array.ForEach(parts, part => part.Loaded.Write(part.DrawWithoutPlan(random, default), facts));
            return model.Create(model.Engine, facts);
        };
    }
}
