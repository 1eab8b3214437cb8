using System.Globalization;
using System.Text.Json.Nodes;
using Compiled;

namespace BikeShop;

/// <summary>
/// What the customer does to some saved choices: clicks a value, moves the budget, or asks for a surprise.
/// </summary>
public sealed record Move(
    string? Saved,
    string? Name = null,
    string? Value = null,
    int? Budget = null,
    bool IsSurprise = false
);

/// <summary>
/// A value's button. Its state is "chosen", "forced", "open" or "excluded"; the second and last have a reason.
/// </summary>
public sealed record Button(string Value, string State, string Reason);

public sealed record Question(string Name, Button[] Buttons);

public sealed record Offer(int Price, string Saved, string Summary);

public sealed record Page(
    string Saved,
    string[] GivenUp,
    Question[] Options,
    string Count,
    int? Budget,
    decimal Dearest,
    Offer[] Cheapest
);

/// <summary>Works out the next page. All its state is the saved choices, so this would run on a server too.</summary>
public static class Shop
{
    public static Page Answer(Move move)
    {
        Configurator<Bike> bike = Bike.All.Configure();
        IEnumerable<Choice<Bike>> saved = move.Saved is null ? [] : Bike.All.Restore(move.Saved).Choices;

        // The budget is the one choice that is not on a variable. A stale link loses only what cannot hold any more.
        List<Choice<Bike>> givenUp =
        [
            .. saved.Where(choice =>
                (move.Budget is null || Bike.Vars.Contains(choice.Variable)) && !bike.Choose(choice)
            ),
        ];
        Choice<Bike>? made =
            move.Budget is { } budget ? Bike.Objectives.Price.AtMost(budget)
            : move.Name is null ? null
            : Bike.Vars[move.Name].IsValue(move.Value);
        givenUp.AddRange(
            made is null || bike.Retract(made) ? [] : bike.Replace(made).Where(old => old.Variable != made.Variable)
        );
        if (move.IsSurprise)
        {
            return Answer(new Move(Bike.All.WithValuesOf(bike.Space.Sample()).Save()));
        }

        Space<Bike> space = bike.Space;
        return new Page(
            space.Save(),
            [.. givenUp.Select(choice => $"{choice}")],
            [
                .. Bike.Vars.Select(variable => new Question(
                    variable.Name,
                    [.. variable.Values.Select(value => Describe(bike, variable.IsValue(value)))]
                )),
            ],
            space.Count().ToString("N0", CultureInfo.InvariantCulture),
            BudgetIn(space.Save()),
            space.Bounds(Bike.Objectives.Price).Max,
            [
                .. space
                    .OrderBy(Bike.Objectives.Price)
                    .Take(5)
                    .Select(offer => new Offer(offer.Price, Bike.All.WithValuesOf(offer).Save(), $"{offer}")),
            ]
        );
    }

    private static int? BudgetIn(string saved) =>
        JsonNode.Parse(saved)!["choices"]!
            .AsArray()
            .Select(choice => (int?)choice!["atMost"])
            .LastOrDefault(most => most is not null);

    private static Button Describe(Configurator<Bike> bike, Choice<Bike> choice)
    {
        Choice<Bike>? own = bike.Choices.FirstOrDefault(made => made.Variable == choice.Variable);
        Explanation<Bike>? why = own is null ? bike.Why(choice) : null;
        string state =
            choice.Equals(own) ? "chosen"
            : why is null ? "open"
            : bike.Allows(choice) ? "forced"
            : "excluded";
        IEnumerable<string> reasons = why is null
            ? []
            : [.. why.Choices.Select(cause => $"You chose: {cause}."), .. why.Rules.Select(rule => rule.Message!)];
        return new Button($"{choice.Values[0]}", state, string.Join(' ', reasons));
    }
}
