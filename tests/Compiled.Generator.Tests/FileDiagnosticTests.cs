using Microsoft.CodeAnalysis;
using static Compiled.Generator.Tests.Faults;

namespace Compiled.Generator.Tests;

/// <summary>What the build says about a model from a file.</summary>
public class FileDiagnosticTests
{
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

    private sealed class BrokenFile : AdditionalText
    {
        public override string Path => "x.cnf";

        public override Microsoft.CodeAnalysis.Text.SourceText GetText(CancellationToken cancellationToken = default) =>
            throw new NotSupportedException();
    }
}
