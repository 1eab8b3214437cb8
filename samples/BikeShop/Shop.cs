using System.Globalization;
using Compiled;

namespace BikeShop;

/// <summary>A value that the customer has picked.</summary>
public sealed record Pick(string Name, string Value);

/// <summary>
/// A value's button. Its state is "chosen", "forced", "open" or "excluded"; the second and last have reasons.
/// </summary>
public sealed record Button(string Value, string State, string[] Reasons);

public sealed record Question(string Name, Button[] Buttons);

public sealed record Page(Pick[] Picks, Question[] Options, string Count, int LowestPrice);

/// <summary>Works out the page for some picks. The browser holds the picks, so the server keeps no state.</summary>
public static class Shop
{
    public static Page Describe(Pick[] picks)
    {
        Configurator<Bike> bike = Configure(picks);
        Space<Bike> space = bike.Space;
        return new Page(
            [.. bike.Choices.Select(choice => new Pick(choice.Variable.Name, $"{choice.Values[0]}"))],
            [.. Bike.Vars.Select(variable => Describe(bike, variable))],
            space.Count().ToString("N0", CultureInfo.InvariantCulture),
            space.Minimize(Bike.Objectives.Price).Price
        );
    }

    /// <summary>Keeps the picks, and draws all the rest at random.</summary>
    public static Page Surprise(Pick[] picks)
    {
        Bike drawn = Configure(picks).Space.Sample();
        return Describe([
            .. picks,
            .. Bike
                .Vars.Where(variable => picks.All(pick => pick.Name != variable.Name))
                .Select(variable => new Pick(variable.Name, $"{variable.ValueIn(drawn)}")),
        ]);
    }

    // A pick that cannot hold is refused, so even a stale page never reaches a dead end.
    private static Configurator<Bike> Configure(Pick[] picks)
    {
        Configurator<Bike> bike = Bike.All.Configure();
        foreach (Pick pick in picks.DistinctBy(pick => pick?.Name))
        {
            bike.Choose(Bike.Vars[pick?.Name ?? ""].IsValue(pick?.Value));
        }

        return bike;
    }

    // An option's own pick is set aside meanwhile, so that the customer can switch straight to another value.
    private static Question Describe(Configurator<Bike> bike, Variable<Bike> variable)
    {
        Choice<Bike>? own = bike.Choices.FirstOrDefault(choice => choice.Variable == variable);
        bool isSetAside = own is not null && bike.Retract(own);
        Button[] buttons =
        [
            .. variable
                .Values.Select(variable.IsValue)
                .Select(choice =>
                {
                    Explanation<Bike>? why = choice.Equals(own) ? null : bike.Why(choice);
                    string state =
                        choice.Equals(own) ? "chosen"
                        : why is null ? "open"
                        : bike.Allows(choice) ? "forced"
                        : "excluded";
                    return new Button(
                        $"{choice.Values[0]}",
                        state,
                        why is null
                            ? []
                            :
                            [
                                .. why.Choices.Select(cause => $"You chose: {cause}."),
                                .. why.Rules.Select(rule => rule.Message ?? rule.Name),
                            ]
                    );
                }),
        ];
        if (isSetAside)
        {
            bike.Undo();
        }

        return new Question(variable.Name, buttons);
    }
}
