using Compiled.Compiler;

namespace Compiled.Benchmarks;

/// <summary>Replays the clicks of a baseline that finds all forced variables with an incremental CaDiCaL.</summary>
internal static class ClickSuite
{
    private const int Seeds = 10;
    private const int ClicksInSeries = 8;

    public static void Run(Setup setup)
    {
        List<double> ratios = [];
        double explainBaseline = 0;
        Report.Header(
            "model",
            "plan",
            "CaDiCaL, mean click",
            "Compiled",
            "times faster",
            "the slowest click",
            "starting a configurator"
        );

        // One click of the baseline takes seconds on automotive02, which would swamp the mean.
        foreach (string name in Setup.FeatureModels.Where(name => name != "automotive02"))
        {
            int[][][] series = [.. Enumerable.Range(1, Seeds).Select(seed => RunBaseline(setup, name, seed))];
            CompiledModel model = Setup.Load(name);
            (double start, long bytes) = WarmUp(model);
            double[] ours = [.. series.SelectMany(clicks => Replay(model, clicks, name))];
            double theirs = series.SelectMany(clicks => clicks).Average(click => click[3] / 1e6);
            ratios.Add(theirs / ours.Average());
            explainBaseline = name == "automotive01" ? theirs : explainBaseline;
            Report.Row(
                name,
                KindOf(model),
                Report.Time(theirs),
                Report.Time(ours.Average()),
                Report.Number(ratios[^1]),
                Report.Time(ours.Max()),
                $"{Report.Time(start)}, {bytes >> 10:N0} KB"
            );
        }

        Report.Row("geometric mean", "", "", "", Report.Number(Measure.GeometricMean(ratios)), "", "");
        Explain(Setup.Load("automotive01"), explainBaseline);
    }

    public static string KindOf(CompiledModel model) => model.Model.Engine.Plan.Graph.Nodes > 1 ? "search" : "tables";

    // Each line is the literal, how many variables are then forced true and false, and the microseconds.
    private static int[][] RunBaseline(Setup setup, string name, int seed) =>
        [
            .. Measure
                .ProcessOnce(setup["cadical-click"], [Setup.PathOf(name), $"{seed}", $"{ClicksInSeries}"], 600)
                .Output!.Trim()
                .Split('\n')
                .Skip(1)
                .Select(Corpus.Numbers),
        ];

    // As on a server that has been up for a while: other users' clicks have had the code compiled.
    private static (double Seconds, long Bytes) WarmUp(CompiledModel model)
    {
        var random = new Random(0);
        Measure.Warm(
            _ =>
            {
                Configurator<Solution> configurator = model.All.Configure();
                for (int click = 0; click < ClicksInSeries; click++)
                {
                    Click(configurator, model.Vars[random.Next(model.Vars.Count)].IsValue(random.Next(3) > 0));
                }
            },
            warmUp: 1
        );
        long before = GC.GetAllocatedBytesForCurrentThread();
        model.All.Configure();
        long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        return (Measure.Warm(_ => model.All.Configure(), 0.05), bytes);
    }

    private static int Click(Configurator<Solution> configurator, Choice<Solution> choice)
    {
        configurator.Choose(choice);
        int values = 0;
        foreach (Variable<Solution> variable in configurator.Changed)
        {
            values += configurator.Possible(variable).Count;
        }

        return values;
    }

    // Each click is timed once, on a new configurator. The answers are checked on another afterwards.
    private static double[] Replay(CompiledModel model, int[][] clicks, string name)
    {
        Choice<Solution>[] choices =
        [
            .. clicks.Select(click => model.Vars[Math.Abs(click[0]) - 1].IsValue(click[0] > 0)),
        ];
        Configurator<Solution> configurator = model.All.Configure();
        double[] times = Array.ConvertAll(choices, choice => Measure.Once(() => Click(configurator, choice)));
        configurator = model.All.Configure();
        foreach ((Choice<Solution> choice, int[] click) in choices.Zip(clicks))
        {
            configurator.Choose(choice);
            int Forced(bool value) => model.Vars.Count(variable => !configurator.Allows(variable.IsValue(!value)));
            Measure.Agree((Forced(true), Forced(false)), (click[1], click[2]), name);
        }

        return times;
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
