extern alias generator;

using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Tests;

public class DiagnosticTests
{
    private const string Variables =
        "public bool A { get; set; } public bool B { get; set; } [Range(0, 3)] public int N { get; set; } ";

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
    public void A_fault_in_a_member_gets_one_diagnostic(string members, string id, string place, string words) =>
        AssertOnly(new Build($"[ConstraintModel] partial class M {{ {Variables}{members} }}"), id, place, words);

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

    [Theory]
    [InlineData("p cnf 1 1\n\n2 0", "CMP015", 3, "Variable 2 is above")]
    [InlineData("c\np cnf 2 2\n1 2 0", "CMP016", 2, "It may be cut short")]
    [InlineData("p cnf 1 2\n1 0\n-1 0", "CMP012", 3, "line 2: x1 is required, line 3: x1 is forbidden")]
    public void A_fault_in_a_file_is_at_its_line(string text, string id, int line, string words)
    {
        var build = Build.WithFiles(
            "[ConstraintModel(File = \"x.cnf\")] partial class M { }",
            ("/project/x.cnf", text)
        );
        FileLinePositionSpan place = Assert.Single(build.Diagnostics).Location.GetLineSpan();
        Assert.Equal(
            (id, "/project/x.cnf", line),
            (build.Diagnostics[0].Id, place.Path, place.StartLinePosition.Line + 1)
        );
        Assert.Contains(words, Build.MessageOf(build.Diagnostics[0]));
        Assert.Empty(build.FaultsInGeneratedCode);
    }

    [Fact]
    public void A_file_with_many_dead_features_gets_one_summary() =>
        AssertOnly(
            Build.WithFiles(
                "[ConstraintModel(File = \"x.cnf\")] partial class M { }",
                ("x.cnf", Corpus.ToDimacs(3000, [.. Enumerable.Range(1, 2000).Select(variable => (int[])[-variable])]))
            ),
            "CMP019",
            "M",
            "2000 of the file's 3000 variables are true in no solution: x1, x2,"
        );

    [Fact]
    public void Two_files_with_one_name_are_ambiguous_until_the_path_tells_them_apart()
    {
        (string, string)[] files = [("/a/x.cnf", "p cnf 1 0"), ("C:\\b\\x.cnf", "p cnf 2 0")];
        AssertOnly(
            Build.WithFiles("[ConstraintModel(File = \"x.cnf\")] partial class M { }", files),
            "CMP014",
            "M",
            "Give more of its path"
        );
        Assert.Equal(
            "4",
            Build
                .WithFiles(
                    "[ConstraintModel(File = \"./b/x.cnf\")] partial class M { } "
                        + "public class Program { public static object Run() => M.All.Count(); }",
                    files
                )
                .Run()
        );
    }

    [Fact]
    public void A_fault_of_the_generators_own_is_reported_and_not_thrown() =>
        AssertOnly(
            new Build(Build.Compile(["[ConstraintModel(File = \"x.cnf\")] partial class M { }"]), [new BrokenFile()]),
            "CMP020",
            "M",
            "NotSupportedException"
        );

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

    [Fact]
    public void A_puzzle_with_one_solution_gets_no_warning() =>
        Assert.Empty(
            new Build(
                $"[ConstraintModel] partial class M {{ {Variables} [Rule] bool R => A != B && N == (A ? 2 : 7); }}"
            ).Diagnostics
        );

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

    [Fact]
    public void Every_diagnostic_has_an_entry_in_the_manual_and_a_test()
    {
        string manual = File.ReadAllText(Repository.PathOf("docs/diagnostics.md"));
        string tests = File.ReadAllText(Repository.PathOf("tests/Compiled.Generator.Tests/DiagnosticTests.cs"));
        Assert.All(
            typeof(generator::Compiled.Generator.Diagnostics.Problems)
                .GetFields()
                .Select(field => (DiagnosticDescriptor)field.GetValue(null)!),
            problem =>
            {
                Assert.Contains(
                    $"| <a id=\"{problem.HelpLinkUri.Split('#')[1]}\"></a>{problem.Id} "
                        + $"| {problem.DefaultSeverity.ToString().ToLowerInvariant()} |",
                    manual
                );
                Assert.Contains($"\"{problem.Id}\"", tests);
            }
        );
    }

    private static void AssertOnly(Build build, string id, string place, string words)
    {
        Diagnostic diagnostic = Assert.Single(build.Diagnostics);
        Assert.Contains(words, Build.MessageOf(diagnostic));
        Assert.Equal((id, place), (diagnostic.Id, Build.CodeAt(diagnostic.Location)));
        Assert.Empty(build.FaultsInGeneratedCode);
    }

    private sealed class BrokenFile : AdditionalText
    {
        public override string Path => "x.cnf";

        public override Microsoft.CodeAnalysis.Text.SourceText GetText(CancellationToken cancellationToken = default) =>
            throw new NotSupportedException();
    }
}
