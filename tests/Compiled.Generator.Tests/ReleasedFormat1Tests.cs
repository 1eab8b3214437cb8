using Compiled.Runtime;

namespace Compiled.Generator.Tests;

/// <summary>
/// What the first release's generator wrote, which users have in their assemblies.
/// </summary>
public class ReleasedFormat1Tests
{
    private static readonly Release Stored = new("Format1");

    private static byte[] Plan => Stored.Read("Format1.plan");

    [Fact]
    public void Generated_code_of_format_1_still_compiles_and_matches_its_rules() =>
        BruteForce.Check(Stored.CompileWith("").GetType("Order")!, new Random(1));

    // The files beside the generated code say what is right: cafe.uvl has 7 solutions, and net.uai's likeliest weighs
    // 0.75 * 0.7.
    [Theory]
    [InlineData(
        "(Cafe.All.Count(), Cafe.All.Enumerate().All(cafe => cafe.IsValid()), Cafe.Solve().Café, Cafe.Vars[1].Name)",
        "(7, True, True, Tea €)"
    )]
    [InlineData(
        "(Cafe.Given(new() { Honey = true }).Count(), Cafe.Given(new() { Honey = true }).Sample().Milk)",
        "(1, False)"
    )]
    [InlineData("new Cafe { Café = true, Milk = true, Honey = true }.BrokenRules().Single().Line", "10")]
    [InlineData(
        "(Net.All.Count(), Net.All.MostLikely(), new Net().IsValid(), new Net { x1 = 3 }.BrokenRules()[0].Name)",
        "(5, Net { x0 = True, x1 = 2 }, False, x1)"
    )]
    [InlineData("Math.Round(1000 * Net.All.Probability(Net.Vars.x1.Is(2)))", "650")]
    public void Generated_code_of_a_file_model_of_format_1_still_runs(string query, string expected) =>
        Assert.Equal(expected, Stored.Evaluate(query));

    // It has a table plan, a search plan, a deleted hidden variable and a weight.
    [Fact]
    public void A_plan_of_format_1_still_opens_whole()
    {
        var model = new Model<int[]>(Plan, codes => [.. codes], (codes, index) => codes[index]);
        var variables = new VariableList<int[]>(model);
        Assert.Equal(46722, model.All.Count());
        Assert.Equal(4.4159160793439485, model.All.Log10Weight(), 1e-9);
        Assert.All(Enumerable.Range(0, 20), seed => Assert.Empty(model.CheckRules(model.All.Sample(new Random(seed)))));
        Assert.Equal(
            "x1 and x2 cannot hold together",
            Assert
                .Single(model.All.With(variables[0].IsValue(true)).With(variables[1].IsValue(true)).Explain().Rules)
                .Message
        );
    }

    [Fact]
    public void A_plan_from_a_newer_generator_is_refused_in_clear_words()
    {
        byte[] newer = Plan;
        newer["COMPILED".Length] = 99;
        string message = Assert
            .Throws<NotSupportedException>(() =>
                new Model<int[]>(newer, codes => codes, (codes, index) => codes[index])
            )
            .Message;
        Assert.Matches(
            "format version 99, but this version of Compiled reads up to \\d+. "
                + "Update the application's Compiled package",
            message
        );
    }
}
