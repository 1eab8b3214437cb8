using System.ComponentModel.DataAnnotations;
using System.Numerics;
using Google.OrTools.Sat;

namespace Compiled.Benchmarks;

/// <summary>
/// Options with prices in cents, of which each excludes some values of the next and the one after that.
/// </summary>
[ConstraintModel]
internal sealed partial class Catalogue
{
    public const int Options = 24;
    public const int Values = 8;

    [Size(Options), Range(0, Values - 1)]
    public int[] Picks { get; init; } = [];

    [Objective]
    public decimal Price => Enumerable.Range(0, Options).Sum(option => Cents(option, Picks[option]) / 100m);

    [Rule]
    private bool Compatible =>
        Enumerable
            .Range(0, Options)
            .All(option =>
                Enumerable
                    .Range(1, 2)
                    .All(gap =>
                        option + gap >= Options || Fit(option, Picks[option], option + gap, Picks[option + gap])
                    )
            );

    public static int Cents(int option, int value) => 499 + Scatter((option * Values) + value) % 20_000;

    public static bool Fit(int option, int value, int other, int otherValue) =>
        Scatter((((((option * Options) + other) * Values) + value) * Values) + otherValue) % 6 != 0;

    private static int Scatter(int key) => (int)((key + 12_345L) * (key + 6_789L) % 1_000_003 * 7_919 % 1_000_033);
}

/// <summary>A budget given at run time, and the cheapest few, beside CP-SAT.</summary>
internal static class ShopSuite
{
    private const int Listed = 10;

    private static readonly string[] Settings =
    [
        "num_workers:1",
        "num_workers:1 cp_model_presolve:false cp_model_probing_level:0 symmetry_level:0",
        "num_workers:1 cp_model_presolve:false cp_model_probing_level:0 linearization_level:0 symmetry_level:0",
    ];

    private static Objective<Catalogue> Price => Catalogue.Objectives.Price;

    public static void Run()
    {
        (decimal least, decimal most) = Catalogue.All.Bounds(Price);
        Report.Note($"Prices run from {least} to {most}.");
        Report.Header("work", "Compiled", "CP-SAT", "times faster");
        foreach (decimal share in (decimal[])[0.03m, 0.1m, 0.5m])
        {
            decimal cap = Math.Round(least + (share * (most - least)), 2);
            Compare(
                $"a new cap at {share:P0} of the range, and every Possible",
                CountPossible(cap),
                call => CountPossible(cap + (call % 1000 / 100m)),
                solver => CountPossible(solver, cap)
            );
        }

        Compare("the ten cheapest, after a new choice", ListCheapest(0), call => ListCheapest(call), ListCheapest);
        Report.Note("An exact count under a cap:");
        Report.Header("cap", "solutions", "first Count");
        foreach (decimal share in (decimal[])[0.1m, 0.5m, 0.9m])
        {
            BigInteger count = 0;
            double time = Measure.Once(() =>
                count = Catalogue.All.With(Price.AtMost(least + (share * (most - least)))).Count()
            );
            Report.Row($"{share:P0}", $"{(double)count:G3}", Report.Time(time));
        }
    }

    private static void Compare<T>(string name, T answer, Action<int> ours, Func<CpSolver, T> theirs)
    {
        double time = Measure.Warm(ours, 1.5);
        double peer = Settings.Min(settings =>
        {
            using var solver = new CpSolver { StringParameters = settings + " max_time_in_seconds:5" };
            T? found = default;
            double taken = Measure.Once(() => found = theirs(solver));
            return Equals(found, answer) ? taken : double.PositiveInfinity;
        });
        Measure.Agree(true, double.IsFinite(peer), name);
        Report.Row(name, Report.Time(time), Report.Time(peer), Report.Number(peer / time));
    }

    private static int CountPossible(decimal cap)
    {
        Space<Catalogue> space = Catalogue.All.With(Price.AtMost(cap));
        return Catalogue.Vars.Picks.Sum(option => space.Possible(option).Count);
    }

    private static decimal ListCheapest(int call) =>
        Catalogue
            .All.With(Catalogue.Vars.Picks[call / Catalogue.Values % Catalogue.Options].Is(call % Catalogue.Values))
            .OrderBy(Price)
            .Take(Listed)
            .Sum(found => found.Price);

    // Each solution has to have a value that none before it had, so one refutation settles all the rest.
    private static int CountPossible(CpSolver solver, decimal cap)
    {
        (CpModel model, BoolVar[] values, LinearExpr cents) = Build();
        model.Add(cents <= (long)(cap * 100));
        List<BoolVar> unseen = [.. values];
        while (unseen.Count > 0 && solver.Solve(model) == CpSolverStatus.Optimal)
        {
            unseen.RemoveAll(solver.BooleanValue);
            model.AddBoolOr(unseen);
        }

        return values.Length - unseen.Count;
    }

    private static decimal ListCheapest(CpSolver solver)
    {
        (CpModel model, BoolVar[] values, LinearExpr cents) = Build();
        model.AddBoolOr([values[0]]);
        model.Minimize(cents);
        long total = 0;
        for (int found = 0; found < Listed && solver.Solve(model) == CpSolverStatus.Optimal; found++)
        {
            total += solver.Value(cents);
            model.AddBoolOr(values.Where(solver.BooleanValue).Select(value => value.Not()).ToArray());
        }

        return total / 100m;
    }

    private static (CpModel Model, BoolVar[] Values, LinearExpr Cents) Build()
    {
        var model = new CpModel();
        (int Option, int Value, BoolVar Has)[] all =
        [
            .. Enumerable
                .Range(0, Catalogue.Options * Catalogue.Values)
                .Select(at => (at / Catalogue.Values, at % Catalogue.Values, model.NewBoolVar(""))),
        ];
        foreach ((int option, int value, BoolVar has) in all)
        {
            model
                .AddBoolAnd(
                    all.Where(other =>
                            other.Option - option is 1 or 2 && !Catalogue.Fit(option, value, other.Option, other.Value)
                        )
                        .Select(other => other.Has.Not())
                )
                .OnlyEnforceIf(has);
        }

        BoolVar[] values = Array.ConvertAll(all, entry => entry.Has);
        values.Chunk(Catalogue.Values).ToList().ForEach(option => model.AddExactlyOne(option));
        return (
            model,
            values,
            LinearExpr.WeightedSum(values, all.Select(entry => Catalogue.Cents(entry.Option, entry.Value)))
        );
    }
}
