using System.ComponentModel.DataAnnotations;
using System.Numerics;
using Compiled.Compiler;
using Compiled.Queries.Assumptions;
using Compiled.Tests.Engine;

namespace Compiled.Tests.Queries;

/// <summary>A circuit of gates in a row, each of which may be broken.</summary>
[ConstraintModel]
public partial class Relay
{
    public const int Length = 300;

    [Size(Length), Assumption(0.999)]
    public bool[] Works { get; init; } = [];

    [Size(Length + 1)]
    public bool[] Signal { get; init; } = [];

    [Rule]
    private bool Passes => Enumerable.Range(0, Length).All(i => !Works[i] || Signal[i] == Signal[i + 1]);
}

/// <summary>24 witnesses, of whom a majority is believed.</summary>
[ConstraintModel]
public partial class Jury
{
    [Size(24), Assumption(0.5)]
    public bool[] Says { get; init; } = [];
    public bool Verdict { get; init; }

    [Rule]
    private bool Majority => Logic.Implies(Logic.AtLeast(13, Says), Verdict);
}

[ConstraintModel]
public partial class Queens
{
    [Size(8), Range(0, 7)]
    public int[] Column { get; init; } = [];

    [Rule]
    private bool Columns => Logic.AllDifferent(Column);

    [Rule]
    private bool Diagonals =>
        Enumerable
            .Range(0, 8)
            .All(row => Enumerable.Range(0, row).All(above => Math.Abs(Column[row] - Column[above]) != row - above));
}

[ConstraintModel]
public partial class Sudoku
{
    [Size(4, 4), Range(1, 4)]
    public int[,] Grid { get; init; } = new int[4, 4];

    [Rule]
    private bool Rows => Each((row, i) => Grid[row, i]);

    [Rule]
    private bool Columns => Each((column, i) => Grid[i, column]);

    [Rule]
    private bool Boxes => Each((box, i) => Grid[(box / 2 * 2) + (i / 2), (box % 2 * 2) + (i % 2)]);

    private static bool Each(Func<int, int, int> cell) =>
        Enumerable.Range(0, 4).All(unit => Logic.AllDifferent(Enumerable.Range(0, 4).Select(i => cell(unit, i))));
}

[ConstraintModel]
public partial class Basket
{
    [Size(60)]
    public bool[] Has { get; init; } = [];

    [Objective]
    public int Price => Enumerable.Range(0, 60).Sum(item => Has[item] ? PriceOf(item) : 0);

    [Rule]
    private bool Budget => Price <= 2000;

    public static int PriceOf(int item) => 19 + (item * 37 % 181);
}

[ConstraintModel]
public partial class Panel
{
    [Size(200)]
    public bool[] On { get; init; } = [];

    [Rule]
    private bool Few => Logic.AtMost(3, On) && On.Any(on => on);
}

public class ScaleTests
{
    [Fact]
    public void Eight_queens_and_the_small_sudoku_have_their_known_counts()
    {
        Assert.Equal((92, 288), ((int)Queens.All.Count(), (int)Sudoku.All.Count()));
        Assert.All(Queens.All.Enumerate(), board => Assert.True(board.IsValid()));
        Assert.Equal(
            "These cannot hold together:\n  choice Grid[0, 1] is 3\n  choice Grid[3, 1] is 3\n  rule Columns",
            Sudoku
                .Given(
                    new()
                    {
                        Grid =
                        {
                            [0, 1] = 3,
                            [2, 2] = 1,
                            [3, 1] = 3,
                        },
                    }
                )
                .Explain()
                .ToString()
        );
    }

    [Fact]
    public void A_budget_over_sixty_options_counts_as_a_knapsack_does()
    {
        BigInteger[] ways = [1, .. new BigInteger[2000]];
        foreach (int price in Enumerable.Range(0, 60).Select(Basket.PriceOf))
        {
            ways = [.. ways.Select((count, total) => total < price ? count : count + ways[total - price])];
        }

        Assert.Equal(ways.Aggregate(BigInteger.Add), Basket.All.Count());
        Assert.Equal(2000, Basket.All.Maximize(Basket.Objectives.Price).Price);
    }

    [Fact]
    public void A_rule_over_two_hundred_variables_compiles() =>
        Assert.Equal(200 + (200 * 199 / 2) + (200 * 199 * 198 / 6), Panel.All.Count());

    [Fact]
    public void Counts_pass_the_range_of_a_double_and_sampling_still_works()
    {
        const int Length = 25_000;
        var chain = new RandomCnf(
            Length,
            [.. Enumerable.Range(1, Length - 1).Select(variable => (int[])[variable, variable + 1])]
        );
        var model = CompiledModel.Parse(chain.Text, "chain.cnf");
        (BigInteger shorter, BigInteger count) = Enumerable
            .Range(1, Length - 1)
            .Aggregate((BigInteger.One, new BigInteger(2)), (pair, _) => (pair.Item2, pair.Item1 + pair.Item2));
        Assert.Equal(count, model.All.Count());
        Assert.Equal(shorter, model.All.With(model.Vars[0].IsValue(true)).Count());
        Solution sample = model.All.Sample(new Random(1));
        Assert.True(chain.Clauses.TrueForAll(clause => clause.Any(variable => sample[$"x{variable}"] is true)));
        Assert.InRange(model.Vars.Count(variable => variable.ValueIn(sample) is true) / (double)Length, 0.71, 0.74);
    }

    [Fact]
    public void A_weight_near_1e_minus_3000_has_the_right_logarithm()
    {
        const int Length = 5000;
        const double Weight = 0.155;
        string weights = string.Concat(
            Enumerable
                .Range(1, Length)
                .Select(variable => $"c p weight {variable} 0.155 0\nc p weight -{variable} 0.155 0\n")
        );
        var model = CompiledModel.Parse(
            weights
                + Corpus.ToDimacs(
                    Length,
                    [.. Enumerable.Range(1, Length - 1).Select(variable => (int[])[variable, variable + 1])]
                ),
            "chain.cnf"
        );
        double expected =
            (Length * Math.Log10(Weight))
            + ((Length + 2) * Math.Log10((1 + Math.Sqrt(5)) / 2))
            - Math.Log10(Math.Sqrt(5));
        Assert.InRange(expected, -3010, -2990);
        Assert.Equal(expected, model.All.Log10Weight(), 1e-7);
        Assert.Equal(2 / (1 + Math.Sqrt(5)), model.All.Probability(model.Vars[0].IsValue(true)), 1e-9);
    }

    [Fact]
    public void Supports_and_degrees_handle_hundreds_of_assumptions()
    {
        Space<Relay> sent = Relay.All.With(Relay.Vars.Signal[0].Is(true));
        Choice<Relay> arrives = Relay.Vars.Signal[Relay.Length].Is(true);
        Assert.Equal(Relay.Vars.Works.Select(works => works.Is(true)), Assert.Single(sent.Supports(arrives)));
        Assert.Equal(Math.Pow(0.999, Relay.Length), sent.DegreeOfSupport(arrives), 1e-12);
    }

    [Fact]
    public void Millions_of_supports_are_listed_lazily_and_past_the_limit_is_refused()
    {
        Choice<Jury> guilty = Jury.Vars.Verdict.Is(true);
        Assert.All(Jury.All.Supports(guilty).Take(5), support => Assert.Equal(13, support.Count));
        Assert.Equal((1 - (2_704_156.0 / (1 << 24))) / 2, Jury.All.DegreeOfSupport(guilty), 1e-12);
        var limited = new Arguments(guilty.Variable.Engine!, [], default, maxNodes: 50);
        Assert.Contains(
            "more than 50 nodes",
            Assert
                .Throws<InvalidOperationException>(() =>
                    limited.Probability(guilty.Not().Restriction, isAllowed: false)
                )
                .Message
        );
    }

    [Fact]
    public void One_model_serves_many_threads_from_its_first_use()
    {
        string text = RandomCnf.Make(new Random(3), 60, 0.7).Text;
        string[] expected = [.. Enumerable.Range(0, 16).Select(seed => Ask(CompiledModel.Parse(text, "a.cnf"), seed))];
        for (int round = 0; round < 10; round++)
        {
            var shared = CompiledModel.Parse(text, "a.cnf");
            using var start = new Barrier(expected.Length);
            string[] actual = new string[expected.Length];
            Thread[] threads =
            [
                .. expected.Select(
                    (_, seed) =>
                        new Thread(() =>
                        {
                            start.SignalAndWait();
                            actual[seed] = Ask(shared, seed);
                        })
                ),
            ];
            Array.ForEach(threads, thread => thread.Start());
            Array.ForEach(threads, thread => thread.Join());
            Assert.Equal(expected, actual);
        }

        static string Ask(CompiledModel model, int seed)
        {
            Space<Solution> space = model.All.With(model.Vars[seed].IsValue(seed % 2 == 0));
            return $"{space.Count()} {model.All.Sample(new Random(seed))} "
                + $"{(space.IsConsistent ? space.Solve() : space.Explain())} {space.Possible(model.Vars[20]).Count}";
        }
    }
}
