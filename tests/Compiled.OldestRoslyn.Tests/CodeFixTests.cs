using Compiled.CodeFixes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;

namespace Compiled.Generator.Tests;

/// <summary>Applies a fix to the generator's first diagnostic, as an editor would. It has to leave none.</summary>
public class CodeFixTests
{
    private const string Model = "using Compiled; [ConstraintModel] partial class M { public bool A { get; set; } ";
    private const string Annotated = "using System.ComponentModel.DataAnnotations; " + Model;

    [Theory]
    [InlineData("[Compiled.ConstraintModel] public record M(bool A);", 0, "public partial record M")]
    [InlineData(
        "class O\n{\n    [Compiled.ConstraintModel]\n    record struct M(bool A);\n}",
        0,
        "partial class O",
        "\n    partial record struct M"
    )]
    [InlineData(
        Model + "public int N { get; set; } [Rule] bool R => A || N > 2; }",
        0,
        "using System.ComponentModel.DataAnnotations;",
        "[Range(0, 100)]"
    )]
    [InlineData(
        Model + "public decimal? N { get; set; } [Rule] bool R => A || N > 2; }",
        0,
        "[Range(0, 100), RangeStep(0.01)]"
    )]
    [InlineData(
        "using Compiled; [ConstraintModel] partial record M(bool A, byte N) { [Rule] bool R => A || N > 2; }",
        0,
        "A, [Range(0, 100)] byte N"
    )]
    [InlineData(Annotated + "[AllowedValues(\"a\", \"b\")] public string S { get; set; } = \"a\"; }", 0, "[InModel]")]
    [InlineData(
        Annotated + "[AllowedValues(\"a\", \"b\")] public string S { get; set; } = \"a\"; }",
        1,
        "[NotInModel]"
    )]
    [InlineData(
        Annotated + "[Length(1, 2)] public bool[] L { get; set; } = []; [Rule] bool R => A || L[0]; }",
        0,
        "[InModel]"
    )]
    [InlineData(
        Model
            + "\n    bool _b;\n\n    /// <summary>B.</summary>\n    public bool B { get => _b; set => _b = value; }\n}",
        0,
        "</summary>\n    [InModel]\n    public bool B"
    )]
    [InlineData(Model + "bool _b; public bool B { get => _b; set => _b = value; } }", 1, "[NotInModel]")]
    [InlineData(Model + "public M? Next { get; set; } }", 0, "[NotInModel]")]
    [InlineData(Model + "public P? Part { get; set; } } class P { [Rule] bool R => true; }", 0, "[NotInModel]")]
    public async Task A_fix_mends_the_source(string source, int choice, params string[] expected)
    {
        string mended = await FixAsync(choice, source);
        Assert.All(expected, text => Assert.True(mended.Contains(text), mended));
    }

    [Fact]
    public async Task A_property_in_another_file_is_mended_there() =>
        Assert.Contains(
            "[Range(0, 100)]",
            await FixAsync(
                0,
                Model + "[Rule] bool R => A || N > 2; }",
                "partial class M { public int N { get; set; } }"
            )
        );

    [Fact]
    public async Task The_budget_is_the_model_s_own_where_the_rule_to_blame_is_inherited() =>
        Assert.Contains(
            "[ConstraintModel(Budget = 0)] partial class M : Tiles",
            await FixAsync(
                0,
                """
                using System.ComponentModel.DataAnnotations; using System.Linq; using Compiled;
                class Tiles
                {
                    [Size(14, 14), Range(0, 3)] public int[,] Map { get; set; } = new int[14, 14];
                    [Rule] protected bool Apart => Enumerable.Range(1, 13).All(i => Enumerable.Range(1, 13).All(j => Map[i, j] != Map[i - 1, j] && Map[i, j] != Map[i, j - 1]));
                }
                """,
                "using Compiled;\n[ConstraintModel(Budget = 1)] partial class M : Tiles { }"
            )
        );

    [Theory]
    [InlineData("[Compiled.ConstraintModel] abstract partial class M { }")]
    [InlineData(Model + "public string S { get; set; } = \"\"; [Rule] bool R => A || S == \"\"; }")]
    [InlineData(Model + "[NotInModel] public int N { get; set; } [Rule] bool R => A || N > 0; }")]
    public async Task No_fix_is_offered_where_none_would_do(string source)
    {
        using var workspace = new AdhocWorkspace();
        Assert.Empty(await ListFixesAsync(Open(workspace, [source])));
    }

    private static Project Open(AdhocWorkspace workspace, string[] sources)
    {
        CSharpCompilation settings = Build.Compile([]);
        return sources
            .Index()
            .Aggregate(
                workspace
                    .AddProject("Models", LanguageNames.CSharp)
                    .WithCompilationOptions(settings.Options)
                    .WithMetadataReferences(settings.References),
                (project, source) => project.AddDocument($"Source{source.Index}.cs", source.Item).Project
            );
    }

    private static async Task<Build> BuildAsync(Project project) =>
        new((CSharpCompilation)(await project.GetCompilationAsync())!, []);

    private static async Task<List<CodeAction>> ListFixesAsync(Project project)
    {
        Diagnostic first = (await BuildAsync(project)).Diagnostics[0];
        List<CodeAction> fixes = [];
        await ((CodeFixProvider[])[new ModelFixes(), new PropertyFixes()])
            .Single(provider => provider.FixableDiagnosticIds.Contains(first.Id))
            .RegisterCodeFixesAsync(
                new CodeFixContext(
                    project.GetDocument(first.Location.SourceTree)!,
                    first,
                    (fix, _) => fixes.Add(fix),
                    default
                )
            );
        return fixes;
    }

    private static async Task<string> FixAsync(int choice, params string[] sources)
    {
        using var workspace = new AdhocWorkspace();
        CodeAction fix = (await ListFixesAsync(Open(workspace, sources)))[choice];
        Project mended = (await fix.GetOperationsAsync(default))
            .OfType<ApplyChangesOperation>()
            .Single()
            .ChangedSolution.Projects.Single();
        Build build = await BuildAsync(mended);
        Assert.Empty(build.Diagnostics);
        Assert.DoesNotContain(build.Output.GetDiagnostics(), found => found.Severity == DiagnosticSeverity.Error);
        return string.Join("\n", build.Input.SyntaxTrees.AsEnumerable()).ReplaceLineEndings("\n");
    }
}
