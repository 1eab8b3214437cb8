using Compiled.Modelling.Theories;
using Compiled.Simplifying.Deletion;
using Compiled.Solving;

namespace Compiled.Tests.Engine;

public class DeletionTests
{
    public static TheoryData<string, int, int, bool> Settings
    {
        get
        {
            TheoryData<string, int, int, bool> settings = [];
            foreach (
                int[] row in Seeded.Product<int>([
                    [0, 1, 2, 3],
                    [0, 5, 20],
                    [2, 30],
                    [0, 1],
                ])
            )
            {
                settings.Add(((DeletionMethod)row[0]).ToString(), row[1], row[2], row[3] == 1);
            }

            return settings;
        }
    }

    [Theory]
    [MemberData(nameof(Settings))]
    public void The_marginal_and_the_solutions_match_brute_force(string method, int k, int n, bool w) =>
        Seeded.Check(25, random =>
        {
            RandomCnf cnf = RandomCnf.Make(random, random.Next(6, 15), random.Pick(1.0, 2.5));
            var options = new DeletionOptions
            {
                Method = Enum.Parse<DeletionMethod>(method),
                WholeBucketWidth = k,
                GroupingCount = n,
                Splits = w,
                Order = random.Pick(Enum.GetValues<DeletionOrder>()),
                Tightens = random.OneIn(2),
            };
            int[] solutions = [.. cnf.Solutions()];
            int[] kept = [.. Enumerable.Range(1, cnf.Variables).Where(_ => random.OneIn(2))];
            int mask = kept.Sum(variable => 1 << variable);
            var marginal = new RandomCnf(
                cnf.Variables,
                TheoryDeletion
                    .Marginal(Run(cnf, kept, options))
                    .ConvertAll(clause => Array.ConvertAll(clause, Literal.ToDimacs))
            );
            Assert.Subset(kept.ToHashSet(), marginal.Clauses.SelectMany(clause => clause).Select(Math.Abs).ToHashSet());
            Assert.Equal(
                solutions.Select(solution => solution & mask).Distinct().Order(),
                marginal.Solutions().Where(solution => (solution & ~mask) == 0)
            );

            DeletionAlgorithm whole = Run(cnf, [], options);
            Assert.Equal(
                solutions,
                whole.Tables.IsContradictory
                    ? []
                    : new BackwardPass(whole.Steps).Enumerate().Select(values => Pack(values, cnf)).Order()
            );
        });

    [Fact]
    public void The_mean_importance_weight_converges_to_the_count() => Seeded.Check(15, random =>
        {
            const int Samples = 20_000;
            RandomCnf cnf = RandomCnf.Make(random, 10, 0.8);
            if (Run(cnf, [], new DeletionOptions()) is { Tables.IsContradictory: false } algorithm)
            {
                var pass = new BackwardPass(algorithm.Steps);
                (bool[] Values, int Tosses)[] samples = random.Some(Samples, Samples, () => pass.Sample(random));
                Assert.True(Array.TrueForAll(samples, sample => cnf.Allows(Pack(sample.Values, cnf))));
                Assert.InRange(samples.Average(sample => 1 << sample.Tosses) / cnf.Solutions().Count(), 0.95, 1.05);
            }
        });

    [Fact]
    public void The_solver_agrees_with_a_plain_search_and_its_cores_hold() => Seeded.Check(150, random =>
        {
            RandomCnf cnf = RandomCnf.Make(random, random.Next(8, 30), 2.5);
            var solver = new Solver(cnf.Variables + 1, ToCnf(cnf).Clauses);
            for (int round = 0; round < 4; round++)
            {
                int[] assumed = random.Some(0, 4, () => random.Next(1, cnf.Variables + 1) * random.Pick(1, -1));
                bool isSatisfiable =
                    solver.Solve(Array.ConvertAll(assumed, Literal.FromDimacs), long.MaxValue, default)
                    == Outcome.Satisfiable;
                int[] units = isSatisfiable ? assumed : [.. solver.Core.Select(Literal.ToDimacs)];
                RandomCnf narrowed = cnf with
                {
                    Clauses = [.. cnf.Clauses, .. units.Select(literal => (int[])[literal])],
                };
                Assert.Subset(assumed.ToHashSet(), units.ToHashSet());
                Assert.True(
                    isSatisfiable
                        ? narrowed.Clauses.All(clause =>
                            clause.Any(literal => solver.Holds(Literal.FromDimacs(literal)))
                        )
                        : narrowed.Count(0) == 0
                );
            }
        });

    private static Cnf ToCnf(RandomCnf cnf) =>
        new(cnf.Variables + 1)
        {
            Clauses = cnf.Clauses.ConvertAll(clause => Array.ConvertAll(clause, Literal.FromDimacs)),
        };

    private static DeletionAlgorithm Run(RandomCnf cnf, int[] kept, DeletionOptions options) =>
        TheoryDeletion.Run(ToCnf(cnf), kept, options, null, default);

    private static int Pack(bool[] values, RandomCnf cnf) =>
        Enumerable.Range(1, cnf.Variables).Sum(variable => values[variable] ? 1 << variable : 0);
}
