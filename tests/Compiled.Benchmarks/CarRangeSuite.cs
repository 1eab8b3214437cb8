using System.Globalization;

namespace Compiled.Benchmarks;

/// <summary>
/// Real car ranges as classes with rule tables: what each adds to a build, and its clicks beside CaDiCaL's.
/// </summary>
internal static class CarRangeSuite
{
    private const int Seeds = 5;
    private const int Clicks = 8;

    // It warms up on clicks of its own, and then times each of the baseline's once, with all that changed read.
    private const string Program = """
        using System.Diagnostics;
        Choice<Car>[] values = [.. Car.Vars.SelectMany(variable => variable.Values.Select(variable.IsValue))];
        Configurator<Car> car = Car.All.Configure();
        var random = new Random(1);
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 2; )
        {
            foreach (Choice<Car> choice in random.GetItems(values, 8)) Click(random.Next(3) == 0 ? choice.Not() : choice);
            while (car.Undo()) { }
        }

        foreach (int literal in args.Select(int.Parse))
        {
            while (literal == 0 && car.Undo()) { }
            if (literal == 0) continue;
            double seconds = Click(literal > 0 ? values[literal - 1] : values[-literal - 1].Not());
            Console.WriteLine($"{values.Count(value => !car.Allows(value.Not()))} {values.Count(value => !car.Allows(value))} {(int)(seconds * 1e9)}");
        }

        double Click(Choice<Car> choice)
        {
            long start = Stopwatch.GetTimestamp();
            int shown = car.Choose(choice) ? car.Changed.Sum(variable => car.Possible(variable).Count) : 0;
            return shown >= 0 ? (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency : 0;
        }

        """;

    public static void Run(Setup setup)
    {
        Report.Header(
            "range",
            "added to a build",
            "CaDiCaL, mean click",
            "Compiled",
            "times faster",
            "the slowest click"
        );
        foreach (string name in (string[])["small", "medium", "big"])
        {
            var cars = new CarRange(name);
            using var scratch = new Scratch();
            AppProject.Create(scratch, Path.Combine(cars.Folder, "*.csv"));
            double empty = AppProject.Build(scratch, AppProject.Nothing, 3);
            double built = AppProject.Build(scratch, Program + cars.Source, 3);
            string clauses = scratch.Write("cars.dimacs", ToDimacs(cars));

            // Each line is the literal, how many variables are then forced true and false, and the microseconds.
            int[][] theirs =
            [
                .. Enumerable
                    .Range(1, Seeds)
                    .SelectMany(seed => Lines(setup["cadical-click"], [clauses, $"{seed}", $"{Clicks}"])),
            ];
            int[][] ours = Lines(
                "dotnet",
                [
                    Path.Combine(scratch.Folder, "out/App.dll"),
                    .. theirs.Select(click => click[0].ToString(CultureInfo.InvariantCulture)),
                ]
            );
            theirs = Array.FindAll(theirs, click => click[0] != 0);
            foreach ((int[] expected, int[] found) in theirs.Zip(ours))
            {
                Measure.Agree((found[0], found[1]), (expected[1], expected[2]), name);
            }

            (double baseline, double mean) = (
                theirs.Average(click => click[3]) / 1e6,
                ours.Average(click => click[2]) / 1e9
            );
            Report.Row(
                name,
                Report.Time(built - empty),
                Report.Time(baseline),
                Report.Time(mean),
                Report.Number(baseline / mean),
                Report.Time(ours.Max(click => click[2]) / 1e9)
            );
        }
    }

    private static int[][] Lines(string program, string[] arguments) =>
        [.. Measure.ProcessOnce(program, arguments, 600).Output!.Trim().Split('\n').Select(Corpus.Numbers)];

    // A variable for each value and no helper, so that every click is one that a customer could make. Each start of a
    // row, with the small columns first, gives a clause that lists the values that can come next.
    private static string ToDimacs(CarRange cars)
    {
        Dictionary<(string Name, string Value), int> numbers = cars
            .Variables.SelectMany(variable => variable.Values.Select(value => (variable.Name, value)))
            .Index()
            .ToDictionary(entry => entry.Item, entry => entry.Index + 1);
        Dictionary<string, string[]> values = cars.Variables.ToDictionary();
        List<int[]> clauses = [];
        foreach (
            int[] own in cars.Variables.Select(variable =>
                Array.ConvertAll(variable.Values, value => numbers[(variable.Name, value)])
            )
        )
        {
            clauses.Add(own);
            clauses.AddRange(
                from first in own
                from second in own
                where first < second
                select new[] { -first, -second }
            );
        }

        foreach (
            string[][] table in cars.Tables.Select(path =>
                File.ReadLines(path).Select(line => line.Split(',')).ToArray()
            )
        )
        {
            int[] order = [.. Enumerable.Range(0, table[0].Length).OrderBy(column => values[table[0][column]].Length)];
            Add(
                [],
                [
                    .. table
                        .Skip(1)
                        .Select(row => Array.ConvertAll(order, column => numbers[(table[0][column], row[column])])),
                ]
            );

            void Add(int[] start, int[][] rows)
            {
                IGrouping<int, int[]>[] next = [.. rows.GroupBy(row => row[start.Length])];
                if (next.Length < values[table[0][order[start.Length]]].Length)
                {
                    clauses.Add([.. start.Select(literal => -literal), .. next.Select(same => same.Key)]);
                }

                foreach (IGrouping<int, int[]> same in next.Where(_ => start.Length + 1 < order.Length))
                {
                    Add([.. start, same.Key], [.. same]);
                }
            }
        }

        return $"p cnf {numbers.Count} {clauses.Count}\n"
            + string.Concat(clauses.Select(clause => string.Join(' ', clause) + " 0\n"));
    }
}
