using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace Compiled.Benchmarks;

/// <summary>How long the generator runs after an edit in another file, as an editor has it do at each pause.</summary>
internal static class EditorSuite
{
    private const string Usings =
        "global using System; global using System.Collections.Generic; global using System.Linq; "
        + "global using Compiled; "
        + "global using System.ComponentModel.DataAnnotations; global using System.Numerics;";

    private static readonly MetadataReference[] References =
    [
        .. Directory
            .GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System*.dll")
            .Append(typeof(Logic).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static void Run()
    {
        Report.Header("models", "how many", "after an edit, median", "the slowest", "which");
        Row(
            "the corpus's files",
            Corpus
                .Table(Setup.Models)
                .Select(row => row["file"])
                .Select(file =>
                    (
                        file,
                        Time(
                            $"[ConstraintModel(File = \"{file}\", Budget = 0)] partial class Model {{ }}",
                            [Corpus.PathOf(Setup.Models, file)]
                        )
                    )
                )
        );
        Row(
            "the tests' cases",
            from path in Directory.GetFiles(
                Repository.PathOf("tests/Compiled.Generator.Tests/Cases"),
                "*.cs",
                SearchOption.AllDirectories
            )
            let text = File.ReadAllText(path)
            let files = Regex
                .Matches(text, "^// File: (.*)$", RegexOptions.Multiline)
                .Select(file => Path.Combine(Path.GetDirectoryName(path)!, file.Groups[1].Value))
            select (Path.GetFileName(path), Time(text, [.. files]))
        );
        Row(
            "car ranges",
            ((string[])["small", "medium", "big"]).Select(name =>
                (name, Time(new CarRange(name).Source, new CarRange(name).Tables, 10))
            )
        );
    }

    private static void Row(string title, IEnumerable<(string Name, double Seconds)> models)
    {
        (string Name, double Seconds)[] all = [.. models.OrderBy(model => model.Seconds)];
        Report.Row(
            title,
            all.Length,
            Report.Time(Measure.Median(all.Select(model => model.Seconds))),
            Report.Time(all[^1].Seconds),
            all[^1].Name
        );
    }

    private static double Time(string source, string[] files, double warmUp = 0.25)
    {
        var generator = (IIncrementalGenerator)
            Assembly.LoadFrom(AppProject.Generator).CreateInstance("Compiled.Generator.ModelGenerator")!;
        SyntaxTree other = CSharpSyntaxTree.ParseText("");
        var compilation = CSharpCompilation.Create(
            "App",
            [CSharpSyntaxTree.ParseText(Usings), CSharpSyntaxTree.ParseText(source), other],
            References,
            new(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable)
        );
        GeneratorDriver driver = CSharpGeneratorDriver
            .Create([generator.AsSourceGenerator()], files.Select(path => new DiskText(path)))
            .RunGenerators(compilation);
        return Measure.Warm(
            edit =>
                driver = driver.RunGenerators(
                    compilation.ReplaceSyntaxTree(
                        other,
                        CSharpSyntaxTree.ParseText($"class Other {{ int Field{edit}; }}")
                    )
                ),
            warmUp
        );
    }

    private sealed class DiskText(string path) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) =>
            SourceText.From(File.ReadAllText(path));
    }
}
