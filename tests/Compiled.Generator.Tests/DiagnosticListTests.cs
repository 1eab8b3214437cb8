extern alias generator;

using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Tests;

/// <summary>The list of all diagnostics, against the manual and the tests.</summary>
public class DiagnosticListTests
{
    [Fact]
    public void Every_diagnostic_has_an_entry_in_the_manual_and_a_test()
    {
        string manual = File.ReadAllText(Repository.PathOf("docs/diagnostics.md"));
        string tests = string.Concat(
            Directory
                .GetFiles(Repository.PathOf("tests/Compiled.Generator.Tests"), "*DiagnosticTests.cs")
                .Select(File.ReadAllText)
        );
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
}
