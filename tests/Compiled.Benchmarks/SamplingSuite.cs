using Cars;
using Compiled.Compiler;

namespace Compiled.Benchmarks;

/// <summary>Exact sampling, beside rejection and beside merely tossing a coin for each variable.</summary>
internal static class SamplingSuite
{
    public static void Run()
    {
        var random = new Random(1);

        // The two take turns, so that a slow spell of the machine falls on both.
        (double Exact, double Rejecting)[] rounds =
        [
            .. Enumerable
                .Range(0, 9)
                .Select(_ => (Measure.Warm(_ => Car.Sample(random)), Measure.Warm(_ => Reject(random)))),
        ];
        (double exact, double rejecting) = (
            Measure.Median(rounds.Select(round => round.Exact)),
            Measure.Median(rounds.Select(round => round.Rejecting))
        );
        Report.Note(
            $"Car.Sample takes {Report.Time(exact)}, and drawing cars until one is valid "
                + $"{Report.Time(rejecting)}: {Report.Number(rejecting / exact)} times as long."
        );

        List<double> ratios = [];
        Report.Header("model", "variables", "Sample", "÷ filling as many bools");
        foreach (string name in Setup.FeatureModels.Where(name => ClickSuite.KindOf(Setup.Load(name)) == "tables"))
        {
            CompiledModel model = Setup.Load(name);
            bool[] coins = new bool[model.Vars.Count];
            model.All.Sample(random);
            double sample = Measure.Warm(_ => model.All.Sample(random));
            ratios.Add(sample / Measure.Warm(_ => Fill(coins, random)));
            Report.Row(name, coins.Length, Report.Time(sample), Report.Number(ratios[^1]));
        }

        Report.Row("geometric mean", "", "", Report.Number(Measure.GeometricMean(ratios)));
    }

    private static void Fill(bool[] coins, Random random)
    {
        for (int i = 0; i < coins.Length; i++)
        {
            coins[i] = random.Next(2) == 0;
        }
    }

    private static Car Reject(Random random)
    {
        while (true)
        {
            var car = new Car
            {
                Engine = (Engine)random.Next(3),
                Trim = (Trim)random.Next(3),
                Towbar = Toss(),
                Sunroof = Toss(),
                RoofRack = Toss(),
                HeatPump = Toss(),
            };
            if (car.IsValid())
            {
                return car;
            }
        }

        bool Toss() => random.Next(2) == 0;
    }
}
