using System.Text.RegularExpressions;

namespace Compiled.Benchmarks;

/// <summary>
/// The manual's Car and some queries on it, with two builds of the package: how soon it has run, and its size when
/// trimmed.
/// </summary>
internal static class FootprintSuite
{
    private const int Runs = 121;

    private const string Queries = """
        using Compiled;

        Space<Car> towing = Car.Given(new() { Towbar = true });
        System.Console.WriteLine($"{Car.Solve()} {Car.Sample()} {Car.All.Count()} {towing.Count()} {towing.Possible(Car.Vars.Engine)}");
        System.Console.WriteLine($"{towing.Marginalize(Car.Vars.Engine, Car.Vars.Trim).Count} {new Car { HeatPump = true }.BrokenRules()}");
        System.Console.WriteLine(towing.With(Car.Vars.Engine.Is(Engine.Electric)).IsConsistent);
        """;

    public static void Run(Setup setup)
    {
        using Scratch ours = new(),
            released = new();
        (string Program, long Library, long All)[] built =
        [
            Publish(released, setup["release-feed"]),
            Publish(ours, setup["feed"]),
        ];

        // The two take turns, so that a busy moment slows both.
        double[][] runs =
        [
            .. Enumerable
                .Range(0, Runs)
                .Select(_ => Array.ConvertAll(built, app => Measure.ProcessOnce("dotnet", [app.Program], 60).Seconds)),
        ];
        double[] seconds = [Measure.Median(runs.Select(run => run[0])), Measure.Median(runs.Select(run => run[1]))];
        Report.Header("a small program", "the release", "now", "ratio");
        Report.Row(
            "a whole run",
            Report.Time(seconds[0]),
            Report.Time(seconds[1]),
            $"{Measure.Median(runs.Select(run => run[1] / run[0])):F2}"
        );
        Row("its assemblies, trimmed", built[0].All, built[1].All);
        Row("Compiled.dll among them", built[0].Library, built[1].Library);

        static void Row(string name, long before, long after) =>
            Report.Row(name, $"{before >> 10:N0} KB", $"{after >> 10:N0} KB", $"{(double)after / before:F2}");
    }

    private static (string Program, long Library, long All) Publish(Scratch scratch, string feed)
    {
        string page = File.ReadAllText(Repository.PathOf("docs/queries.md"));
        scratch.Write("Car.cs", Regex.Match(page, "```csharp\n(.*?)```", RegexOptions.Singleline).Groups[1].Value);
        scratch.Write("Program.cs", Queries);
        scratch.Write(
            "App.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework>
                <RestoreAdditionalProjectSources>{feed}</RestoreAdditionalProjectSources>
                <RestorePackagesPath>packages</RestorePackagesPath>
                <DefaultItemExcludes>packages/**;plain/**;trimmed/**</DefaultItemExcludes>
              </PropertyGroup>
              <ItemGroup><PackageReference Include="Compiled" Version="*" /></ItemGroup>
            </Project>
            """
        );
        foreach (
            string[] options in (string[][])
                [
                    ["-o", "plain"],
                    ["-o", "trimmed", "--use-current-runtime", "-p:PublishTrimmed=true"],
                ]
        )
        {
            Finished publish = Measure.ProcessOnce("dotnet", ["publish", .. options], 600, scratch.Folder);
            Measure.Agree(publish.ExitCode, 0, publish.Output ?? "Publishing");
        }

        FileInfo[] files = new DirectoryInfo(Path.Combine(scratch.Folder, "trimmed")).GetFiles("*.dll");
        return (
            Path.Combine(scratch.Folder, "plain", "App.dll"),
            files.Single(file => file.Name == "Compiled.dll").Length,
            files.Sum(file => file.Length)
        );
    }
}
