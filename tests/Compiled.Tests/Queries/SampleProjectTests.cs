using BikeShop;
using BurglarAlarm;

namespace Compiled.Tests.Queries;

/// <summary>The burglar alarm against the marginals in its paper, the bike shop's pages, and the PC builder.</summary>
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
        Page page = Shop.Answer(new Move(null, "Frame", "Carbon"));
        Button panniers = page.Options.Single(option => option.Name == "Panniers").Buttons[1];
        Assert.Equal("excluded", panniers.State);
        Assert.Contains("Nothing heavy may be clamped to a carbon frame.", panniers.Reason);
        Assert.Equal(
            "Frame is Steel",
            $"{Bike.All.Restore(Shop.Answer(new Move(page.Saved, "Frame", "Steel")).Saved)}"
        );
        Assert.Empty(Bike.All.Restore(Shop.Answer(new Move(page.Saved, "Frame", "Carbon")).Saved).Choices);
        Assert.Equal(["Frame is Carbon"], Shop.Answer(new Move(page.Saved, "Kickstand", "True")).GivenUp);
        Assert.Equal("1", Shop.Answer(new Move(page.Saved, IsSurprise: true)).Count);
    }

    [Fact]
    public void The_shop_keeps_one_budget_and_lists_the_five_cheapest()
    {
        Page page = Shop.Answer(new Move(Shop.Answer(new Move(null, "Frame", "Carbon")).Saved, Budget: 1600));
        Assert.Equal([1500, 1500, 1500, 1500, 1500], page.Cheapest.Select(offer => offer.Price));
        Assert.InRange(page.Dearest, 1501, 1600);
        Assert.Equal(
            "Frame is Carbon; Price is at most 3000",
            $"{Bike.All.Restore(Shop.Answer(new Move(page.Saved, Budget: 3000)).Saved)}"
        );
        Assert.Equal(["Frame is Carbon"], Shop.Answer(new Move(page.Saved, Budget: 1000)).GivenUp);
        Assert.Equal("1", Shop.Answer(new Move(page.Cheapest[4].Saved)).Count);
    }

    [Fact]
    public void The_pc_builder_counts_and_prices_the_orders_that_its_rules_accept()
    {
        PcBuilder.Drive[] drives = [.. PcBuilder.Drive.All.Enumerate()];
        PcBuilder.Pc[] valid =
        [
            .. from cpu in PcBuilder.Pc.Vars.Cpu.Values.Cast<string>()
            from board in PcBuilder.Pc.Vars.Board.Values.Cast<string>()
            from card in PcBuilder.Graphics.All.Enumerate().Append(null)
            from list in Enumerable.Range(1, 3).SelectMany(count => Seeded.Product(Enumerable.Repeat(drives, count)))
            from size in Enum.GetValues<PcBuilder.CaseSize>()
            let pc = new PcBuilder.Pc
            {
                Cpu = cpu,
                Board = board,
                MemoryGb = 64,
                Graphics = card,
                Drives = [.. list],
                Case = size,
                SupplyWatts = 650,
            }
            where pc.IsValid()
            select pc,
        ];
        Space<PcBuilder.Pc> space = PcBuilder.Pc.Given(new() { MemoryGb = 64, SupplyWatts = 650 });
        Assert.Equal(
            valid.Select(pc => pc.Price).Order(),
            space.OrderBy(PcBuilder.Pc.Objectives.Price).Select(pc => pc.Price)
        );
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
