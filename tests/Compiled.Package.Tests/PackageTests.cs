using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace Compiled.Package.Tests;

/// <summary>The packed product, in projects outside the checkout.</summary>
[Collection(nameof(Feed))]
public class PackageTests(Feed feed)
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

    private const string WebApplication = """
        using FeatureFlags;
        using Microsoft.AspNetCore.Mvc;
        using Microsoft.Extensions.Options;

        var builder = WebApplication.CreateBuilder();
        builder.Logging.ClearProviders();
        builder.Services.AddValidation().AddControllers();
        builder.Services.AddOptions<Flags>().ValidateDataAnnotations();
        var app = builder.Build();
        app.MapPost("/minimal", (Flags flags) => "");
        app.MapControllers();
        app.Urls.Add("http://127.0.0.1:0");
        await app.StartAsync();
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = new(app.Urls.Single()) };
        foreach (string path in (string[])["minimal", "mvc"])
        foreach (object body in (object[])[new { LegacyCart = true }, new { LegacyCart = true, Wallets = true }, new { IndexReplicas = 9 }, new { Search = 77 }])
        {
            var answer = await client.PostAsJsonAsync(path, body);
            var errors = answer.IsSuccessStatusCode ? null : await answer.Content.ReadFromJsonAsync<ValidationProblemDetails>();
            Console.WriteLine($"{path}: {answer.StatusCode} {errors?.Errors.First().Value[0]}".Trim());
        }

        try { _ = app.Services.GetRequiredService<IOptions<Flags>>().Value; }
        catch (OptionsValidationException invalid) { Console.WriteLine(invalid.Message); }

        [ApiController]
        public class FlagsController : ControllerBase
        {
            [HttpPost("/mvc")] public string Post(Flags flags) => "";
        }
        """;

    // The last line is what seed 1 gives, on every machine and with every runtime.
    private const string CarAnswers =
        "True True 40 13 Petrol,Diesel\n5 False HeatPumpIsElectric\nTrue 21250 False\n24150 25100 21700 24150 30100\n";

    [SlowFact]
    public void The_opening_example_runs_with_only_the_package() =>
        Assert.Equal(CarAnswers, Shell.Run(NewCarProject("Plain", ""), "dotnet", "run"));

    [SlowFact(Needs.Toolchain)]
    public void A_native_program_publishes_with_no_warning_and_gives_the_same_samples()
    {
        string folder = NewCarProject(
            "Native",
            "<PublishAot>true</PublishAot><TrimmerSingleWarn>false</TrimmerSingleWarn>"
        );
        Assert.DoesNotContain("warning", Shell.Run(folder, "dotnet", "publish", "--output", "out"));
        Assert.Equal(CarAnswers, Shell.Run(folder, Path.Combine(folder, "out", "Native")));
    }

    [SlowFact(Needs.Toolchain)]
    public void A_native_program_builds_writes_and_reads_a_model()
    {
        string folder = feed.NewProject(
            "NativeShop",
            "Compiled.Compiler",
            Program + "<PublishAot>true</PublishAot><TrimmerSingleWarn>false</TrimmerSingleWarn>"
        );
        feed.Write("NativeShop", "Shop.cs", BuiltShop.Source);
        feed.Write("NativeShop", "Program.cs", "Console.Write(Shop.Run());");
        Assert.DoesNotContain("warning", Shell.Run(folder, "dotnet", "publish", "--output", "out"));
        Assert.Equal(BuiltShop.Answers, Shell.Run(folder, Path.Combine(folder, "out", "NativeShop")));
    }

    [SlowFact]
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

    [SlowFact]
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

    [SlowFact]
    public void The_packages_have_their_docs_and_symbols_and_a_readme_with_no_relative_link()
    {
        AssertHas(
            "Compiled",
            "lib/netstandard2.0/Compiled.xml",
            "lib/net8.0/Compiled.xml",
            "analyzers/dotnet/cs/Compiled.Generator.dll",
            "analyzers/dotnet/cs/Compiled.CodeFixes.dll"
        );
        AssertHas("Compiled.Compiler", "lib/net8.0/Compiled.Compiler.xml");
        Assert.Contains(
            $"id=\"Compiled\" version=\"[{Feed.Version}]\"",
            Read("Compiled.Compiler", "Compiled.Compiler.nuspec")
        );
        string[] original = File.ReadAllLines(Repository.PathOf("README.md"));
        Assert.All((string[])["Compiled", "Compiled.Compiler", "Compiled.Tool"], package =>
        {
            string readme = Read(package, "README.md").ReplaceLineEndings("\n");
            Assert.DoesNotContain("](", readme);
            Assert.Subset(readme.Split('\n').ToHashSet(), original.Where(line => !line.Contains("](")).ToHashSet());
        });

        void AssertHas(string package, params string[] entries)
        {
            Assert.All(entries, entry => Assert.NotEmpty(Read(package, entry)));
            Assert.True(File.Exists(Path.Combine(feed.Packages, $"{package}.{Feed.Version}.snupkg")));
        }
    }

    [SlowFact]
    public void A_diagnostic_links_to_its_entry_in_the_packed_manual()
    {
        feed.Write(
            "Warned",
            "M.cs",
            "[Compiled.ConstraintModel] partial record M(bool A, bool B) { [Compiled.Rule] bool R => A; }"
        );
        string folder = feed.NewProject(
            "Warned",
            "Compiled",
            "<TargetFramework>net10.0</TargetFramework><TreatWarningsAsErrors>false</TreatWarningsAsErrors>"
        );
        string link = Regex
            .Match(Shell.Run(folder, "dotnet", "build"), @"CMP017: .*\((file:.*)#cmp017\)")
            .Groups[1]
            .Value;
        Assert.Contains("id=\"cmp017\"", File.ReadAllText(new Uri(link).LocalPath));
    }

    [SlowFact]
    public void Options_and_requests_are_validated_by_the_rules()
    {
        feed.Write("Web", "Flags.cs", File.ReadAllBytes(Repository.PathOf("samples/FeatureFlags/Flags.cs")));
        feed.Write("Web", "Program.cs", WebApplication);
        Assert.Equal(
            """
            minimal: OK
            minimal: BadRequest Wallets are part of the new checkout.
            minimal: BadRequest The cluster has room for 3 replicas.
            minimal: BadRequest Search must be one of Off, Database, Index.
            mvc: OK
            mvc: BadRequest Wallets are part of the new checkout.
            mvc: BadRequest The cluster has room for 3 replicas.
            mvc: BadRequest Search must be one of Off, Database, Index.
            DataAnnotation validation failed for 'Flags' members: 'LegacyCart,NewCheckout' with the error: 'Exactly one of the two checkouts serves the cart.'.

            """,
            Shell.Run(feed.NewProject("Web", "Compiled", Program, sdk: "Microsoft.NET.Sdk.Web"), "dotnet", "run")
        );
    }

    [SlowFact(Needs.Git)]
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

    private string Read(string package, string entry)
    {
        using ZipArchive archive = ZipFile.OpenRead(Path.Combine(feed.Packages, $"{package}.{Feed.Version}.nupkg"));
        using var reader = new StreamReader(Assert.Single(archive.Entries, found => found.FullName == entry).Open());
        return reader.ReadToEnd();
    }

    private string NewCarProject(string name, string properties)
    {
        feed.Write(name, "Car.cs", File.ReadAllBytes(Repository.PathOf("samples/Cars/Car.cs")));
        feed.Write(name, "Program.cs", CarQueries);
        return feed.NewProject(name, "Compiled", Program + properties);
    }
}
