using BurglarAlarm;
using Compiled;

// Mr Watson phones, Mrs Gibbson does not, and the radio says nothing of an earthquake.
Space<Household> tonight = Household.Given(
    new()
    {
        WatsonPhones = true,
        GibbsonPhones = false,
        RadioConfirms = false,
    }
);

Console.WriteLine(
    tonight.Marginalize(Household.Vars.Alarm, Household.Vars.WatsonJokes, Household.Vars.GibbsonCannotHear)
);
foreach (
    Choice<Household> hypothesis in (Choice<Household>[])
        [Household.Vars.Alarm.Is(true), Household.Vars.Burglary.Is(true)]
)
{
    Console.WriteLine();
    Console.WriteLine(
        $"{hypothesis}: support {tonight.DegreeOfSupport(hypothesis):F3}, "
            + $"plausibility {tonight.Plausibility(hypothesis):F3}"
    );
    foreach (IReadOnlyList<Choice<Household>> support in tonight.Supports(hypothesis))
    {
        Console.WriteLine($"  follows if {string.Join(" and ", support)}");
    }
}

Console.WriteLine();
foreach (IReadOnlyList<Choice<Household>> contradiction in tonight.Contradictions())
{
    Console.WriteLine($"It cannot be that {string.Join(" and ", contradiction)}");
}
