using Compiled.Compiler;
using Compiled.Planning;

namespace Compiled.Benchmarks;

/// <summary>How costs grow with the length of a chain, and with a second thread.</summary>
internal static class GrowthSuite
{
    public static void Run()
    {
        Enumerable.Range(0, 20).ToList().ForEach(_ => CompiledModel.Parse(Chain(5000), "chain.cnf"));
        Report.Header("variables", "planning", "plan", "Solve", "Sample", "Probability", "Count", "click and Undo");
        foreach (int length in (int[])[1_000, 10_000, 100_000])
        {
            string text = Chain(length);
            CompiledModel model = null!;
            double planning = Measure.Median(
                Enumerable.Range(0, 3).Select(_ => Measure.Once(() => model = CompiledModel.Parse(text, "chain.cnf")))
            );
            Choice<Solution>[] choices =
            [
                .. Enumerable.Range(0, 64).Select(index => model.Vars[index * (length / 64)].IsValue(false)),
            ];
            (Configurator<Solution> configurator, Random random) = (model.All.Configure(), new Random(1));
            Action<int>[] queries =
            [
                call => model.All.With(choices[call % 64]).Solve(),
                _ => model.All.Sample(random),
                call => model.All.With(choices[call % 64]).Probability(choices[5]),
                call => model.All.With(choices[call % 64]).Count(),
                call => _ = configurator.Choose(choices[call % 64]) && configurator.Undo(),
            ];
            Report.Row([
                $"{length:N0}",
                Report.Time(planning),
                $"{PlanFormat.Write(model.Model.Engine.Plan).Length / 1024:N0} KB",
                .. queries.Select(query => Report.Time(Measure.Warm(query))),
            ]);
        }

        Ask();
        double alone = Measure.Median(Enumerable.Range(0, 5).Select(_ => Measure.Once(Ask)));
        double together = Measure.Median(
            Enumerable.Range(0, 5).Select(_ => Measure.Once(() => Parallel.Invoke(Ask, Ask)))
        );
        Report.Note(
            $"Two threads on one model answer {Report.Number(2 * alone / together)} times as many queries as one."
        );
    }

    private static string Chain(int length) =>
        Corpus.ToDimacs(
            length,
            [.. Enumerable.Range(1, length - 1).Select(variable => (int[])[variable, variable + 1])]
        );

    private static void Ask()
    {
        var random = new Random(1);
        for (int call = 0; call < 300_000; call++)
        {
            BikeShop.Bike.Given(new() { Style = (BikeShop.Style)(call % 6), Panniers = call % 5 == 0 }).TrySolve(out _);
            BikeShop.Bike.Sample(random);
        }
    }
}
