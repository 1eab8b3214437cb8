using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Tests;

/// <summary>
/// The programs in Cases. A header says what each prints ("// Prints: 6") or which diagnostic it gets ("// Gets:
/// CMP006"), and may name a warning ("// Warns: CMP013"), an additional file ("// File: x.csv") or a version of C# ("//
/// Needs: 14"). One that takes seconds says "// Runs: slowly", and is among the slow tests.
/// </summary>
public class CaseTests
{
    private const string SecondProject = "// The rest is in a second project, which references the first.";

    private static readonly string Folder = Repository.PathOf("tests/Compiled.Generator.Tests/Cases");

    public static TheoryData<string> Cases =>
        [
            .. Directory
                .GetFiles(Folder, "*.cs", SearchOption.AllDirectories)
                .Where(path =>
                    int.Parse(Header(File.ReadAllText(path), "Needs") ?? "0", CultureInfo.InvariantCulture)
                    <= Build.NewestCSharp
                )
                .Where(path => Seeded.IsFull || Header(File.ReadAllText(path), "Runs") is null)
                .Select(path => Path.GetRelativePath(Folder, path)),
        ];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_case_holds(string name)
    {
        string text = File.ReadAllText(Path.Combine(Folder, name));
        string[] projects = text.Split(SecondProject);
        AdditionalText[] files = Header(text, "File") is { } file
            ? [new TextFile(file, File.ReadAllText(Path.Combine(Folder, Path.GetDirectoryName(name)!, file)))]
            : [];
        Build? library = projects.Length > 1 ? new Build(Build.Compile([projects[0]], name: "First"), files) : null;
        Build build = Script.Compile(projects[^1], library is null ? files : [], library?.Emit(isReferenceOnly: true));
        if (Header(text, "Gets") is { } id)
        {
            Assert.Equal(
                id,
                Assert.Single(build.Diagnostics, found => found.Severity >= DiagnosticSeverity.Warning).Id
            );
            Assert.Empty(build.FaultsInGeneratedCode);
        }
        else
        {
            Assert.Equal(
                Header(text, "Prints"),
                Script.Run(build, library is null ? [] : [library.Emit()], Header(text, "Warns"))
            );
        }
    }

    private static string? Header(string text, string key) =>
        Regex.Match(text, $"^// {key}: (.*)$", RegexOptions.Multiline) is { Success: true } match
            ? match.Groups[1].Value
            : null;
}
