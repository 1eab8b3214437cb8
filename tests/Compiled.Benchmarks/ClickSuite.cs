using System.Diagnostics;
using Compiled.Compiler;

namespace Compiled.Benchmarks;

/// <summary>Replays the clicks of a baseline that finds all forced variables with an incremental CaDiCaL.</summary>
internal static class ClickSuite
{
    public static void Run(Setup setup)
    {
        List<(double Median, double Total)> ratios = [];
        double explainBaseline = 0;
        Report.Header("model", "plan", "CaDiCaL, median click", "Compiled", "times faster", "over all 8 clicks");
        foreach (string name in Setup.FeatureModels)
        {
            // Each line is the literal, how many variables are then forced true and false, and the microseconds.
            int[][] clicks =
            [
                .. Measure
                    .ProcessOnce(setup["cadical-click"], [Setup.PathOf(name), "1", "8"], 600)
                    .Output!.Trim()
                    .Split('\n')
                    .Skip(1)
                    .Select(Corpus.Numbers),
            ];
            CompiledModel model = Setup.Load(name);
            double[] theirs = [.. clicks.Select(click => click[3] / 1e6)];
            double[] ours = Replay(model, clicks, name);
            ratios.Add((Measure.Median(theirs) / Measure.Median(ours), theirs.Sum() / ours.Sum()));
            explainBaseline = name == "automotive01" ? Measure.Median(theirs) : explainBaseline;
            Report.Row(
                name,
                KindOf(model),
                Report.Time(Measure.Median(theirs)),
                Report.Time(Measure.Median(ours)),
                Report.Number(ratios[^1].Median),
                Report.Number(ratios[^1].Total)
            );
        }

        Report.Row(
            "geometric mean",
            "",
            "",
            "",
            Report.Number(Measure.GeometricMean(ratios.Select(ratio => ratio.Median))),
            Report.Number(Measure.GeometricMean(ratios.Select(ratio => ratio.Total)))
        );
        Explain(Setup.Load("automotive01"), explainBaseline);
    }

    public static string KindOf(CompiledModel model) => model.Model.Engine.Plan.Search.Nodes > 1 ? "search" : "tables";

    // The whole run of clicks is repeated, so that no click directly follows itself.
    private static double[] Replay(CompiledModel model, int[][] clicks, string name)
    {
        Configurator<Solution> configurator = model.All.Configure();
        Choice<Solution>[] choices =
        [
            .. clicks.Select(click => model.Vars[Math.Abs(click[0]) - 1].IsValue(click[0] > 0)),
        ];
        foreach ((Choice<Solution> choice, int[] click) in choices.Zip(clicks))
        {
            configurator.Choose(choice);
            int Forced(bool value) => model.Vars.Count(variable => !configurator.Allows(variable.IsValue(!value)));
            Measure.Agree((Forced(true), Forced(false)), (click[1], click[2]), name);
        }

        List<double>[] times = Array.ConvertAll(choices, _ => new List<double>());
        var clock = Stopwatch.StartNew();
        while (times[0].Count < 5 || clock.Elapsed.TotalSeconds < 0.5)
        {
            Array.ForEach(choices, _ => configurator.Undo());
            for (int index = 0; index < choices.Length; index++)
            {
                long start = Stopwatch.GetTimestamp();
                configurator.Choose(choices[index]);
                times[index].Add((double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency);
            }
        }

        return Array.ConvertAll(times, Measure.Median);
    }

    private static void Explain(CompiledModel model, double baseline)
    {
        var random = new Random(1);
        Configurator<Solution> configurator = model.All.Configure();
        while (configurator.Choices.Count < 8)
        {
            configurator.Choose(model.Vars[random.Next(model.Vars.Count)].IsValue(true));
        }

        Choice<Solution>[] excluded =
        [
            .. model.Vars.Select(variable => variable.IsValue(true)).Where(choice => !configurator.Allows(choice)),
        ];
        double[] times =
        [
            .. random.GetItems(excluded, 100).Select(choice => Measure.Once(() => configurator.Why(choice))),
        ];
        Report.Note(
            $"Explaining 100 excluded features of automotive01: {Report.Time(times[0])} "
                + "for the first, which loads the rules; then a median of "
                + $"{Report.Time(Measure.Median(times))} and at worst {Report.Time(times.Skip(1).Max())}. "
                + $"One baseline click: {Report.Time(baseline)}."
        );
    }
}
