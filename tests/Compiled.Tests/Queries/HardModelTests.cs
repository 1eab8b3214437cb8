using System.ComponentModel.DataAnnotations;
using System.Numerics;
using Compiled.Compiler;
using Sudoku;

namespace Compiled.Tests.Queries;

/// <summary>Models that really fit no plan.</summary>
public class HardModelTests
{
    private static readonly CancellationToken Cancelled = new(canceled: true);

    [Fact]
    public void The_sample_makes_a_puzzle_with_one_solution_and_no_spare_clue()
    {
        Space<Grid> puzzle = Puzzle.Make(new Random(1));
        int[] cells = [.. Puzzle.Draw(puzzle).Split().Select(cell => cell == "." ? 0 : cell[0] - '0')];
        Assert.Equal(1, CountByBacktracking(cells));
        Assert.Equal(1, puzzle.Count());
        foreach (Choice<Grid> clue in puzzle.Choices.Take(4))
        {
            int count = CountByBacktracking([
                .. cells.Select((digit, at) => Grid.Vars[at] == clue.Variable ? 0 : digit),
            ]);
            Assert.True(count > 1);
            Assert.Equal(count, puzzle.Without([clue]).Count());
            Assert.Equal(count, puzzle.Without([clue]).Enumerate().Count(grid => grid.IsValid()));
        }
    }

    [Fact]
    public void A_switch_for_a_whole_map_is_drawn_by_its_weight()
    {
        var random = new Random(1);
        Assert.False(Seasons.All.SamplesExactly);
        Assert.InRange(Enumerable.Range(0, 200).Count(_ => Seasons.Sample(random).IsWinter), 2, 24);
    }

    [Fact]
    public void A_space_with_no_solution_says_so_without_waiting_for_a_minimal_reason()
    {
        const int Holes = 13;
        IEnumerable<int> pigeons = Enumerable.Range(0, Holes + 1);
        string[] clauses =
        [
            .. pigeons.Select(pigeon => string.Join(' ', Enumerable.Range((pigeon * Holes) + 1, Holes))),
            .. from one in Enumerable.Range(0, Holes * (Holes + 1))
            from other in Enumerable.Range(0, one)
            where one / Holes == other / Holes || one % Holes == other % Holes
            select $"-{one + 1} -{other + 1}",
        ];
        string text = $"p cnf {Holes * (Holes + 1)} {clauses.Length}\n{string.Join(" 0\n", clauses)} 0\n";
        Assert.Contains(
            "Explain looks for one",
            Assert
                .Throws<NoSolutionException>(() => CompiledModel.Parse(text, "pigeons.cnf", budget: 0).All.Solve())
                .Message
        );
    }

    [Fact]
    public void What_the_solver_can_settle_needs_no_plan()
    {
        Space<Seating> seated = Seating.All.With(Seating.Vars.Seats[0].Is(1));
        Assert.Equal(
            (1, 0),
            (seated.Probability(Seating.Vars.Seats[0].Is(1)), seated.Probability(Seating.Vars.Seats[1].Is(1)))
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => seated.ElementAt(-1));
    }

    [Fact]
    public void An_exact_query_past_the_budget_says_so_and_the_others_go_on()
    {
        Assert.Contains("make more choices", Assert.Throws<BudgetExceededException>(() => Seating.All.Count()).Message);
        Assert.Throws<BudgetExceededException>(() => Seating.All.SampleUniformly());
        Assert.Throws<BudgetExceededException>(() => Seating.All.ElementAt(0));
        Assert.Throws<BudgetExceededException>(() => Seating.All.Probability(Seating.Vars.Seats[0].Is(0)));
        Assert.False(Seating.All.SamplesExactly);
        Assert.Equal(0.5, Seating.All.Probability(Seating.Vars.HasCake.Is(true)));
        Assert.Equal(
            500,
            Seating
                .All.Enumerate()
                .Take(500)
                .Where(plan => plan.IsValid())
                .Select(plan => (plan.HasCake, string.Join(',', plan.Seats)))
                .Distinct()
                .Count()
        );

        Space<Seating> seated = Seating.All.With(
            Enumerable.Range(0, Seating.Guests - 9).Select(guest => Seating.Vars.Seats[guest].Is(guest))
        );
        Assert.Equal(2 * new BigInteger(362_880), seated.Count());
        Assert.True(seated.SamplesExactly);
        Assert.Equal(seated.Enumerate().ElementAt(777).Seats, seated.ElementAt(777).Seats);
    }

    [Fact]
    public void Solutions_and_seeded_samples_do_not_depend_on_earlier_queries()
    {
        (int[] solution, int[] sample) = (Seating.Solve().Seats, Seating.Sample(new Random(3)).Seats);
        Configurator<Seating> user = Seating.All.Configure();
        Assert.True(user.Choose(Seating.Vars.Seats[4].Is(9)));
        Assert.Equal(Seating.Guests, user.Changed.Count);
        Seating.Sample();
        Parallel.For(0, 8, _ =>
        {
            Assert.Equal(solution, Seating.Solve().Seats);
            Assert.Equal(sample, Seating.Sample(new Random(3)).Seats);
        });
    }

    // Clause learning alone would not finish either half.
    [Fact]
    public void Too_many_guests_for_too_few_seats_are_seen_and_explained()
    {
        Space<Seating> front = Seating.All.With(
            Enumerable.Range(0, 18).Select(guest => Seating.Vars.Seats[guest].AtMost(17))
        );
        Assert.Equal(Enumerable.Range(18, Seating.Guests - 18), front.Possible(Seating.Vars.Seats[20]));
        Explanation<Seating> why = front.With(Seating.Vars.Seats[20].Is(3)).Explain();
        Assert.Equal((19, "Apart"), (why.Choices.Count, why.Rules.Single().Name));
    }

    [Fact]
    public void A_cancelled_query_leaves_the_model_and_the_configurator_usable()
    {
        Space<Grid> Fresh() => Grid.All.With(Grid.Vars.Cells[0, 0].Is(1)).With(Grid.Vars.Cells[4, 4].Is(1));
        Action<Space<Grid>>[] queries =
        [
            space => space.Solve(Cancelled),
            space => space.Count(Cancelled),
            space => space.Sample(null, Cancelled),
            space => space.SampleUniformly(null, Cancelled),
            space => space.Probability(Grid.Vars.Cells[8, 8].Is(2), Cancelled),
            space => space.MostLikely(Cancelled),
            space => _ = space.Enumerate(Cancelled).First(),
        ];
        Space<Grid> space = Fresh();
        Assert.All(queries, query => Assert.ThrowsAny<OperationCanceledException>(() => query(space)));
        Assert.True(space.Solve().IsValid() && space.Sample().IsValid());

        Configurator<Grid> user = space.Configure();
        Assert.ThrowsAny<OperationCanceledException>(() => user.Choose(Grid.Vars.Cells[0, 1].Is(5), Cancelled));
        Assert.Empty(user.Choices);
        Assert.True(user.Choose(Grid.Vars.Cells[0, 1].Is(5)));
        Assert.ThrowsAny<OperationCanceledException>(() => user.ListChanged(Cancelled));
        Assert.Equal(20, user.Changed.Count);
    }

    [Fact]
    public void Wide_numbers_have_exact_bounds_and_values()
    {
        Assert.Equal((11_000, 1_000_000), Marks.All.Bounds(Marks.Vars.At[11]));
        Space<Marks> cut = Marks.All.With(Marks.Vars.At[7].AtMost(20_000)).With(Marks.Vars.At[2].AtLeast(5_000));
        Assert.Equal(Enumerable.Range(7_000, 10_001), cut.Possible(Marks.Vars.At[4]));
        Assert.Equal(11_000, cut.Minimize(Marks.Objectives.Span).Span);
        Assert.True(
            cut.Sample(new Random(1)) is { At: [_, _, >= 5_000, .., <= 20_000, _, _, _, _] } marks && marks.IsValid()
        );
    }

    private static int CountByBacktracking(int[] cells)
    {
        int[][] options =
        [
            .. cells.Select(
                (digit, at) =>
                    digit > 0 ? [] : Enumerable.Range(1, 9).Except(cells.Where((_, other) => Sees(at, other))).ToArray()
            ),
        ];
        int[] open = [.. Enumerable.Range(0, 81).Where(at => cells[at] == 0).OrderBy(at => options[at].Length)];
        return open.Length == 0
            ? 1
            : options[open[0]]
                .Sum(digit => CountByBacktracking([.. cells[..open[0]], digit, .. cells[(open[0] + 1)..]]));

        static bool Sees(int one, int other) =>
            one / 9 == other / 9 || one % 9 == other % 9 || (one / 27 == other / 27 && one % 9 / 3 == other % 9 / 3);
    }
}

[ConstraintModel(Budget = 0)]
internal sealed partial class Seating
{
    public const int Guests = 28;

    [Size(Guests), Range(0, Guests - 1)]
    public int[] Seats { get; init; } = [];

    public bool HasCake { get; init; }

    [Rule]
    private bool Apart => Logic.AllDifferent(Seats);
}

[ConstraintModel(Budget = 0)]
internal sealed partial class Marks
{
    [Size(12), Range(0, 1_000_000)]
    public int[] At { get; init; } = [];

    [Objective]
    public int Span => At[11] - At[0];

    [Rule]
    private bool Spaced => Enumerable.Range(1, 11).All(index => At[index] - At[index - 1] >= 1000);
}

// The seasons leave equally many maps.
[ConstraintModel(Budget = 0)]
internal sealed partial class Seasons
{
    private const int Side = 12;

    [Size(Side * Side), Range(0, 4)]
    public int[] Tiles { get; init; } = [];

    [Weight(0.05)]
    public bool IsWinter { get; init; }

    [Rule]
    private bool Differ =>
        Enumerable
            .Range(0, Tiles.Length)
            .All(at => (at < Side || Tiles[at] != Tiles[at - Side]) && (at % Side == 0 || Tiles[at] != Tiles[at - 1]));

    [Rule]
    private bool Palette => Tiles.All(tile => tile != (IsWinter ? 0 : 4));
}
