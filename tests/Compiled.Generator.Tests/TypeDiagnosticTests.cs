using static Compiled.Generator.Tests.Faults;

namespace Compiled.Generator.Tests;

/// <summary>What the build says about a type as a whole, and about rules that no model enforces.</summary>
public class TypeDiagnosticTests
{
    [Theory]
    [InlineData("[RuleTable(\"a.csv\")] class M { }", "CMP021", "M", "nothing enforces its [RuleTable]")]
    [InlineData(
        "[ConstraintModel, RuleTable(\"a.csv\")] partial class M { }",
        "CMP014",
        "RuleTable(\"a.csv\")",
        "Add <AdditionalFiles"
    )]
    [InlineData(
        "[ConstraintModel] partial class M : IValidatableObject { [Size(2), Range(0, 3)] public int[] L { get; "
            + "set; } = []; }",
        "CMP025",
        "Range(0, 3)",
        "as a whole"
    )]
    [InlineData(
        "[ConstraintModel] partial record M(bool A) { [Rule(\"None\", ResourceType = typeof(M))] bool R => A; }",
        "CMP005",
        "R",
        "a static string property of M"
    )]
    [InlineData(
        "[ConstraintModel] partial record M(bool A, bool B, bool C, bool D, bool E, "
            + "bool F) { [Rule] bool R => A && B && C && D && E; }",
        "CMP017",
        "A",
        "The same goes for 4 more values in A, B, C, D, E."
    )]
    [InlineData(
        "[ConstraintModel] partial record M([Range(0, 3)] long N) : IValidatableObject;",
        "CMP025",
        "Range(0, 3)",
        "Write [Range(0.0, 3.0)]."
    )]
    [InlineData("[ConstraintModel] class M { }", "CMP001", "M", "has to be 'partial'")]
    [InlineData(
        "class Outer { [ConstraintModel] partial class M { } }",
        "CMP001",
        "Outer",
        "Outer has to be 'partial'"
    )]
    [InlineData("[ConstraintModel] file partial class M { }", "CMP001", "M", "not 'file'")]
    [InlineData("[ConstraintModel] abstract partial class M { }", "CMP001", "M", "cannot hold a solution")]
    [InlineData("[ConstraintModel] partial class M { public bool All { get; set; } }", "CMP002", "All", "Rename it")]
    [InlineData(
        "class Base { public void Solve() { } } [ConstraintModel] partial class M : Base { }",
        "CMP002",
        "Solve",
        "Rename it"
    )]
    [InlineData(
        "[ConstraintModel] partial record M(bool A, string Name);",
        "CMP003",
        "Name",
        "no value to construct M with. Give it [InModel] and [AllowedValues"
    )]
    [InlineData(
        "[ConstraintModel] partial class M(string name) { }",
        "CMP003",
        "M",
        "no constructor that a solution can call"
    )]
    [InlineData(
        "[ConstraintModel] partial class M { public required string Name { get; init; } }",
        "CMP003",
        "Name",
        "Give it a default"
    )]
    [InlineData(
        "enum E { } [ConstraintModel] partial class M { public E X { get; set; } }",
        "CMP004",
        "X",
        "E has no members"
    )]
    [InlineData(
        "enum E { [Weight(-1)] X } [ConstraintModel] partial class M { public E X { get; set; } }",
        "CMP010",
        "Weight(-1)",
        "zero or more"
    )]
    [InlineData(
        "enum E { [Weight(2)] X } [ConstraintModel] partial class M { [Hidden] public E H { get; set; } }",
        "CMP010",
        "H",
        "is hidden"
    )]
    [InlineData(
        "class Base { [Rule] bool R => true; } [ConstraintModel] partial class M : Base { }",
        "CMP005",
        "R",
        "Make it protected"
    )]
    [InlineData(
        "[ConstraintModel] partial class M { [Size(2)] public M[] Parts { get; set; } = []; }",
        "CMP011",
        "Parts",
        "M contains M"
    )]
    [InlineData(
        "[ConstraintModel(Budget = -1)] partial class M { }",
        "CMP023",
        "ConstraintModel(Budget = -1)",
        "from 1 to"
    )]
    [InlineData(
        "[ConstraintModel(File = \"x.cnf\")] partial class M { }",
        "CMP014",
        "M",
        "<AdditionalFiles Include=\"x.cnf\" />"
    )]
    [InlineData(
        "[ConstraintModel(File = \"x.txt\")] partial class M { }",
        "CMP015",
        "M",
        "The extension does not tell the format"
    )]
    [InlineData(
        "[ConstraintModel] partial class M { } class Sub : M { [Rule] bool R => true; }",
        "CMP021",
        "R",
        "Sub is not a model"
    )]
    [InlineData(
        "[ConstraintModel] partial class M { void F() { [Rule] bool R() => true; } }",
        "CMP021",
        "R",
        "not a member of one"
    )]
    [InlineData(
        "[ConstraintModel] partial class M { } static class X { [Factor] static double R(this M m) => 1; }",
        "CMP021",
        "R",
        "not a member of one"
    )]
    [InlineData(
        "class P { [Rule] bool R => true; } class Box { public List<P>? Ps { get; set; } } "
            + "[ConstraintModel] partial class M { public Box? X { get; set; } }",
        "CMP021",
        "X",
        "holds a P, which has rules"
    )]
    [InlineData(
        "[ConstraintModel] partial class M { [Range(0, 9), RegularExpression(\"[0-9]\")] public int X { get; set; } }",
        "CMP022",
        "RegularExpression(\"[0-9]\")",
        "say the same in a [Rule]"
    )]
    [InlineData(
        "interface I { [Rule] protected bool R => true; } [ConstraintModel] partial class M : I { }",
        "CMP005",
        "R",
        "Make it public"
    )]
    [InlineData(
        "class Base { [Rule] protected bool R => true; } "
            + "[ConstraintModel] partial class M : Base { bool R(int x) => true; }",
        "CMP005",
        "R",
        "is hidden by another member"
    )]
    [InlineData(
        "class Base { public bool A { get; set; } } [ConstraintModel] partial class M : Base { new int A; }",
        "CMP004",
        "A",
        "the name of another member"
    )]
    [InlineData(
        "[ConstraintModel] partial class P { public bool HasValue { get; set; } } "
            + "[ConstraintModel] partial class M { [Size(1)] public P?[] X { "
            + "get; set; } = []; }",
        "CMP004",
        "X",
        "which adds a variable HasValue"
    )]
    [InlineData(
        "[ConstraintModel] partial class M { [Obsolete(\"x\", true)] public M() { } }",
        "CMP003",
        "M",
        "no constructor"
    )]
    [InlineData(
        "interface I { [Rule] bool R => true; } [ConstraintModel] partial class M { } class Sub : M, I { }",
        "CMP021",
        "Sub",
        "do not enforce 'R'"
    )]
    [InlineData(
        "[ConstraintModel] partial class M { } abstract class Mid : M { [Rule] protected bool R => true; } "
            + "class Sub : Mid { }",
        "CMP021",
        "Sub",
        "do not enforce 'R'"
    )]
    public void A_fault_in_a_type_gets_one_diagnostic(string source, string id, string place, string words) =>
        AssertOnly(new Build(source), id, place, words);

    [Theory]
    [InlineData("} class Sub : M { [Rule] protected override bool R => B;")]
    [InlineData(
        "private P? Own { get; set; } [NotInModel] public P? Other { get; set; } } class P { [Rule] bool S => true;"
    )]
    public void A_rule_that_is_not_dropped_gets_no_warning(string rest) =>
        Assert.Empty(
            new Build(
                $"[ConstraintModel] partial class M {{ {Variables} [Rule] protected virtual bool R => A || B; {rest} }}"
            ).Diagnostics
        );
}
