using System.Globalization;
using System.Numerics;
using System.Text.Json;
using System.Text.RegularExpressions;
using Compiled.Compiler;

namespace Compiled.Tests.Queries;

/// <summary>Saved choices as a stranger might send them: damaged, or inflated. The benchmarks have what they cost.</summary>
public class LinkTests
{
    private static readonly string[] Pieces =
    [
        "1e1500",
        "-1e-1500",
        "1e99999",
        "0.5",
        "null",
        "true",
        "[]",
        "{}",
        "\"\"",
        "\"Id\"",
        "\"Price\"",
        "\"not\":",
        "\"when\":",
        "\\u",
        "[[[[",
        ",",
        "\0",
    ];

    private static readonly JsonSerializerOptions Deep = new() { MaxDepth = 500 };

    public static TheoryData<string> Kinds => [.. Links.Kinds];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void An_inflated_link_means_what_it_says(string kind) =>
        Seeded.Check(Seeded.Costly(3), random => CheckAnswers(Links.Make(kind, random.Next(8, 100), random), random));

    [Fact]
    public void A_damaged_link_is_refused_or_means_what_it_says()
    {
        int restored = 0;
        Seeded.Check(Seeded.Costly(1500), random =>
        {
            string link = Damage(Links.Make(random.Pick([.. Links.Kinds]), random.Next(1, 7), random), random);
            Exception? refusal = Record.Exception(() => Ticket.All.Restore(link));
            if (refusal is null)
            {
                restored++;
                CheckAnswers(link, random);
            }
            else
            {
                Assert.Contains(
                    "aved choices",
                    Assert.IsType<FormatException>(refusal).Message,
                    StringComparison.Ordinal
                );
            }
        });
        Assert.InRange(restored, Seeded.Costly(1500) / 20, int.MaxValue);
    }

    [Theory]
    [InlineData("huge exponents on one variable", 2000, "without exponents")]
    [InlineData("flags", 3000, "too many tests")]
    [InlineData("clauses", 30_000, "characters")]
    public void A_link_past_a_limit_is_refused(string kind, int parts, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<FormatException>(() => Ticket.All.Restore(Links.Make(kind, parts, new Random(1)))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Scattered_values_of_tied_numbers_are_refused_once_they_pass_the_budget() =>
        Assert.Contains(
            "too scattered",
            Assert
                .Throws<BudgetExceededException>(() =>
                    Ticket.All.Restore(Links.Make("values ruled out of two tied numbers", 2000, new Random(1))).Count()
                )
                .Message,
            StringComparison.Ordinal
        );

    private static string Damage(string link, Random random)
    {
        MatchCollection words = Regex.Matches(link, @"""[^""]*""|[-\d.e]+|.");
        Match word = words[random.Next(words.Count)];
        MatchCollection objects = Regex.Matches(link, @"\{[^{}]*\}");
        Match whole = objects[random.Next(objects.Count)];
        int times = random.Pick(2, 30, 70, 300);
        return random.Next(7) switch
        {
            0 => link[..word.Index],
            1 => Put(word, ""),
            2 => Put(word, words[random.Next(words.Count)].Value),
            3 => Put(word, string.Concat(Enumerable.Repeat(word.Value, times))),
            4 => Put(whole, string.Join(',', Enumerable.Repeat(whole.Value, times))),
            5 => Put(
                whole,
                string.Concat(Enumerable.Repeat("{\"not\":", times)) + whole.Value + new string('}', times)
            ),
            _ => Put(word, random.Pick(Pieces)),
        };

        string Put(Match old, string text) => link[..old.Index] + text + link[(old.Index + old.Length)..];
    }

    private static void CheckAnswers(string link, Random random)
    {
        Space<Ticket> space = Ticket.All.Restore(link);
        Assert.Equal(space.Choices, Ticket.All.Restore(space.Save()).Choices);
        if (space.Choices.Any(choice => choice.ToString().EndsWith("no longer has", StringComparison.Ordinal)))
        {
            Assert.False(space.IsConsistent);
            return;
        }

        JsonElement[] choices =
        [
            .. JsonSerializer.Deserialize<JsonElement>(link, Deep).GetProperty("choices").EnumerateArray(),
        ];
        if (space.TrySolve(out Ticket? solution))
        {
            Assert.True(solution.IsValid() && choices.All(choice => Holds(choice, solution)));
        }

        Ticket other = Ticket.All.Sample(random);
        Assert.Equal(choices.All(choice => Holds(choice, other)), space.WithValuesOf(other).IsConsistent);
    }

    // The format's meaning, with none of the product's code.
    private static bool Holds(JsonElement choice, Ticket ticket)
    {
        Dictionary<string, JsonElement> members = choice
            .EnumerateObject()
            .ToDictionary(member => member.Name, member => member.Value);
        (string kind, JsonElement operand) = members.First(member => member.Key is not ("variable" or "sum"));
        object? value = members.TryGetValue("variable", out JsonElement name)
            ? ValueOf(name.GetString()!, ticket)
            : null;
        return kind switch
        {
            "not" => !Holds(operand, ticket),
            "all" => operand.EnumerateArray().All(part => Holds(part, ticket)),
            "any" => operand.EnumerateArray().Any(part => Holds(part, ticket)),
            "has" => ((Extras)value!).HasFlag(Enum.Parse<Extras>(operand.GetString()!)),
            "in" or "notIn" => kind
                == "in"
                == operand
                    .EnumerateArray()
                    .Any(item =>
                        item.ValueKind == JsonValueKind.Number ? Exact(item) == Exact(value!) : $"{item}" == $"{value}"
                    ),
            "ranges" => operand
                .EnumerateArray()
                .Any(range => !(Exact(value!) < Exact(range[0])) && !(Exact(value!) > Exact(range[1]))),
            _ => (
                kind,
                (
                    members["sum"]
                        .EnumerateArray()
                        .Aggregate(BigInteger.Zero, (sum, addend) => sum + AmountOf(addend, ticket))
                    - Exact(operand)!.Value
                ).Sign
            )
                is
                    ("below" or "atMost" or "isNot", < 0)
                    or
                    ("atMost" or "is" or "atLeast", 0)
                    or
                    ("isNot" or "atLeast" or "above", > 0),
        };
    }

    private static BigInteger AmountOf(JsonElement addend, Ticket ticket) =>
        addend.TryGetProperty("when", out JsonElement when) && !Holds(when, ticket) ? 0
        : addend.TryGetProperty("variable", out JsonElement name) || addend.TryGetProperty("objective", out name)
            ? Exact(addend.GetProperty("times"))!.Value
                * Exact(ValueOf(name.GetString()!, ticket))!.Value
                / Exact(1)!.Value
        : Exact(addend.GetProperty("times"))!.Value;

    private static object ValueOf(string name, Ticket ticket) =>
        name.StartsWith("Marks[", StringComparison.Ordinal)
            ? ticket.Marks[int.Parse(name[6..^1], CultureInfo.InvariantCulture)]
            : typeof(Ticket).GetProperty(name)!.GetValue(ticket)!;

    // In units of the 3,100th decimal place.
    private static BigInteger? Exact(object number)
    {
        string[] halves = (
            number is JsonElement json
                ? json.GetRawText()
                : Convert.ToDecimal(number, CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture)
        ).Split('e');
        int places = halves[0].Contains('.') ? halves[0].Length - 1 - halves[0].IndexOf('.') : 0;
        return halves[0] == "null"
            ? null
            : BigInteger.Parse(halves[0].Replace(".", ""), CultureInfo.InvariantCulture)
                * BigInteger.Pow(
                    10,
                    3100 - places + (halves.Length > 1 ? int.Parse(halves[1], CultureInfo.InvariantCulture) : 0)
                );
    }
}
