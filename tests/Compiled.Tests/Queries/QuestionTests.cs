using System.Text.Json;
using Compiled.Tests.Files;

namespace Compiled.Tests.Queries;

/// <summary>What the random models cannot show of Nearest, Violations, IsValue and printing.</summary>
public class QuestionTests
{
    [Fact]
    public void Nearest_keeps_all_other_properties_and_leaves_the_original_alone()
    {
        var old = new Van
        {
            Owner = "fleet",
            Fuel = (Fuel)9,
            Cabin = new Cabin { Seats = 7, Cloth = "red" },
            Doors = [false, false, false],
        };
        Van mended = Van.All.Nearest(old);
        Assert.True(mended.IsValid());
        Assert.Equal(
            ("fleet", "red", 4, 1),
            (mended.Owner, mended.Cabin.Cloth, mended.Cabin.Seats, mended.Doors.Count(door => door))
        );
        Assert.Equal((7, false), (old.Cabin.Seats, old.Doors.Any(door => door)));
        Assert.Equal(Van.All.WithValuesOf(new Van()).Choices, Van.All.WithValuesOf(Van.All.Nearest(new Van())).Choices);
    }

    [Fact]
    public void A_wide_number_that_has_to_change_moves_little() =>
        Assert.Equal(
            new Pool { Least = 120, Most = 120 },
            Pool.Given(new() { Least = 120 }).Nearest(new Pool { Least = 120, Most = 7 })
        );

    [Fact]
    public void Violations_skip_rules_that_cannot_be_broken_alone()
    {
        Assert.Equal(["Battery", "Room"], Van.All.Violations().Select(violation => violation.Rule.Name).Order());
        Assert.All(Van.All.Violations(), violation =>
            Assert.Equal([violation.Rule], violation.Configuration.BrokenRules())
        );
    }

    [Fact]
    public void The_rule_of_an_inner_model_is_one_object() =>
        Assert.Single(Tower.All.Violations(), violation =>
            violation.Configuration.BrokenRules().Single() == violation.Rule
        );

    [Fact]
    public void The_tied_best_are_a_space()
    {
        decimal best = Van.All.Bounds(Van.Objectives.Price).Min;
        Assert.Equal(
            Van.All.Enumerate().Count(van => van.Price == best),
            Van.All.With(Van.Objectives.Price.AtMost(best)).Count()
        );
        Assert.Equal(
            Van.All.Enumerate().Count(van => van.Doors is [true, true, _]),
            Van.All.With(Van.Objectives.Tonnes.AtLeast(1.4)).Count()
        );
    }

    [Fact]
    public void IsValue_takes_what_a_request_brings()
    {
        object[] threes = [3L, 3.0, 3m, (byte)3, (Int128)3, "3", JsonElement.Parse("3"), JsonElement.Parse("\"3\"")];
        Assert.All(threes, three => Assert.Equal(Van.Vars.Cabin.Seats.Is(3), Van.Vars.Cabin.Seats.IsValue(three)));
        Assert.Equal(Van.Vars.Fuel.Is(Fuel.Diesel), Van.Vars.Fuel.IsValue(JsonElement.Parse("\"Diesel\"")));
        Assert.Equal(Van.Vars.Doors[0].Is(true), Van.Vars.Doors[0].IsValue(JsonElement.Parse("true")));
        Assert.Equal(Van.Vars.Shelves.Is(null), Van.Vars.Shelves.IsValue(JsonElement.Parse("null")));
        Assert.Equal(
            NewSubscription.Vars.Extras.Is(NewExtras.Mail | NewExtras.Chat),
            NewSubscription.Vars.Extras.IsValue("Mail, Chat")
        );
        Assert.Equal(Pool.Vars.Most.Is(70_000), Pool.Vars.Most.IsValue(70_000.0));
        Assert.All((object[])[3.5, 9L, "three", double.NaN, JsonElement.Parse("[3]")], bad =>
            Assert.Throws<ArgumentOutOfRangeException>(() => Van.Vars.Cabin.Seats.IsValue(bad))
        );
    }

    [Fact]
    public void Spaces_configurators_and_choices_print_what_they_hold()
    {
        var choices = new Van.Choices { Fuel = Fuel.Petrol, Cabin = { Seats = 2 } };
        Assert.All((object[])[choices, Van.Given(choices), Van.Given(choices).Configure()], holder =>
            Assert.Equal("Fuel is Petrol; Cabin.Seats is 2", $"{holder}")
        );
    }
}

[ConstraintModel]
internal sealed partial record Tower(Pool Pool);
