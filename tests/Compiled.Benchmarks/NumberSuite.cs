using System.ComponentModel.DataAnnotations;

namespace Compiled.Benchmarks;

/// <summary>What models of wide numbers and prices add to a build, and how queries grow with a range.</summary>
internal static partial class NumberSuite
{
    public static void Run()
    {
        CompareRanges();
        using var scratch = new Scratch();
        AppProject.Create(scratch, "*.none");
        string[] paths = Directory.GetFiles(Repository.PathOf("tests/Compiled.Generator.Tests/Cases/numbers"), "*.cs");
        AppProject.Build(scratch, File.ReadAllText(paths[0]), 3);
        double empty = AppProject.Build(scratch, AppProject.Nothing, 5);
        Report.Note($"An empty project builds in {Report.Time(empty)}.");
        Report.Header("model", "added to a build");
        foreach (string path in paths.Order())
        {
            double seconds = AppProject.Build(scratch, File.ReadAllText(path), 3);
            Report.Row(Path.GetFileNameWithoutExtension(path), Report.Time(Math.Max(0, seconds - empty)));
        }
    }

    private static void CompareRanges()
    {
        Report.Header("on Min <= Max", "0..100", "0..10^9", "times as long");
        (string Name, double Seconds)[] small = [.. Time(Small.All, Small.Vars.Min, Small.Vars.Max, 100)];
        foreach (
            ((string name, double narrow), (_, double wide)) in small.Zip(
                Time(Large.All, Large.Vars.Min, Large.Vars.Max, 1_000_000_000)
            )
        )
        {
            Report.Row(name, Report.Time(narrow), Report.Time(wide), Report.Number(wide / narrow));
        }
    }

    // Each call that makes choices has fresh values.
    private static IEnumerable<(string, double)> Time<T>(
        Space<T> all,
        Variable<T, int> min,
        Variable<T, int> max,
        int most
    )
    {
        var random = new Random(1);
        yield return ("Sample", Measure.Warm(_ => all.Sample(random), 1));
        yield return ("AtLeast, then Sample", Measure.Warm(_ => all.With(min.AtLeast(Low())).Sample(random), 1));
        yield return ("two values, then Explain", Measure.Warm(_ => Explain(min.Is(High()), max.Is(Low())), 1));
        yield return (
            "two bounds, then Explain",
            Measure.Warm(_ => Explain(min.AtLeast(High()), max.AtMost(Low())), 1)
        );

        int Low() => random.Next(most / 2);

        int High() => (most / 2) + Low();

        void Explain(Choice<T> first, Choice<T> second) =>
            Measure.Agree(all.With([first, second]).Explain().Rules.Count, 1, "The rules");
    }

    [ConstraintModel]
    internal sealed partial record Small([Range(0, 100)] int Min, [Range(0, 100)] int Max)
    {
        [Rule]
        private bool Ordered => Min <= Max;
    }

    [ConstraintModel]
    internal sealed partial record Large([Range(0, 1_000_000_000)] int Min, [Range(0, 1_000_000_000)] int Max)
    {
        [Rule]
        private bool Ordered => Min <= Max;
    }
}
