using Microsoft.CodeAnalysis;
using static Compiled.Generator.Tests.Faults;

namespace Compiled.Generator.Tests;

/// <summary>What the build says about variables and their weights.</summary>
public class VariableDiagnosticTests
{
    [Theory]
    [InlineData(
        "bool _c; public bool C { get => _c; set => _c = !value; }",
        "CMP004",
        "C",
        "Mark it [InModel] if it does"
    )]
    [InlineData(
        "[AllowedValues(\"a\")] public string? C { get; set; }",
        "CMP024",
        "C",
        "Give it [InModel] and [AllowedValues"
    )]
    [InlineData("[InModel] public string? C { get; set; }", "CMP004", "C", "has [InModel] but is not a variable")]
    [InlineData("[InModel] public List<bool>? C { get; set; }", "CMP004", "C", "needs a greatest length")]
    [InlineData("[InModel, AllowedValues(1.5)] public decimal C { get; set; }", "CMP004", "C", "cannot list decimals")]
    [InlineData("[InModel, NotInModel] public bool C { get; set; }", "CMP004", "C", "Remove one")]
    [InlineData("[Range(5, 1)] public int C { get; set; }", "CMP004", "C", "Put the minimum first")]
    [InlineData("[RangeStep(1)] public decimal C { get; set; }", "CMP004", "C", "needs a [Range]")]
    [InlineData("[Range(0, 9), RangeStep(0.5)] public int C { get; set; }", "CMP004", "C", "a whole number above zero")]
    [InlineData("[Range(0, 9), RangeStep(0)] public decimal C { get; set; }", "CMP004", "C", "a number above zero")]
    [InlineData("[Range(0, 9), RangeStep(1)] public double C { get; set; }", "CMP004", "C", "a decimal or an integer")]
    [InlineData("[Range(0, double.MaxValue), RangeStep(1)] public decimal C { get; set; }", "CMP004", "C", "28 digits")]
    [InlineData(
        "[Range(0, 1e6)] public long C { get; set; } [Rule] bool R => C * C > 9;",
        "CMP006",
        "C * C",
        "narrow its [Range]"
    )]
    [InlineData(
        "[Range(0, 2e9)] public int C { get; set; } [Rule] bool R => C + 147483648 > 9;",
        "CMP008",
        "C + 147483648",
        "when C is 2000000000"
    )]
    [InlineData("[Size(2, 2)] public bool[] C { get; set; } = [];", "CMP004", "C", "has 1 dimensions")]
    [InlineData("[Size(2)] public int[] C { get; set; } = [];", "CMP004", "C", "if it holds numbers")]
    [InlineData(
        "[Range(0, 9), AllowedValues(1, 2)] public long C { get; set; }",
        "CMP004",
        "C",
        "the property's own type"
    )]
    [InlineData(
        "[Size(2), MinLength(3)] public bool[] C { get; set; } = [];",
        "CMP004",
        "C",
        "which its [MinLength] rejects"
    )]
    [InlineData("[Compare(nameof(N))] public bool C { get; set; }", "CMP004", "C", "not a variable of the same type")]
    [InlineData("public bool __sheet { get; set; }", "CMP004", "__sheet", "Rename it")]
    public void A_fault_in_a_variable_gets_one_diagnostic(string members, string id, string place, string words) =>
        AssertOnly(WithMembers(members), id, place, words);

    [Theory]
    [InlineData("[Weight(1.5)] public bool C { get; set; }", "CMP010", "Weight(1.5)", "from 0 to 1")]
    [InlineData("[Weight(double.NaN)] public bool C { get; set; }", "CMP010", "Weight(double.NaN)", "from 0 to 1")]
    [InlineData("[Hidden, Weight(0.5)] public bool C { get; set; }", "CMP010", "Weight(0.5)", "is hidden")]
    [InlineData(
        "[Factor] double F => 1.0 / N;",
        "CMP010",
        "=> 1.0 / N",
        "negative, infinite or NaN, which no weight may, for example when N is 0"
    )]
    [InlineData(
        "[Hidden] public bool C { get; set; } [Factor] double F => C ? 2 : 1;",
        "CMP010",
        "F",
        "reads a hidden variable"
    )]
    public void A_fault_in_a_weight_gets_one_diagnostic(string members, string id, string place, string words) =>
        AssertOnly(WithMembers(members), id, place, words);

    [Fact]
    public void A_hidden_variable_cannot_be_chosen()
    {
        var build = new Build(
            "[ConstraintModel] partial record M([Hidden] bool H, bool A) { object F() => (Given(new() { H = "
                + "true }), Vars.H); }"
        );
        Assert.Equal(
            ["CS0117", "CS1061"],
            build
                .Output.GetDiagnostics()
                .Where(found => found.Severity == DiagnosticSeverity.Error)
                .Select(found => found.Id)
        );
    }
}
