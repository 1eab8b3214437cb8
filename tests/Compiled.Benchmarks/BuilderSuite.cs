using System.Diagnostics;
using Compiled.Compiler;
using Google.OrTools.Sat;

namespace Compiled.Benchmarks;

/// <summary>Models from rows: building and optimising beside CP-SAT, reading a written plan, and clicks beside a class's.</summary>
internal static class BuilderSuite
{
    private const int Options = 40;
    private const int Values = 9;
    private const int Exclusions = 800;
    private const int Shops = 9;

    private static readonly string[] Settings =
    [
        "",
        "linearization_level:2",
        "linearization_level:2 cp_model_presolve:false cp_model_probing_level:0 symmetry_level:0",
    ];

    public static void Run(Setup setup)
    {
        Report.Header(
            "a rule's options are at most this far apart",
            "budget",
            "build and find the cheapest",
            "CP-SAT",
            "times faster"
        );
        foreach ((int reach, int budget) in ((int, int)[])[(2, 64), (3, 64), (5, 0), (Options, 0), (Options, 64)])
        {
            CompareCheapest(reach, budget);
        }

        Report.Note("Clicks on the shop suite's catalogue:");
        Report.Header("as a class", "built", "ratio");
        CompareClicks();
        if (setup.Paths.ContainsKey("corpus"))
        {
            Report.Note("Car ranges from their rows:");
            Report.Header("range", "rows", "build", "written", "read back");
            Array.ForEach(["small", "medium", "big"], name => TimeRange(name, new CarRange(name)));
        }
    }

    // Each time is the median over shops that neither has seen, after some seconds of others.
    private static void CompareCheapest(int reach, int budget)
    {
        for ((int seed, var clock) = (Shops, Stopwatch.StartNew()); clock.Elapsed.TotalSeconds < 5; seed++)
        {
            Cheapest(new Shop(seed, reach), budget);
        }

        Shop[] shops = [.. Enumerable.Range(0, Shops).Select(seed => new Shop(seed, reach))];
        Dictionary<Shop, decimal> least = [];
        double ours = Measure.Median(shops.Select(shop => Measure.Once(() => least[shop] = Cheapest(shop, budget))));
        double theirs = Settings.Min(settings =>
            Measure.Median(
                shops.Select(shop =>
                    Measure.Once(() =>
                        Measure.Agree(least[shop], Cheapest(shop, settings) ?? least[shop], "the cheapest")
                    )
                )
            )
        );
        Report.Row(reach, budget, Report.Time(ours), Report.Time(theirs), Report.Number(theirs / ours));
    }

    private static decimal Cheapest(Shop shop, int budget)
    {
        var builder = new CompiledModelBuilder();
        Dictionary<string, Variable<Solution, string>> options = shop.Prices.ToDictionary(
            option => option.Key,
            option => builder.OneOf(option.Key, option.Value.Keys)
        );
        foreach ((int number, Exclusion row) in shop.Rules.Index())
        {
            builder.Rule($"Rule {number}", pc =>
                pc.Get(options[row.Option]) != row.Value || pc.Get(options[row.Other]) != row.OtherValue
            );
        }

        Objective<Solution> price = builder.Objective("Price", pc =>
            options.Sum(option => shop.Prices[option.Key][pc.Get(option.Value)])
        );
        return builder.Build(budget).All.Minimize(price).Get(price);
    }

    // Null if its time runs out.
    private static decimal? Cheapest(Shop shop, string settings)
    {
        var model = new CpModel();
        Dictionary<(string Option, string Value), BoolVar> has = shop
            .Prices.SelectMany(option => option.Value.Keys.Select(value => (option.Key, value)))
            .ToDictionary(pair => pair, _ => model.NewBoolVar(""));
        has.GroupBy(entry => entry.Key.Option, entry => entry.Value)
            .ToList()
            .ForEach(option => model.AddExactlyOne(option));
        Array.ForEach(shop.Rules, row =>
            model.AddBoolOr([has[(row.Option, row.Value)].Not(), has[(row.Other, row.OtherValue)].Not()])
        );
        LinearExpr cents = LinearExpr.WeightedSum(
            has.Values,
            has.Keys.Select(pair => (long)(100 * shop.Prices[pair.Option][pair.Value]))
        );
        model.Minimize(cents);
        using var solver = new CpSolver { StringParameters = $"num_workers:1 max_time_in_seconds:1 {settings}" };
        return solver.Solve(model) == CpSolverStatus.Optimal ? solver.Value(cents) / 100m : null;
    }

    private static void CompareClicks()
    {
        var builder = new CompiledModelBuilder();
        Variable<Solution, int>[] picks =
        [
            .. Catalogue.Vars.Picks.Select(pick => builder.Range(pick.Name, 0, Catalogue.Values - 1)),
        ];
        IEnumerable<(int, int)> pairs =
            from option in Enumerable.Range(0, picks.Length)
            from gap in (int[])[1, 2]
            where option + gap < picks.Length
            select (option, option + gap);
        foreach ((int option, int other) in pairs)
        {
            builder.Rule($"{option} fits {other}", pc =>
                Catalogue.Fit(option, pc.Get(picks[option]), other, pc.Get(picks[other]))
            );
        }

        CompiledModel model = builder.Build();
        Measure.Agree(model.All.Count(), Catalogue.All.Count(), "the catalogue");
        (double Class, double Built)[] rounds =
        [
            .. Enumerable
                .Range(0, 5)
                .Select(_ => (Click(Catalogue.All, [.. Catalogue.Vars.Picks]), Click(model.All, picks))),
        ];
        (double generated, double built) = (
            Measure.Median(rounds.Select(round => round.Class)),
            Measure.Median(rounds.Select(round => round.Built))
        );
        Report.Row(Report.Time(generated), Report.Time(built), $"{built / generated:F2}");
    }

    // Series of eight random clicks, each with all that changed read.
    private static double Click<T>(Space<T> all, Variable<T, int>[] picks)
    {
        (Configurator<T> shop, var random) = (all.Configure(), new Random(1));
        return Measure.Warm(
            call =>
            {
                while (call % 8 == 0 && shop.Undo()) { }
                _ = shop.Choose(picks[random.Next(picks.Length)].Is(random.Next(Catalogue.Values)))
                    ? shop.Changed.Sum(variable => shop.Possible(variable).Count)
                    : 0;
            },
            1
        );
    }

    private static void TimeRange(string name, CarRange cars)
    {
        (string Name, string[] Columns, object?[][] Rows)[] tables =
        [
            .. from path in cars.Tables
            let lines = File.ReadLines(path).Select(line => line.Split(',')).ToArray()
            select (
                Path.GetFileName(path),
                lines[0],
                Array.ConvertAll(lines[1..], row => Array.ConvertAll(row, cell => (object?)int.Parse(cell)))
            ),
        ];
        CompiledModel model = Build();
        double build = Measure.Median(Enumerable.Range(0, 3).Select(_ => Measure.Once(() => Build().All.Solve())));
        using var stream = new MemoryStream();
        model.Write(stream);
        byte[] bytes = stream.ToArray();
        Measure.Agree(CompiledModel.Read(new MemoryStream(bytes)).All.Count(), model.All.Count(), name);
        double read = Measure.Warm(_ => CompiledModel.Read(new MemoryStream(bytes)).All.Solve(), 1);
        Report.Row(
            name,
            Report.Number(tables.Sum(table => table.Rows.Length)),
            Report.Time(build),
            $"{bytes.Length / 1024:N0} KB",
            Report.Time(read)
        );

        CompiledModel Build()
        {
            var builder = new CompiledModelBuilder();
            Dictionary<string, Variable<Solution, int>> variables = cars.Variables.ToDictionary(
                variable => variable.Name,
                variable => builder.OneOf(variable.Name, variable.Values.Select(int.Parse))
            );
            Array.ForEach(tables, table =>
                builder.Table(table.Name, table.Columns.Select(column => variables[column]), table.Rows)
            );
            return builder.Build();
        }
    }

    private sealed record Exclusion(string Option, string Value, string Other, string OtherValue);

    /// <summary>Rows as a database would give them.</summary>
    private sealed class Shop
    {
        public Shop(int seed, int reach)
        {
            var random = new Random(seed);
            Prices = Enumerable
                .Range(0, Options)
                .ToDictionary(
                    option => $"Option {option}",
                    _ =>
                        Enumerable
                            .Range(0, Values)
                            .ToDictionary(value => $"value {value}", _ => random.Next(499, 20_000) / 100m)
                );
            HashSet<Exclusion> rules = [];
            while (rules.Count < Exclusions)
            {
                (int option, int other) = (random.Next(Options), random.Next(Options));
                if (option < other && other - option <= reach)
                {
                    rules.Add(
                        new(
                            $"Option {option}",
                            $"value {random.Next(Values)}",
                            $"Option {other}",
                            $"value {random.Next(Values)}"
                        )
                    );
                }
            }

            Rules = [.. rules];
        }

        public Dictionary<string, Dictionary<string, decimal>> Prices { get; }

        public Exclusion[] Rules { get; }
    }
}
