using Compiled.Compiler;

namespace Compiled.Tests.Engine;

/// <summary>Configurators of one model share its tables.</summary>
public class SharingTests
{
    [Fact]
    public void Configurators_that_take_turns_each_keep_their_own_choices() => Seeded.Check(30, random =>
        {
            RandomCnf cnf = RandomCnf.Make(random, random.Next(8, 12), 1.2);
            int[] solutions = [.. cnf.Solutions()];
            CompiledModel model = CompiledModel.Parse(cnf.Text, "a.cnf");
            int[] seeds = random.Some(3, 3, random.Next);
            Parallel.ForEach(solutions.Length == 0 ? [] : seeds, seed => TakeTurns(model, solutions, new Random(seed)));
        });

    [Fact]
    public void Starting_a_configurator_does_not_copy_the_tables()
    {
        Space<Solution> all = CompiledModel.Parse(DenseTests.Grid(12, 12), "grid.cnf").All;
        all.Configure();
        long before = GC.GetAllocatedBytesForCurrentThread();
        all.Configure();
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2000);
    }

    private static void TakeTurns(CompiledModel model, int[] solutions, Random random)
    {
        Configurator<Solution>[] configurators = random.Some(1, 14, () => model.All.Configure());
        for (int step = 0; step < 100; step++)
        {
            Configurator<Solution> configurator = random.Pick(configurators);
            string[] before = Expected(configurator);
            bool isStep = random.OneIn(3)
                ? configurator.Undo()
                : configurator.Choose(random.Pick(model.Vars).IsValue(random.OneIn(2)));
            string[] after = Expected(configurator);
            Assert.Equal(after, model.Vars.Select(variable => string.Concat(configurator.Possible(variable))));
            Assert.Equal(model.Vars.Where((_, at) => before[at] != after[at]), isStep ? configurator.Changed : []);
        }

        string[] Expected(Configurator<Solution> configurator)
        {
            int[] left =
            [
                .. configurator.Choices.Aggregate(solutions.AsEnumerable(), (some, choice) =>
                    some.Where(solution => Has(solution, choice.Variable).Equals(choice.Values[0]))
                ),
            ];
            return
            [
                .. model.Vars.Select(variable =>
                    string.Concat(left.Select(solution => Has(solution, variable)).Distinct().Order())
                ),
            ];
        }

        static bool Has(int solution, Variable variable) => ((solution >> (variable.Index + 1)) & 1) != 0;
    }
}
