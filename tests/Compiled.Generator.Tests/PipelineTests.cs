extern alias generator;

using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Compiled.Generator.Tests;

public class PipelineTests
{
    private const string First = "[Rule] bool First => A || B;";
    private const string Second = "[Rule] bool Second => !A || !B;";
    private const string Model =
        $"[ConstraintModel] partial class M {{ public bool A {{ get; set; }} public bool B {{ get; set; }} "
        + $"{First} {Second} }} [ConstraintModel(File = \"x.cnf\")] partial class F {{ }}";

    [ModuleInitializer]
    internal static void UseSnapshots() => VerifySourceGenerators.Initialize();

    [Fact]
    public Task A_class_reads_as_it_did() =>
        Verify(new Build(File.ReadAllText(Repository.PathOf("samples/Cars/Car.cs"))).Driver).UseDirectory("Snapshots");

    [Fact]
    public Task A_file_model_reads_as_it_did() =>
        Verify(
                Build
                    .WithFiles(
                        "[ConstraintModel(File = \"cafe.uvl\")] public partial class Cafe { }",
                        ("cafe.uvl", SavedFiles.Uvl)
                    )
                    .Driver
            )
            .UseDirectory("Snapshots");

    [Theory]
    [InlineData(Model + " class Unrelated { }", 0)]
    [InlineData("// A comment moves everything down.\n\n" + Model, 0)]
    [InlineData("swap", 0)]
    [InlineData("change", 1)]
    public void Only_an_edit_to_a_models_meaning_plans_it_again(string edit, int planned)
    {
        string edited =
            edit == "swap" ? Model.Replace($"{First} {Second}", $"{Second} {First}", StringComparison.Ordinal)
            : edit == "change" ? Model.Replace("A || B", "A || !B", StringComparison.Ordinal)
            : edit;
        var build = Build.WithFiles(Model, ("x.cnf", "p cnf 2 0"));
        CSharpCompilation next = build.Input.ReplaceSyntaxTree(
            build.Input.SyntaxTrees[0],
            Build.Compile([edited]).SyntaxTrees[0]
        );
        Assert.Equal(planned, CountPlanned(build.Driver.RunGenerators(next)));
    }

    [Fact]
    public void A_plan_from_the_trial_of_encodings_costs_the_cache_no_hit()
    {
        const string Source = """
            [ConstraintModel] partial class M
            {
                [Size(5), Range(0, 300)] public int[] N { get; set; } = [];
                [Rule] bool R => N[0] <= N[1] && N[2] <= N[3] && N[3] <= N[4];
            }
            """;
        var build = new Build(Source);
        Assert.Empty(build.Errors);
        GeneratorDriver driver = build.Driver.RunGenerators(
            Build.Compile([Source.Replace("N[0] <= N[1]", "(N[0] <= N[1])", StringComparison.Ordinal)])
        );
        Assert.Equal((2, 0), (build.Generator.Cache.Translations, CountPlanned(driver)));
    }

    [Fact]
    public void Another_file_plans_nothing_again_and_the_models_own_does()
    {
        var file = new TextFile("x.cnf", "p cnf 2 0");
        var build = new Build(Build.Compile([Model]), [file]);
        Assert.Equal(
            0,
            CountPlanned(
                build.Driver.AddAdditionalTexts([new TextFile("y.cnf", "p cnf 1 0")]).RunGenerators(build.Input)
            )
        );
        Assert.Equal(
            1,
            CountPlanned(
                build.Driver.ReplaceAdditionalText(file, new TextFile("x.cnf", "p cnf 3 0")).RunGenerators(build.Input)
            )
        );
    }

    [Fact]
    public void A_cached_warning_moves_with_its_rule()
    {
        const string Source =
            "[ConstraintModel] partial class M { public bool A { get; set; } [Rule] bool R => A || !A; }";
        var build = new Build(Source);
        GeneratorDriver driver = build.Driver.RunGenerators(
            build.Input.ReplaceSyntaxTree(build.Input.SyntaxTrees[0], Build.Compile(["\n\n" + Source]).SyntaxTrees[0])
        );
        Assert.Equal(
            (0, 3),
            (
                CountPlanned(driver),
                Assert.Single(driver.GetRunResult().Diagnostics).Location.GetLineSpan().StartLinePosition.Line
            )
        );
    }

    [Theory]
    [InlineData("class Other { }", "class Other { int x; } class More { }", 0)]
    [InlineData("int Unread() => 1;", "int Unread() => 2;\n\nstatic readonly int Spare = 1;", 0)]
    [InlineData("Limit = 2", "Limit = 3", 1)]
    [InlineData("[1, 2]", "[1, 3]", 1)]
    [InlineData("Small, Big", "Big, Small", 1)]
    [InlineData("Range(0, 3)", "Range(0, 2)", 1)]
    [InlineData("int Unread() => 1;", "protected override int Extra => 1;", 1)]
    [InlineData("static int Help(long x) => 0;", "static int Help(long x) => 0; static int Help(int x) => 1;", 1)]
    [InlineData("int Unread() => 1;", "static M() { Table[0] = 0; }", 1)]
    public void Only_an_edit_to_what_the_rules_reach_translates_them_again(string before, string after, int translated)
    {
        const string Source = """
            enum Cpu { Small, Big } class Other { } class Base { public const int Limit = 2; protected virtual int Extra => 0; protected int More => Extra; }
            [ConstraintModel] partial class M : Base
            {
                int Unread() => 1;
                static readonly int[] Table = [1, 2];
                static int Help(long x) => 0;
                [Range(0, 3)] public int N { get; set; }
                [Rule] bool R => 6 / N < Limit + Table[(int)Cpu.Big] + Help(N) + More;
            }
            """;
        var build = new Build(Source);
        var edited = new Build(Source.Replace(before, after, StringComparison.Ordinal));
        GeneratorDriver driver = build.Driver.RunGenerators(edited.Input);
        Assert.Equal(1 + translated, build.Generator.Cache.Translations);
        Assert.Equal(
            edited.Diagnostics.Select(found => found.ToString()),
            driver.GetRunResult().Diagnostics.Select(found => found.ToString())
        );
    }

    private static int CountPlanned(GeneratorDriver driver) =>
        driver
            .GetRunResult()
            .Results[0]
            .TrackedSteps[generator::Compiled.Generator.ModelGenerator.PlanningStage]
            .SelectMany(step => step.Outputs)
            .Count(output => output.Reason != IncrementalStepRunReason.Cached);
}
