using Compiled.Compiler;

namespace Compiled.Benchmarks;

/// <summary>
/// Clicks on the Linux kernel's model, with a solver plan, beside the CaDiCaL baseline. None is seen twice.
/// </summary>
internal static class WideClickSuite
{
    private const int Seeds = 5;
    private const string Clicks = "20";

    public static void Run(Setup setup)
    {
        string path = Corpus.PathOf("wide", "linux-2.6.33.dimacs");
        CompiledModel model = null!;
        double loading = Measure.Once(() => model = CompiledModel.Load(path, budget: 0));
        Report.Header("seed", "CaDiCaL, mean click", "Compiled", "at worst", "times faster");
        List<(double Ours, double Theirs)> means = [];
        for (int seed = 1; seed <= Seeds; seed++)
        {
            // Each line is the literal, how many variables are then forced true and false, and the microseconds.
            int[][] clicks =
            [
                .. Measure
                    .ProcessOnce(setup["cadical-click"], [path, $"{seed}", Clicks], 600)
                    .Output!.Trim()
                    .Split('\n')
                    .Skip(1)
                    .Select(Corpus.Numbers),
            ];
            Configurator<Solution> configurator = model.All.Configure();
            Dictionary<Variable<Solution>, IReadOnlyList<object?>> shown = model.Vars.ToDictionary(
                variable => variable,
                configurator.Possible
            );
            double[] ours = Array.ConvertAll(clicks, click =>
            {
                double seconds = Measure.Once(() =>
                {
                    configurator.Choose(model.Vars[Math.Abs(click[0]) - 1].IsValue(click[0] > 0));
                    configurator
                        .Changed.ToList()
                        .ForEach(variable => shown[variable] = configurator.Possible(variable));
                });
                Measure.Agree(
                    (shown.Values.Count(values => values is [true]), shown.Values.Count(values => values is [false])),
                    (click[1], click[2]),
                    "The forced variables"
                );
                return seconds;
            });
            means.Add((ours.Average(), clicks.Average(click => click[3] / 1e6)));
            Report.Row(
                seed,
                Report.Time(means[^1].Theirs),
                Report.Time(ours.Average()),
                Report.Time(ours.Max()),
                Report.Number(means[^1].Theirs / means[^1].Ours)
            );
        }

        Report.Row("all", "", "", "", Report.Number(means.Sum(mean => mean.Theirs) / means.Sum(mean => mean.Ours)));
        Report.Note($"Loading it with a budget of 0 takes {Report.Time(loading)}.");
    }
}
