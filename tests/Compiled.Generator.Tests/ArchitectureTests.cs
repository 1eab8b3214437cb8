using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Compiled.Generator.Tests;

/// <summary>The code keeps to the floors that docs/architecture.md draws.</summary>
public class ArchitectureTests
{
    // In the drawing a project is a line of its own, and each floor under it is its folders and then their job.
    private static readonly List<Folder> Drawing = ReadDrawing();
    private static readonly Dictionary<SyntaxTree, Folder> Homes = Drawing
        .Select(folder => folder.Project)
        .Distinct()
        .SelectMany(Parse)
        .ToDictionary();
    private static readonly Lazy<List<Use>> Uses = new(FindUses);

    [Fact]
    public void A_folder_uses_only_those_on_lower_floors()
    {
        string upward = Describe(Uses.Value.Where(use => use.Used.Floor <= use.User.Floor));
        Assert.True(upward.Length == 0, upward);
    }

    [Fact]
    public void Every_folder_in_the_drawing_has_code() => Assert.Empty(Drawing.Except(Homes.Values));

    [Fact]
    public void The_runtime_has_at_most_ten_folders_at_its_top() =>
        Assert.InRange(
            Drawing
                .Where(folder => folder.Project == "src/Compiled")
                .DistinctBy(folder => folder.Name.Split('/')[0])
                .Count(),
            1,
            10
        );

    private static string Describe(IEnumerable<Use> uses) =>
        string.Join("\n", uses.Select(use => $"{use.File} uses {use.Type} from {use.Used.Name}").Distinct());

    // A file belongs to the nearest folder above it that is drawn.
    private static Folder Find(string project, string[] steps) =>
        Drawing.Find(folder =>
            folder.Project == project && folder.Name == (steps is [] ? "." : string.Join('/', steps))
        )
        ?? (
            steps.Length > 1
                ? Find(project, steps[..^1])
                : throw new KeyNotFoundException($"{project}/{steps.FirstOrDefault()} is not drawn.")
        );

    private static List<Folder> ReadDrawing()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/architecture.md"));
        string[] lines = Regex.Match(page, "```text\n(.*?)\n```", RegexOptions.Singleline).Groups[1].Value.Split('\n');
        List<Folder> folders = [];
        string project = "";
        foreach ((int floor, string line) in lines.Index().Where(entry => entry.Item.Length > 0))
        {
            if (line[0] != ' ')
            {
                project = line;
                continue;
            }

            string names = line.TrimStart().Split("  ")[0];
            folders.AddRange(names.Split(", ").Select(name => new Folder(project, name, floor)));
        }

        return folders;
    }

    private static IEnumerable<(SyntaxTree Tree, Folder Folder)> Parse(string project)
    {
        var options = new CSharpParseOptions(LanguageVersion.Latest, preprocessorSymbols: ["NET", "VECTORS"]);
        foreach (string path in Directory.GetFiles(Repository.PathOf(project), "*.cs", SearchOption.AllDirectories))
        {
            string[] steps = Path.GetRelativePath(Repository.PathOf(project), path).Split(Path.DirectorySeparatorChar);
            if (steps[0] is not ("bin" or "obj"))
            {
                yield return (
                    CSharpSyntaxTree.ParseText(File.ReadAllText(path), options, path),
                    Find(project, steps[..^1])
                );
            }
        }
    }

    // All the projects are bound as one, so that a name resolves to the file that declares it.
    private static List<Use> FindUses()
    {
        SyntaxTree usings = CSharpSyntaxTree.ParseText(
            "global using System; global using System.Collections.Generic; global using System.IO; "
                + "global using System.Linq; global using System.Threading;"
        );
        IEnumerable<MetadataReference> framework = Build
            .Compile([])
            .References.Where(reference =>
                !Path.GetFileName(reference.Display)!.StartsWith("Compiled", StringComparison.Ordinal)
            );
        MetadataReference[] roslyn =
        [
            .. ((Type[])[typeof(Compilation), typeof(CSharpCompilation)]).Select(type =>
                MetadataReference.CreateFromFile(type.Assembly.Location)
            ),
        ];
        var compilation = CSharpCompilation.Create("All", [usings, .. Homes.Keys], [.. framework, .. roslyn]);
        List<Use> uses = [];
        foreach ((SyntaxTree tree, Folder user) in Homes)
        {
            SemanticModel model = compilation.GetSemanticModel(tree);
            foreach (SimpleNameSyntax name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
            {
                ISymbol? symbol = model.GetSymbolInfo(name).Symbol;
                INamedTypeSymbol? type = symbol as INamedTypeSymbol ?? symbol?.ContainingType;
                if (type?.Locations.FirstOrDefault()?.SourceTree is { } home && Homes[home] != user)
                {
                    uses.Add(new Use(Path.GetFileName(tree.FilePath), user, type.Name, Homes[home]));
                }
            }
        }

        Assert.Contains(uses, use => use is { User.Name: "Plans/Combining", Type: "Cells" });
        return uses;
    }

    /// <summary>A higher floor has a lower number.</summary>
    private sealed record Folder(string Project, string Name, int Floor);

    private sealed record Use(string File, Folder User, string Type, Folder Used);
}
