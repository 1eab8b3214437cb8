using System.Text.RegularExpressions;

namespace Compiled.Tests.Queries;

/// <summary>Saved choices with calculations in them.</summary>
public class SavedStepsTests
{
    private static readonly Dictionary<Fuel, decimal> Taxes = new()
    {
        [Fuel.Petrol] = 1.19m,
        [Fuel.Diesel] = 1.25m,
        [Fuel.Electric] = 1m,
    };
    private static readonly int[] Rates = [0, 0, 7, 3, 5];

    // Users have text like this, so the file is never written again.
    private static string Format2 =>
        File.ReadAllText(Repository.PathOf("tests/Compiled.Tests/Files/Format2.choices.json")).TrimEnd();

    [Fact]
    public void Format_2_still_opens_whole()
    {
        Space<Van> restored = SavedFiles.InOddCulture(() => Van.All.Restore(Format2));
        Assert.Equal(
            Van.All.Enumerate()
                .Count(van =>
                    Math.Round(van.Price * Taxes[van.Fuel], 2) % 2 < 1.5m
                    && Rates[van.Cabin.Seats + ((van.Shelves ?? 0) / 3)] * van.Cabin.Seats != 9
                    && van.Shelves != van.Cabin.Seats
                    && van.Cabin.Seats * (van.Shelves ?? 1) * Taxes[van.Fuel] <= 7
                ),
            restored.Count()
        );
        Assert.StartsWith("""{"format":2,""", Format2);
        Assert.Equal(Format2, SavedFiles.InOddCulture(restored.Save));
    }

    [Fact]
    public void A_calculation_on_something_lost_is_reported() =>
        Assert.Contains(
            "Racks",
            $"{Assert.Single(Van.All.Restore(Format2.Replace("Shelves", "Racks")).Explain().Choices)}"
        );

    [Fact]
    public void Damaged_steps_are_refused_or_answer_every_query_alike()
    {
        (string link, int restored) = (Format2, 0);
        string[] others =
        [
            "0",
            "-1",
            "99",
            "\"Double\"",
            "\"String\"",
            "\"Char\"",
            "\"LeftShift\"",
            "\"Divide\"",
            "\"1e400\"",
            "\"NaN\"",
            "null",
            "[]",
        ];
        Match[] words = [.. Regex.Matches(link, @"(?<=[:,\[])(""[^""]*""(?!:)|[-\d.]+)").AsEnumerable()];
        Seeded.Check(Seeded.Costly(1500), random =>
        {
            Match word = random.Pick(words);
            string[] alike =
            [
                .. words.Where(other => link[other.Index - 3] == link[word.Index - 3]).Select(other => other.Value),
            ];
            string damaged =
                link[..word.Index] + random.Pick(random.OneIn(3) ? others : alike) + link[(word.Index + word.Length)..];
            if (Record.Exception(() => Van.All.Restore(damaged)) is { } refusal)
            {
                Assert.True(refusal is FormatException, $"{damaged}: {refusal}");
                return;
            }

            Space<Van> space = Van.All.Restore(damaged);
            Assert.Equal(space.Count(), Van.All.Restore(space.Save()).Enumerate().Count());
            Assert.Equal(space.Count() > 0, space.IsConsistent);
            restored++;
        });
        Assert.InRange(restored, Seeded.Costly(1500) / 10, int.MaxValue);
    }
}
