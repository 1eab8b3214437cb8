extern alias generator;

using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Compiled.Generator.Tests;

public class PipelineTests
{
    private const string First = "[Rule] bool First => A || B;";
    private const string Second = "[Rule] bool Second => !A || !B;";
    private const string Model = $"[ConstraintModel] partial class M {{ public bool A {{ get; set; }} public bool B {{ get; set; }} {First} {Second} }} [ConstraintModel(File = \"x.cnf\")] partial class F {{ }}";

    [ModuleInitializer]
    internal static void UseSnapshots() => VerifySourceGenerators.Initialize();

    [Fact]
    public Task A_class_reads_as_it_did() => Verify(new Build(File.ReadAllText(Repository.PathOf("samples/Cars/Car.cs"))).Driver).UseDirectory("Snapshots");

    [Fact]
    public Task A_file_model_reads_as_it_did() =>
        Verify(Build.WithFiles("[ConstraintModel(File = \"cafe.uvl\")] public partial class Cafe { }", ("cafe.uvl", SavedFiles.Uvl)).Driver).UseDirectory("Snapshots");

    [Theory]
    [InlineData(Model + " class Unrelated { }", 0)]
    [InlineData("// A comment moves everything down.\n\n" + Model, 0)]
    [InlineData("swap", 0)]
    [InlineData("change", 1)]
    public void Only_an_edit_to_a_models_meaning_plans_it_again(string edit, int planned)
    {
        string edited = edit == "swap" ? Model.Replace($"{First} {Second}", $"{Second} {First}", StringComparison.Ordinal)
            : edit == "change" ? Model.Replace("A || B", "A || !B", StringComparison.Ordinal)
            : edit;
        var build = Build.WithFiles(Model, ("x.cnf", "p cnf 2 0"));
        CSharpCompilation next = build.Input.ReplaceSyntaxTree(build.Input.SyntaxTrees[0], Build.Compile([edited]).SyntaxTrees[0]);
        Assert.Equal(planned, CountPlanned(build.Driver.RunGenerators(next)));
    }

    [Fact]
    public void Another_file_plans_nothing_again_and_the_models_own_does()
    {
        var file = new TextFile("x.cnf", "p cnf 2 0");
        var build = new Build(Build.Compile([Model]), [file]);
        Assert.Equal(0, CountPlanned(build.Driver.AddAdditionalTexts([new TextFile("y.cnf", "p cnf 1 0")]).RunGenerators(build.Input)));
        Assert.Equal(1, CountPlanned(build.Driver.ReplaceAdditionalText(file, new TextFile("x.cnf", "p cnf 3 0")).RunGenerators(build.Input)));
    }

    [Fact]
    public void A_cached_warning_moves_with_its_rule()
    {
        const string Source = "[ConstraintModel] partial class M { public bool A { get; set; } [Rule] bool R => A || !A; }";
        var build = new Build(Source);
        GeneratorDriver driver = build.Driver.RunGenerators(build.Input.ReplaceSyntaxTree(build.Input.SyntaxTrees[0], Build.Compile(["\n\n" + Source]).SyntaxTrees[0]));
        Assert.Equal((0, 3), (CountPlanned(driver), Assert.Single(driver.GetRunResult().Diagnostics).Location.GetLineSpan().StartLinePosition.Line));
    }

    private static int CountPlanned(GeneratorDriver driver) => driver.GetRunResult().Results[0].TrackedSteps[generator::Compiled.Generator.ModelGenerator.PlanningStage]
        .SelectMany(step => step.Outputs).Count(output => output.Reason != IncrementalStepRunReason.Cached);
}
