using static Compiled.Generator.Tests.Faults;

namespace Compiled.Generator.Tests;

/// <summary>What the build says about a rule that it cannot translate, or that can fail.</summary>
public class RuleDiagnosticTests
{
    [Theory]
    [InlineData("[Rule, Obsolete(\"x\", true)] bool R => A;", "CMP005", "R", "is obsolete")]
    [InlineData("[Rule] int R => 1;", "CMP005", "R", "of type bool")]
    [InlineData("[Rule] bool R(bool x) => x;", "CMP005", "R", "with no parameters")]
    [InlineData("[Rule] bool R { get; }", "CMP005", "R", "needs a body")]
    [InlineData("[Objective] float R => 1;", "CMP005", "R", "int, long, decimal or double")]
    [InlineData(
        "[Rule] bool R => A || Console.ReadLine() == null;",
        "CMP006",
        "Console.ReadLine()",
        "Write a helper of your own"
    )]
    [InlineData(
        "[Rule] bool R => A || new object() != null;",
        "CMP006",
        "new object()",
        "can make the project's own types"
    )]
    [InlineData("[Rule] bool R() { A = true; return B; }", "CMP006", "A = true", "only to its own locals")]
    [InlineData(
        "[Rule] bool R() { try { return A; } finally { } }",
        "CMP006",
        "try { return A; } finally { }",
        "A rule's statements are"
    )]
    [InlineData(
        "[Rule] bool R => new[] { A, B }.Chunk(2).Any();",
        "CMP006",
        "new[] { A, B }.Chunk(2)",
        "cannot use Chunk"
    )]
    [InlineData("[Rule] bool R => new int[2, N].Length > 0;", "CMP006", "new int[2, N]", "constant at build time")]
    [InlineData(
        "[Rule] bool R => F().Any(); IEnumerable<int> F() { int k = 0; var q = new[] { N }.Where(x => x > k); "
            + "k = 2; return q; }",
        "CMP006",
        "k",
        "changes after a lambda has captured it"
    )]
    [InlineData("[Rule] bool R => A && Missing;", "CMP006", "A && Missing", "It does not compile")]
    [InlineData("public int C { get; set; } [Rule] bool R => C > 1;", "CMP007", "C", "Give it a [Range(min, max)]")]
    [InlineData("[NotInModel] public bool C { get; set; } [Rule] bool R => C;", "CMP007", "C", "without [NotInModel]")]
    [InlineData("static bool On = true; [Rule] bool R => On;", "CMP007", "On", "if it is const, or read-only")]
    [InlineData(
        "static readonly bool On = true; static M() { On = false; } [Rule] bool R => On;",
        "CMP007",
        "On",
        "if it is const, or read-only"
    )]
    [InlineData(
        "[Rule] bool R => A || 6 / N > 2;",
        "CMP008",
        "6 / N",
        "can divide by zero, for example when A is false and N is 0"
    )]
    [InlineData(
        "[Rule] bool R => N + (int.MaxValue - 2) > 0;",
        "CMP008",
        "N + (int.MaxValue - 2)",
        "can overflow, for example when N is 3"
    )]
    [InlineData(
        "[Size(3)] public bool[] C { get; set; } = []; [Rule] bool R => Enumerable.Range(0, 3).All(i => C[i + 1]);",
        "CMP008",
        "C[i + 1]",
        "can be outside the array"
    )]
    [InlineData("public bool? C { get; set; } [Rule] bool R => C!.Value;", "CMP008", "C!.Value", "the value of a null")]
    [InlineData(
        "[Rule] bool R => N switch { 0 => A, 1 or 2 => B };",
        "CMP008",
        "N switch { 0 => A, 1 or 2 => B }",
        "match none of its arms"
    )]
    [InlineData(
        "[Rule] bool R => A ? B : throw new Exception();",
        "CMP008",
        "throw new Exception()",
        "be reached, and throw"
    )]
    [InlineData("[Rule] bool R => F(A); static bool F(bool x) => x || F(x);", "CMP009", "F(x)", "use a loop")]
    [InlineData(
        "[Rule] bool R() { for (long i = 0; i >= 0; i++) { } return A; }",
        "CMP009",
        "R",
        "Check that its loops end"
    )]
    public void A_fault_in_a_rule_gets_one_diagnostic(string members, string id, string place, string words) =>
        AssertOnly(WithMembers(members), id, place, words);

    [Fact]
    public void All_different_on_a_list_is_refused_where_the_language_takes_it_for_one_value()
    {
        const string Source = """
            [ConstraintModel]
            public partial class Seats
            {
                [InModel, Size(2), Range(1, 3)] public List<int> Places { get; init; } = [];
                [Rule] bool Apart => Logic.AllDifferent(Places);
            }
            """;
        var build = new Build(Build.Compile([Source], Microsoft.CodeAnalysis.CSharp.LanguageVersion.CSharp12), []);
        Assert.Contains("AsEnumerable", Build.MessageOf(Assert.Single(build.Diagnostics)));
    }
}
