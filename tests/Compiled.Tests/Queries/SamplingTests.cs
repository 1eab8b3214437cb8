using Cars;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Compiler;
using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Plans.Graphs;
using Compiled.Tests.Engine;

namespace Compiled.Tests.Queries;

public class SamplingTests
{
    [Fact]
    public void Cars_are_sampled_uniformly()
    {
        var random = new Random(1);
        AssertFits(Car.All.Enumerate().ToDictionary(car => car, _ => 1.0), () => Car.Sample(random));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Random_models_are_sampled_by_weight_and_uniformly(bool searches) => Seeded.Check(25, random =>
        {
            Oracle<Solution> oracle = new RandomModel(random).Compile(
                new PlannerOptions { Steps = searches ? Engine.Kinds.Search : Engine.Kinds.Tables },
                out _
            );
            Choice<Solution> choice = oracle.RandomChoice(random);
            Space<Solution> space = oracle.All.With(choice);
            if (oracle.Under([choice]) is { Count: > 1 and < 200 } solutions)
            {
                AssertFits(solutions.ToDictionary(world => world.Key, world => world.Weight), () =>
                    oracle.Describe(space.Sample(random)).Key
                );
                AssertFits(solutions.ToDictionary(world => world.Key, _ => 1.0), () =>
                    oracle.Describe(space.SampleUniformly(random)).Key
                );
            }
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Draws_that_fall_near_a_boundary_are_settled_fairly(bool hasCounts)
    {
        Plans.Combining.Engine engine = Car.Vars.Trim.Engine!;
        Plan plan = engine.Forms.ForSums(default);
        var measures = (GraphMeasures)plan.Parts.Single().Measure(plan, []);
        var sampler = new Sampler(
            plan.Graph,
            measures.Walk<Scaled, Weighing>([], default, default).Values,
            hasCounts ? () => measures.Walk<Natural, Counting>([], default, default).Values : null,
            default,
            margin: 1 << 29
        );
        var random = new Random(1);
        AssertFits(Car.All.Enumerate().ToDictionary(car => car, _ => 1.0), () =>
        {
            ulong[] facts = Bits.NewSet(engine.Plan.Cells.Facts);
            sampler.Draw(random, facts, new IntList());
            return Car.Vars.Trim.Model.Create(engine, facts);
        });
    }

    // Pearson's chi-square, against a bound that a fair sampler passes about once in a million runs.
    internal static void AssertFits<TKey>(Dictionary<TKey, double> weights, Func<TKey> draw)
        where TKey : notnull
    {
        int samples = 150 * weights.Count;
        Dictionary<TKey, int> seen = Enumerable.Range(0, samples).CountBy(_ => draw()).ToDictionary();
        double total = weights.Values.Sum();
        double statistic = weights.Sum(entry =>
            Math.Pow(seen.GetValueOrDefault(entry.Key) - (samples * entry.Value / total), 2)
            / (samples * entry.Value / total)
        );
        Assert.Subset(weights.Keys.ToHashSet(), seen.Keys.ToHashSet());
        Assert.InRange(statistic, 0, weights.Count + (5 * Math.Sqrt(2 * weights.Count)) + 18);
    }
}
