using System.ComponentModel.DataAnnotations;
using Compiled.Compiler;
using Compiled.Tests.Engine;

namespace Compiled.Tests.Queries;

public partial class CoverTests
{
    [Fact]
    public void The_search_keeps_a_cover_valid_and_complete_and_makes_it_smaller()
    {
        (int greedy, int searched) = (0, 0);
        Seeded.Check(40, random =>
        {
            RandomCnf cnf = RandomCnf.Make(random, random.Next(8, 13), random.Pick(0.5, 1.5));
            int[] solutions = [.. cnf.Solutions()];
            CompiledModel model = CompiledModel.Parse(cnf.Text, "a.cnf", budget: random.Pick(0, 16));
            int[] columns = [.. random.Shuffled(Enumerable.Range(1, cnf.Variables)).Skip(random.Next(3))];
            var coverage = new Coverage<Solution>
            {
                Strength = random.Next(2, 4),
                Variables = [.. columns.Select(column => model.Vars[column - 1])],
            };
            int[] rows =
            [
                .. model.All.Cover(coverage).Select(row => row.Codes.Select((code, at) => code << (at + 1)).Sum()),
            ];
            Assert.Subset(solutions.ToHashSet(), rows.ToHashSet());
            foreach (
                int mask in Seeded
                    .Subsets(columns)
                    .Where(some => some.Length == coverage.Strength)
                    .Select(some => some.Sum(column => 1 << column))
            )
            {
                Assert.Equal(
                    solutions.Select(row => row & mask).ToHashSet(),
                    rows.Select(row => row & mask).ToHashSet()
                );
            }

            coverage.Effort = 0;
            (greedy, searched) = (greedy + model.All.Cover(coverage).Count, searched + rows.Length);
        });
        Assert.InRange(searched, 1, greedy * 0.97);
    }

    // The least that are possible, as in Colbourn's tables of covering arrays.
    [Theory]
    [InlineData(2, 10, 2, 6)]
    [InlineData(2, 4, 3, 9)]
    [InlineData(2, 5, 3, 11)]
    [InlineData(3, 11, 2, 12)]
    public void Small_free_models_get_their_least_covers(int strength, int parameters, int values, int rows)
    {
        string text = string.Concat(
            Enumerable.Range(0, parameters).Select(at => $"p{at}: {string.Join(", ", Enumerable.Range(0, values))}\n")
        );
        Assert.Equal(
            rows,
            CompiledModel.Parse(text, "a.pict").All.Cover(new() { Strength = strength, Effort = 10 }).Count
        );
    }

    [Fact]
    public void A_wide_number_is_covered_at_the_ends_of_the_intervals_that_the_rules_tell_apart()
    {
        IReadOnlyList<Loan> rows = Loan.All.Cover(new Coverage<Loan>());
        Assert.All(rows, row => Assert.True(row.IsValid()));
        Assert.Equal(
            [100, 4999.99m, 5000, 20_000, 20_000.01m, 50_000],
            rows.Select(row => row.Amount).Distinct().Order()
        );
        Assert.Equal([null, -5, 299, 300, 776, 777, 778, 1000], rows.Select(row => row.Score).Distinct().Order());
        Assert.Equal(
            [100, 4999.99m, 5000, 20_000],
            rows.Where(row => !row.IsSecured).Select(row => row.Amount).Distinct().Order()
        );
        Assert.Equal(
            [6000, 20_000],
            Loan.All.With([Loan.Vars.Amount.AtLeast(6000), Loan.Vars.IsSecured.Is(false)])
                .Cover(1, [Loan.Vars.Amount])
                .Select(row => row.Amount)
                .Order()
        );
    }

    [Fact]
    public void A_number_inside_a_function_is_cut_where_the_rule_changes()
    {
        Assert.Superset(
            new HashSet<int> { 949, 950, 1050, 1051 },
            Gauge.All.Cover(2).Select(row => row.Near).ToHashSet()
        );
        Assert.Superset(
            new HashSet<int> { 299, 300, 599, 600 },
            Gauge.All.Cover(2).Select(row => row.Scaled).ToHashSet()
        );
    }

    [Fact]
    public void The_call_with_a_strength_covers_each_value_of_an_integer_of_up_to_65536() =>
        Assert.Equal(1007, Loan.All.Cover(1, [Loan.Vars.Score]).Count);

    [Fact]
    public void Classes_take_the_place_of_a_variables_values()
    {
        Choice<Loan>[] amounts = [Loan.Vars.Amount.AtMost(1000), Loan.Vars.Amount.AtLeast(30_000)];
        IReadOnlyList<Loan> rows = Loan.All.Cover(
            new() { Variables = [Loan.Vars.IsSecured, Loan.Vars.Amount], Classes = [amounts] }
        );
        Assert.Equal(
            [(false, false), (true, false), (true, true)],
            rows.Select(row => (row.IsSecured, row.Amount >= 30_000)).Order()
        );
        Assert.All(rows, row => Assert.True(row.Amount is <= 1000 or >= 30_000));
    }

    [Fact]
    public void A_request_that_makes_no_sense_is_refused()
    {
        Assert.Contains(
            "overlap",
            Refusal(
                new()
                {
                    Classes =
                    [
                        [Loan.Vars.Amount.AtMost(1000), Loan.Vars.IsSecured.Is(true)],
                    ],
                }
            ),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "empty",
            Refusal(
                new()
                {
                    Classes =
                    [
                        [],
                    ],
                }
            ),
            StringComparison.Ordinal
        );
        Assert.Contains("at least 1", Refusal(new() { Groups = [(0, [Loan.Vars.Score])] }), StringComparison.Ordinal);
        Assert.Contains("at least 0", Refusal(new() { Effort = double.NaN }), StringComparison.Ordinal);

        static string Refusal(Coverage<Loan> coverage) =>
            Assert.ThrowsAny<ArgumentException>(() => Loan.All.Cover(coverage)).Message;
    }

    [ConstraintModel]
    internal sealed partial record Gauge(
        bool IsOff,
        [Range(1, 2)] int Factor,
        [Range(-100_000, 100_000)] int Near,
        [Range(0, 100_000)] int Scaled
    )
    {
        [Rule]
        private bool IsWithin => IsOff || (Math.Abs(Near - 1000) <= 50 && Scaled * Factor < 600);
    }

    [ConstraintModel]
    internal sealed partial record Loan(
        [Range(100, 50_000), RangeStep(0.01)] decimal Amount,
        [Range(-5, 1000)] int? Score,
        bool IsSecured
    )
    {
        [Rule]
        private bool LargeIsSecured => Amount <= 20_000 || IsSecured;

        [Rule]
        private bool NeedsScore => Amount < 5000 || Score >= 300;

        [Rule]
        private bool Lucky => Score != 777 || IsSecured;
    }
}
