namespace Compiled.Generator.Tests;

/// <summary>
/// What the second release stored: plans in format 2, a rule table, and the source that a library carries. Shop.dll is
/// that release's build of the code beside it.
/// </summary>
public class ReleasedFormat2Tests
{
    private static readonly Release Stored = new("Format2");

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Generated_code_still_compiles_and_matches_its_rules(bool isDebug)
    {
        System.Reflection.Assembly shop = Stored.CompileWith("", isDebug);
        BruteForce.Check(shop.GetType("Shop.Gpu")!, new Random(1));
    }

    // Lines fit in n(n + 1)/2 ways. Eleven queens have 2,680 solutions, 96 of them with the first in a corner.
    [Theory]
    [InlineData("Limits.All.Count()", "50000500000000000000")]
    [InlineData("Limits.All.Where(limits => limits.Buffer <= 70).Bounds(Limits.Vars.Line)", "(1, 70)")]
    [InlineData("Limits.Given(new() { Quota = 9_876_543_210 }).Sample().Quota", "9876543210")]
    [InlineData("Limits.Given(new() { Line = 9, Buffer = 8 }).Explain().Rules.Single()", "Fits: A line has to fit.")]
    [InlineData("(Cart.All.Count(), Cart.Sample().IsValid())", "(583310587, True)")]
    [InlineData("(int)(100 * Cart.All.Maximize(Cart.Objectives.Price).Price)", "199991")]
    [InlineData("(Queens.Solve().IsValid(), Queens.Sample().IsValid())", "(True, True)")]
    [InlineData("Queens.All.With(Queens.Vars.Rows[0].Is(0)).Enumerate().Count(queens => queens.IsValid())", "96")]
    [InlineData("(Car.All.Count(), new Car(Engine.Electric, Gearbox.Direct, true).IsValid())", "(9, False)")]
    [InlineData("(Rig.All.Count(), Rig.All.Enumerate().All(rig => rig.IsValid()))", "(45, True)")]
    [InlineData("Rig.All.Nearest(new() { Spares = [0, 0], Gpu = new() { Count = 7 } }).IsValid()", "True")]
    [InlineData(
        "((IValidatableObject)new Gpu { Chip = Chip.Big, Count = 2 }).Validate(null!).Single()",
        "It draws too much."
    )]
    [InlineData("(Server.All.Count(), Server.All.Cover(2).All(server => server.IsValid()))", "(15, True)")]
    public void A_built_library_still_answers(string query, string expected) =>
        Assert.Equal(expected, RunAgainstLibrary($"Console.WriteLine({query});"));

    // With 400 watts, five of the six chips and counts fit. Each comes in two modes, lit or not.
    [Fact]
    public void A_model_still_takes_its_rules_from_the_source_that_the_library_carries() =>
        Assert.Equal(
            "20 True 18 True 7 Gpu.Fits",
            RunAgainstLibrary(
                """
                Console.WriteLine($"{Large.All.Count()} {Large.All.Enumerate().All(gpu => gpu.IsValid())}");
                Console.WriteLine($"{Van.All.Count()} {Van.All.Enumerate().All(van => van.IsValid())}");
                Console.WriteLine(Pc.All.Count());
                Console.WriteLine(new Pc(new() { Chip = Chip.Big, Count = 2 }).BrokenRules()[0].Name);

                [ConstraintModel]
                partial class Large : Gpu { public bool IsLit { get; init; } protected override int Limit => 400; }

                [ConstraintModel] partial record Van(Car Car, bool IsLong);
                [ConstraintModel] partial record Pc(Gpu? Gpu) { [Rule] bool Cool => !(Gpu?.Watts > 200); }
                """
            )
        );

    [Theory]
    [InlineData("IsValid()")]
    [InlineData("BrokenRules()")]
    public void An_undeclared_enum_value_still_throws(string call) =>
        Assert.StartsWith(
            "Chip has a value that its enum does not declare.",
            Assert
                .Throws<InvalidOperationException>(() => RunAgainstLibrary($"new Gpu {{ Chip = (Chip)7 }}.{call};"))
                .Message
        );

    [Theory]
    [InlineData("new Gpu { Chip = (Chip)7 }", "Chip")]
    [InlineData("new Pc(new Lit { Beside = (Chip)7 })", "Gpu.Beside")]
    [InlineData("new Pc(new Lit { Spare = new() { Chip = (Chip)7 } })", "Gpu.Spare.Chip")]
    public void An_undeclared_enum_value_is_still_a_failure_of_validation(string value, string path) =>
        Assert.Equal(
            path,
            RunAgainstLibrary(
                $$"""
                Console.WriteLine(((IValidatableObject){{value}}).Validate(null!).Single().MemberNames.Single());
                [ConstraintModel] partial class Lit : Gpu { public Chip Beside { get; init; } public Gpu Spare { get; init; } = new(); }
                [ConstraintModel] partial record Pc(Gpu Gpu) : IValidatableObject;
                """
            )
        );

    private static string RunAgainstLibrary(string program)
    {
        byte[] library = Stored.Read("Shop.dll");
        return Script.Run(Script.Compile("using Shop;" + program, library: library), [library]);
    }
}
