using System.IO.Compression;
using System.Text;

namespace Compiled.Generator.Tests;

/// <summary>The packed product, in projects outside the checkout.</summary>
public class PackageTests(Feed feed) : IClassFixture<Feed>
{
    private const string Program =
        "<OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><Nullable>enable</Nullable><ImplicitUsings>enable</ImplicitUsings>";

    private const string CarQueries = """
        using Cars;
        using Compiled;

        Space<Car> towing = Car.Given(new() { Towbar = true });
        Console.WriteLine($"{Car.Solve().IsValid()} {Car.Sample().IsValid()} {Car.All.Count()} {towing.Count()} {string.Join(",", towing.Possible(Car.Vars.Engine))}");
        Console.WriteLine($"{towing.Marginalize(Car.Vars.Engine, Car.Vars.Trim).Count} {towing.With(Car.Vars.Engine.Is(Engine.Electric)).IsConsistent} {new Car { HeatPump = true }.BrokenRules()[0]}");
        (decimal budget, Trim[] trims) = (23_000, [Trim.Base, Trim.Comfort]);
        Space<Car> cheap = Car.All.Where(car => car.Price <= budget + 100 && trims.Contains(car.Trim));
        Console.WriteLine($"{Car.All.Restore(cheap.Save()).Count() == Car.All.Enumerate().Count(car => car.Price <= 23_100)} {cheap.OrderBy(Car.Objectives.Price).ElementAt(1).Price} {Car.All.Nearest(new Car { HeatPump = true, Towbar = true }).HeatPump}");
        var random = new Random(1);
        Console.WriteLine(string.Join(" ", Enumerable.Range(0, 5).Select(_ => Car.Sample(random).Price)));
        """;

    // The last line is what seed 1 gives, on every machine and with every runtime.
    private const string CarAnswers =
        "True True 40 13 Petrol,Diesel\n5 False HeatPumpIsElectric\nTrue 21250 False\n24150 25100 21700 24150 30100\n";

    [Fact]
    public void The_opening_example_runs_with_only_the_package() =>
        Assert.Equal(CarAnswers, Shell.Run(NewCarProject("Plain", ""), "dotnet", "run"));

    [NativeFact]
    public void A_native_program_publishes_with_no_warning_and_gives_the_same_samples()
    {
        string folder = NewCarProject(
            "Native",
            "<PublishAot>true</PublishAot><TrimmerSingleWarn>false</TrimmerSingleWarn>"
        );
        Assert.DoesNotContain("warning", Shell.Run(folder, "dotnet", "publish", "--output", "out"));
        Assert.Equal(CarAnswers, Shell.Run(folder, Path.Combine(folder, "out", "Native")));
    }

    [Fact]
    public void A_netstandard_library_holds_models_whatever_way_their_files_were_saved()
    {
        byte[][] forms =
        [
            .. SavedFiles.Forms(SavedFiles.Uvl).Where((_, index) => index % 6 == 0),
            .. SavedFiles.Forms(SavedFiles.Uvl).Take(5),
        ];
        feed.NewProject(
            "Library",
            "Compiled",
            "<TargetFramework>netstandard2.0</TargetFramework>",
            "<AdditionalFiles Include=\"*.uvl\" />"
        );
        var source = new StringBuilder(
            "[Compiled.ConstraintModel] public partial class Pair { public bool A { get; set; } "
                + "public bool B { get; set; } [Compiled.Rule] bool R => A || B; }"
        );
        foreach ((int index, byte[] bytes) in forms.Index())
        {
            feed.Write("Library", $"form{index}.uvl", bytes);
            source
                .Append("[Compiled.ConstraintModel(File = \"form")
                .Append(index)
                .Append(".uvl\")] public partial class Form")
                .Append(index)
                .Append(" { }");
        }

        feed.Write("Library", "Models.cs", source.ToString());
        string folder = feed.NewProject(
            "Loader",
            "Compiled.Compiler",
            Program,
            "<ProjectReference Include=\"../Library/Library.csproj\" />"
        );
        feed.Write(
            "Loader",
            "Program.cs",
            "Console.Write($\"{Pair.All.Count()} "
                + "{Compiled.Compiler.CompiledModel.Load(\"../Library/form0.uvl\").All.Count()} \");"
                + string.Concat(
                    forms.Select(
                        (_, index) =>
                            $"Console.Write(Form{index}.Solve().Café && Form{index}.Vars[1].Name == \"Tea €\" "
                            + $"? Form{index}.All.Count() : 0);"
                    )
                )
        );
        Assert.Equal("3 7 " + new string('7', forms.Length), Shell.Run(folder, "dotnet", "run"));
    }

    [Fact]
    public void The_tool_installs_and_counts()
    {
        string folder = feed.Write("Tool", "a.uvl", SavedFiles.Uvl);
        Shell.Run(
            folder,
            "dotnet",
            "tool",
            "install",
            "Compiled.Tool",
            "--version",
            Feed.Version,
            "--tool-path",
            "tools",
            "--source",
            feed.Packages
        );
        Assert.EndsWith(
            "c s exact arb int 7\n",
            Shell.Run(folder, Path.Combine(folder, "tools", "compiled"), "count", "a.uvl")
        );
    }

    [Theory]
    [InlineData(
        "Compiled",
        "lib/netstandard2.0/Compiled.xml",
        "lib/net8.0/Compiled.xml",
        "analyzers/dotnet/cs/Compiled.Generator.dll"
    )]
    [InlineData("Compiled.Compiler", "lib/net8.0/Compiled.Compiler.xml")]
    public void A_package_has_its_readme_docs_and_symbols(string package, params string[] entries)
    {
        using ZipArchive archive = ZipFile.OpenRead(Path.Combine(feed.Packages, $"{package}.{Feed.Version}.nupkg"));
        Assert.Subset(
            archive.Entries.Select(entry => entry.FullName).ToHashSet(),
            entries.Append("README.md").ToHashSet()
        );
        Assert.True(File.Exists(Path.Combine(feed.Packages, $"{package}.{Feed.Version}.snupkg")));
    }

    [CloneFact]
    public void The_readmes_command_runs_in_a_fresh_clone()
    {
        using var scratch = new Scratch();
        Shell.Run(scratch.Folder, "git", "clone", "--quiet", Repository.Root, ".");
        string[] command = File.ReadLines(Path.Combine(scratch.Folder, "README.md"))
            .First(line => line.StartsWith("dotnet run", StringComparison.Ordinal))
            .Split('#')[0]
            .Trim()
            .Split(' ');
        Assert.Contains(
            "Solutions: 40\n",
            Shell.Run(scratch.Folder, command[0], [.. command[1..], "--property:RunAnalyzers=false"])
        );
        Assert.NotEmpty(
            Directory.GetFiles(
                Path.Combine(scratch.Folder, "samples", "Cars", "Generated"),
                "Cars.Car.g.cs",
                SearchOption.AllDirectories
            )
        );
    }

    private string NewCarProject(string name, string properties)
    {
        feed.Write(name, "Car.cs", File.ReadAllBytes(Repository.PathOf("samples/Cars/Car.cs")));
        feed.Write(name, "Program.cs", CarQueries);
        return feed.NewProject(name, "Compiled", Program + properties);
    }

    private sealed class NativeFactAttribute : FactAttribute
    {
        public NativeFactAttribute() =>
            Skip =
                Environment.GetEnvironmentVariable("COMPILED_NATIVE") == "1"
                    ? null
                    : "This needs a C toolchain. Set COMPILED_NATIVE=1 to run it.";
    }

    private sealed class CloneFactAttribute : FactAttribute
    {
        public CloneFactAttribute() =>
            Skip = Path.Exists(Repository.PathOf(".git")) ? null : "This is not a git checkout.";
    }
}
