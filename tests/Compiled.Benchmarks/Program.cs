using System.CommandLine;
using System.Runtime.InteropServices;
using Compiled.Basics.BitTables;
using Compiled.Benchmarks;

(string Name, string[] Needs, Action<Setup> Run)[] suites =
[
    ("tables", [], _ => TableSuite.Run()),
    ("clicks", ["corpus", "cadical-click"], ClickSuite.Run),
    ("queries", ["corpus"], _ => QuerySuite.Run()),
    ("sampling", ["corpus"], _ => SamplingSuite.Run()),
    ("cover", ["corpus", "pict"], CoverSuite.Run),
    ("growth", [], _ => GrowthSuite.Run()),
    ("numbers", [], _ => NumberSuite.Run()),
    ("shop", [], _ => ShopSuite.Run()),
    ("builder", [], BuilderSuite.Run),
    ("requests", [], _ => RequestSuite.Run()),
    ("car-ranges", ["corpus", "cadical-click"], CarRangeSuite.Run),
    ("solver", [], _ => SolverSuite.CompareSolving()),
    ("solver-builds", [], _ => SolverSuite.TimeBuilds()),
    ("maps", ["debroglie"], MapSuite.Run),
    ("wide-clicks", ["corpus", "cadical-click"], WideClickSuite.Run),
    ("footprint", ["feed", "release-feed"], FootprintSuite.Run),
    ("count", ["corpus", "tool", "d4", "sharpsat-td"], CountSuite.Run),
    ("deletion", ["corpus", "cadical"], DeletionSuite.Run),
    ("inference", ["corpus", "tool", "sharpsat-td"], InferenceSuite.Run),
    ("build", ["corpus"], _ => BuildSuite.Run()),
    ("editor", ["corpus"], _ => EditorSuite.Run()),
];
Option<string>[] paths =
[
    new("--corpus") { Description = "The folder of real models." },
    new("--tool") { Description = "The compiled tool, as dotnet tool install gives it." },
    new("--portable-tool") { Description = "The tool from its portable package, to count beside the other." },
    new("--debroglie") { Description = "DeBroglie.dll, built elsewhere." },
    new("--feed") { Description = "A folder with this checkout's packages." },
    new("--release-feed") { Description = "A folder with the last release's packages." },
    .. ((string[])["d4", "sharpsat-td", "cadical", "cadical-click", "pict"]).Select(peer => new Option<string>(
        "--" + peer
    )
    {
        Description = $"The program {peer}, built elsewhere.",
    }),
];
Argument<string[]> wanted = new Argument<string[]>("suites")
{
    Description = "The suites to run. [default: all]",
}.AcceptOnlyFromAmong([.. suites.Select(suite => suite.Name)]);
var command = new RootCommand("Measures Compiled beside its peers, and prints the tables of docs/performance.md.")
{
    wanted,
};
Array.ForEach(paths, command.Add);
command.SetAction(parsed =>
{
    var setup = new Setup(
        paths
            .Where(path => parsed.GetValue(path) is not null)
            .ToDictionary(path => path.Name[2..], path => Path.GetFullPath(parsed.GetValue(path)!))
    );
    Environment.SetEnvironmentVariable("COMPILED_CORPUS", setup.Paths.GetValueOrDefault("corpus"));
    Console.WriteLine(
        $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}, "
            + $"{Environment.ProcessorCount} cores, table path {Kernel.Best}."
    );
    foreach (
        (string name, string[] needs, Action<Setup> run) in suites.Where(suite =>
            parsed.GetValue(wanted) is not [_, ..] names || names.Contains(suite.Name)
        )
    )
    {
        Console.WriteLine($"\n## {name}\n");
        if (needs.Except(setup.Paths.Keys).ToArray() is [_, ..] missing)
        {
            Console.WriteLine($"Skipped: it needs --{string.Join(" and --", missing)}.");
            continue;
        }

        run(setup);
    }
});
return command.Parse(args).Invoke();
