using System.Linq.Expressions;

namespace Compiled.Tests.Queries;

/// <summary>Predicates, against the same lambdas run on every solution.</summary>
public class WhereTests
{
    [Fact]
    public void A_predicate_keeps_what_its_lambda_keeps()
    {
        (decimal budget, int seats, int? none) = (819.97m, 3, null);
        Fuel[] fuels = [Fuel.Petrol, Fuel.Electric];
        List<int?> shelves = [null, 2];
        Expression<Func<Van, bool>>[] predicates =
        [
            van => van.Price <= budget,
            van => van.Price < budget || van.Cabin.Seats >= seats,
            van => budget == van.Price,
            van => van.Price - (20 * van.Cabin.Seats) > 730 && !van.Doors[2],
            van => van.Tonnes >= 1.25,
            van => fuels.Contains(van.Fuel),
            van => shelves.Contains(van.Shelves),
            van => van.Fuel > Fuel.Electric,
            van => (int)van.Fuel + van.Cabin.Seats == 6,
            van => van.Fuel.HasFlag(Fuel.Electric),
            van => van.Shelves == none,
            van => van.Shelves < van.Cabin.Seats,
            van => !(van.Shelves >= 2),
            van => van.Shelves + 1 != van.Cabin.Seats,
            van => (van.Shelves ?? 4) > van.Cabin.Seats,
            van => van.Cabin.IsHeated == van.Doors[1],
            van => van.Cabin.IsHeated.HasValue && van.Cabin.IsHeated.Value,
            van => van.Cabin.IsHeated ?? van.Doors[0],
            van => van.Doors.Count(door => door) == van.Shelves,
            van => van.Doors.Skip(1).All(door => !door) ^ van.Doors[van.Doors.Length - 1],
            van => Enumerable.Range(0, van.Doors.Length).Sum(at => van.Doors[at] ? at + 1 : 0) <= van.Cabin.Seats,
            van => (van.Doors[0] ? van.Cabin.Seats : 2 * van.Shelves) == 4,
            van => van.Cabin.Seats * 0.5m > 1.25m,
            van => seats > 3,
            van => Logic.AtMostOne(van.Doors) && Logic.Implies(van.Doors[0], van.Shelves == 1),
            van => Logic.Exactly(2, van.Doors[0], van.Cabin.Seats > 2, van.Shelves == null),
            van => (van.Fuel & (Fuel)3) == Fuel.Petrol,
            van => (van.Shelves ?? 2) * 2 < 5,
            van => seats == 3 || van.Doors[7],
            van => van.Cabin.Seats / 2 == 1,
            van => Logic.AtMostOne(van.Tonnes * 2 > 2.5, van.Doors[2]),
            van => van.Cabin.Seats * van.Shelves > 4,
            van => van.Doors[van.Cabin.Seats - 2],
            van => Math.Abs(van.Cabin.Seats - 3) > 0,
            van => van.Cabin.Seats * 0.1 > 0.3,
            van => van.Cabin.Seats != 3 && 12 / (van.Cabin.Seats - 3) > 1,
            van => Math.Round(van.Price * 1.19m, 2) % 1 < 0.5m,
        ];
        Van[] all = [.. Van.All.Enumerate()];
        Assert.All(predicates, predicate =>
        {
            string[] expected = [.. all.Where(predicate.Compile()).Select(Key).Order()];
            Space<Van> space = Van.All.Where(predicate);
            Assert.Equal(expected, space.Enumerate().Select(Key).Order());
            Assert.Equal(expected.Length, Van.All.Restore(space.Save()).Count());
        });

        static string Key(Van van) => Van.All.WithValuesOf(van).ToString();
    }

    [Fact]
    public void Wide_numbers_are_compared_by_their_bits() =>
        Assert.Equal(
            Enumerable.Range(0, 151).Sum(least => 500_000 + (3 * least) - least + 1),
            Pool.All.Where(pool => pool.Most - (3 * pool.Least) <= 500_000).Count()
        );

    [Fact]
    public void A_captured_value_is_read_once()
    {
        int reads = 0;
        Func<int> seats = () => 2 + reads++;
        Space<Van> space = Van.All.Where(van => van.Cabin.Seats == seats());
        Assert.Equal([2], space.Possible(Van.Vars.Cabin.Seats));
        Assert.Equal(1, reads);
    }

    [Fact]
    public void Anything_else_is_refused_by_name()
    {
        Refuses(van => van.Owner == "me", "van.Owner");
        Refuses(van => van.Plain > 3, "[Objective]");

        Refuses(van => van.Doors[van.Cabin.Seats], "be outside the array, for example when Cabin.Seats is");
        Refuses(van => van.Cabin == null, "is a whole model");
        Refuses(van => van.Doors[3], "no variable Doors[3]");

        Refuses(van => van.Cabin.Seats * int.MaxValue > 0, "overflow");
        Refuses(van => 12 / (van.Cabin.Seats - 3) > 1, "when Cabin.Seats is 3");

        static void Refuses(Expression<Func<Van, bool>> predicate, string words) =>
            Assert.Contains(words, Assert.Throws<NotSupportedException>(() => Van.All.Where(predicate)).Message);
    }

    [Fact]
    public void Conditions_read_well_and_can_be_given_up()
    {
        Space<Van> space = Van.All.Where(van =>
            van.Price <= 800 && (van.Fuel == Fuel.Electric || van.Cabin.Seats >= 4)
        );
        Assert.Equal("Price is at most 800; Fuel is Electric or Cabin.Seats is 4", $"{space}");
        Assert.Equal(space.Choices, space.Explain().Choices);
        Assert.Equal(2, space.Repairs().Count());
        Assert.Equal(space.Choices[0], Van.Objectives.Price.AtMost(800));
    }
}
