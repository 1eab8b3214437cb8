using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Tests;

/// <summary>
/// Compiles and runs the C# in the README and the docs. After its usings, a block that starts with a type declares, and
/// any other is statements. A statement followed by <c>// => text</c> has to print as that text.
/// </summary>
public partial class ManualTests
{
    private const string ImplicitUsings =
        "using System; using System.Collections.Generic; using System.IO; using System.Linq;\n";

    private const string Support = """
        static class Manual
        {
            public static int Checked;
            public static void Is(string expected, object? value)
            {
                string actual = Show(value);
                Checked++;
                if (actual != expected) throw new Exception($"The manual says '{expected}', but it is '{actual}'.");
            }
            static string Show(object? value) => value switch
            {
                string text => text,
                bool truth => truth ? "true" : "false",
                double number => number.ToString("0.###", System.Globalization.CultureInfo.InvariantCulture),
                System.Collections.IEnumerable items => string.Join(", ", items.Cast<object?>().Select(Show)),
                _ => FormattableString.Invariant($"{value}"),
            };
        }
        """;

    public static TheoryData<string> Pages => [.. AllPages.Where(page => Blocks(page, "csharp").Any())];

    private static IEnumerable<string> AllPages =>
        Directory
            .GetFiles(Repository.PathOf("docs"), "*.md")
            .Select(path => "docs/" + Path.GetFileName(path))
            .Prepend("README.md");

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_examples_compile_and_give_what_they_say(string page)
    {
        ILookup<bool, string> blocks = Blocks(page, "csharp").ToLookup(block => Declaration().IsMatch(block));
        string statements = string.Join(
            "\n",
            blocks[false]
                .Select(block =>
                    Expectation()
                        .Replace(block, match =>
                            $"Manual.Is(@\"{match.Groups[2].Value.Replace("\"", "\"\"")}\", {match.Groups[1]});"
                        )
                )
        );

        // Statements have all the page's usings, and the other pages may use the first model of the one on queries.
        string usings = string.Concat(
            Blocks(page, "csharp").SelectMany(block => Using().Matches(block)).Select(line => line.Value).Distinct()
        );
        string[] sources =
        [
            .. Blocks("docs/queries.md", "csharp").Take(page is "README.md" or "docs/queries.md" ? 0 : 1),
            .. blocks[true],
            Support,
            $"{usings}public static class Program {{ public static object Run() {{ "
                + $"{Using().Replace(statements, "")}\nreturn Manual.Checked; }} }}",
        ];
        var build = new Build(
            Build
                .Compile(sources, usings: ImplicitUsings)
                .AddReferences(
                    ((Type[])[typeof(Assert), typeof(TheoryData), typeof(CsCheck.Gen)]).Select(type =>
                        MetadataReference.CreateFromFile(type.Assembly.Location)
                    )
                ),
            [
                .. Blocks(page, "pict").Select(text => new TextFile("browsers.pict", text)),
                .. Blocks(page, "uvl").Select(text => new TextFile("phone.uvl", text)),
                .. Blocks(page, "csv").Select(text => new TextFile("stock.csv", text)),
            ]
        );
        Assert.Equal($"{blocks[false].Sum(block => Regex.Count(block, "// =>"))}", build.Run());
    }

    [Fact]
    public void Every_link_leads_to_a_file() =>
        Assert.All(AllPages, page =>
            Assert.All(
                Regex
                    .Matches(File.ReadAllText(Repository.PathOf(page)), @"\]\(([^)#:]+)[)#]")
                    .Select(link => link.Groups[1].Value),
                target =>
                    Assert.True(
                        Path.Exists(Path.Combine(Path.GetDirectoryName(Repository.PathOf(page))!, target)),
                        $"{page} links to {target}"
                    )
            )
        );

    private static IEnumerable<string> Blocks(string page, string language) =>
        Regex
            .Matches(File.ReadAllText(Repository.PathOf(page)), $"```{language}\n(.*?)```", RegexOptions.Singleline)
            .Select(match => match.Groups[1].Value);

    [GeneratedRegex(@"\A(using .*;\n|\n)*(public |\[)")]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^using [\w.]+;\n", RegexOptions.Multiline)]
    private static partial Regex Using();

    [GeneratedRegex(@"^(\S.*); +// => (.*)$", RegexOptions.Multiline)]
    private static partial Regex Expectation();
}
