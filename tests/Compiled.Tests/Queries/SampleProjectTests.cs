using BikeShop;
using BurglarAlarm;

namespace Compiled.Tests.Queries;

/// <summary>The burglar alarm against the marginals in its paper, and the bike shop's pages.</summary>
public class SampleProjectTests
{
    private static readonly Space<Household> Tonight = Household.Given(
        new()
        {
            WatsonPhones = true,
            GibbsonPhones = false,
            RadioConfirms = false,
        }
    );

    [Fact]
    public void The_marginal_of_example_2_4_has_the_papers_clauses() =>
        AssertMarginal("a b e 1 2 3 4 5 6", "-b -1 a, -e -1 a, -2 a, b e 2 -a, 1 2 -a, a 3, -a 4, -e -6");

    [Fact]
    public void The_message_of_example_2_9_has_the_papers_clauses() =>
        AssertMarginal("a 1 2 3 4 5 6", "-2 a, a 3, 1 2 -a, -a 4");

    [Fact]
    public void The_daughters_node_of_example_2_9_has_the_papers_clauses() =>
        AssertMarginal("a d 1 2 3 4 5 6", "-2 a, a 3, -a 4, 1 2 -a, -a -5 d, 5 -d, a -d");

    [Fact]
    public void The_radios_node_of_example_2_9_has_the_papers_clauses() =>
        AssertMarginal("e c 1 2 3 4 5 6", "-e -6, -e -1 4, -2 4, 3 4, 1 2 3, -c");

    [Fact]
    public void The_shop_greys_out_a_value_with_the_reason_and_lets_a_pick_be_switched()
    {
        Page page = Shop.Describe([new Pick("Frame", "Carbon"), new Pick("Kickstand", "True")]);
        Assert.Equal([new Pick("Frame", "Carbon")], page.Picks);
        Button panniers = page.Options.Single(option => option.Name == "Panniers").Buttons[1];
        Assert.Equal("excluded", panniers.State);
        Assert.Contains("Nothing heavy may be clamped to a carbon frame.", panniers.Reasons);
        Assert.Equal(
            ["open", "open", "chosen", "open"],
            page.Options.Single(option => option.Name == "Frame").Buttons.Select(button => button.State)
        );
        Assert.Equal("1", Shop.Surprise(page.Picks).Count);
    }

    private static void AssertMarginal(string symbols, string clauses)
    {
        string[] names = symbols.Split(' ');
        IEnumerable<bool[]> expected = Seeded
            .Product(names.Select(_ => (bool[])[false, true]))
            .Where(row =>
                clauses
                    .Split(", ")
                    .All(clause =>
                        clause
                            .Split(' ')
                            .Any(literal => row[Array.IndexOf(names, literal.TrimStart('-'))] == (literal[0] != '-'))
                    )
            );
        Assert.Equal(
            expected,
            Tonight.Marginalize([.. names.Select(VariableOf)]).Select(row => row.Cast<bool>().ToArray())
        );
    }

    // The sample declares its variables in this order.
    private static Variable<Household> VariableOf(string symbol) =>
        Household.Vars["abecwgd123456".IndexOf(symbol, StringComparison.Ordinal)];
}
