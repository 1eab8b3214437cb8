using static Compiled.Generator.Tests.Faults;

namespace Compiled.Generator.Tests;

/// <summary>What planning finds: contradictions, dead values, redundant rules, and a budget that is too small.</summary>
public class PlanDiagnosticTests
{
    [Theory]
    [InlineData(
        "[Rule] bool R => A; [Rule] bool S => B || N > 0; [Rule] bool T => !A;",
        "CMP012",
        "R",
        "these rules contradict each other: R, T."
    )]
    [InlineData(
        "[Rule] bool R => !A || B; [Rule] bool S => !(A && B);",
        "CMP017",
        "A",
        "In no solution is A true, because of R, S."
    )]
    [InlineData("[Rule] bool R => N >= 0;", "CMP018", "R", "R is always true")]
    [InlineData(
        "[Rule] bool R => !A || B; [Rule] bool S => !B || N > 1; [Rule] bool T => !A || N > 0;",
        "CMP018",
        "T",
        "T follows from R, S"
    )]
    public void A_fault_in_the_rules_together_gets_one_diagnostic(
        string members,
        string id,
        string place,
        string words
    ) => AssertOnly(WithMembers(members), id, place, words);

    [Fact]
    public void A_model_over_its_budget_names_the_variables_and_the_rules()
    {
        var build = new Build(
            """
            [ConstraintModel(Budget = 1)] partial class M
            {
                [Size(14, 14), Range(0, 3)] public int[,] Map { get; set; } = new int[14, 14];
                public bool Other { get; set; }
                [Rule] bool Apart => Enumerable.Range(1, 13).All(i => Enumerable.Range(1, 13).All(j => Map[i, j] != Map[i - 1, j] && Map[i, j] != Map[i, j - 1]));
            }
            """
        );
        AssertOnly(build, "CMP013", "Apart", "The variables most to blame: Map[");
        Assert.Contains(
            "The rules that tie them together: Apart. Loosen or split those rules, or raise the budget, "
                + "as in [ConstraintModel(Budget = 8)]",
            Build.MessageOf(build.Diagnostics[0])
        );
    }

    [Fact]
    public void A_puzzle_with_one_solution_gets_no_warning() =>
        Assert.Empty(
            new Build(
                $"[ConstraintModel] partial class M {{ {Variables} [Rule] bool R => A != B && N == (A ? 2 : 7); }}"
            ).Diagnostics
        );
}
