using static Compiled.Benchmarks.AppProject;

namespace Compiled.Benchmarks;

/// <summary>What a model adds to a build with a warm compiler server, and to the start of a program.</summary>
internal static class BuildSuite
{
    private const string Queens = """
        [ConstraintModel] partial class Queens
        {
            [Size(8), System.ComponentModel.DataAnnotations.Range(0, 7)] public int[] Q { get; set; }
            [Rule] bool Safe => Logic.AllDifferent(Q) && Enumerable.Range(0, 8).All(i => Enumerable.Range(0, i).All(j => Math.Abs(Q[i] - Q[j]) != i - j));
        }
        """;

    private const string Sudoku = """
        [ConstraintModel] partial class Sudoku
        {
            [Size(4, 4), System.ComponentModel.DataAnnotations.Range(1, 4)] public int[,] G { get; set; }
            [Rule] bool Units => Each((u, i) => G[u, i]) && Each((u, i) => G[i, u]) && Each((u, i) => G[u / 2 * 2 + i / 2, u % 2 * 2 + i % 2]);
            static bool Each(Func<int, int, int> cell) => Enumerable.Range(0, 4).All(u => Logic.AllDifferent(Enumerable.Range(0, 4).Select(i => cell(u, i))));
        }
        """;

    public static void Run()
    {
        using var scratch = new Scratch();
        Create(scratch, Corpus.PathOf(Setup.Models, "*.dimacs"));
        CompareWithPlain(scratch);
        CompareStart(scratch);
        double empty = Build(scratch, Nothing, 3);
        Report.Header("model", "added to a build");
        Report.Row("8 queens", Report.Time(Math.Max(0, Build(scratch, Nothing + Queens, 3) - empty)));
        Report.Row("4 × 4 sudoku", Report.Time(Math.Max(0, Build(scratch, Nothing + Sudoku, 3) - empty)));
        foreach (string name in Setup.FeatureModels)
        {
            string source = $"[ConstraintModel(File = \"{name}.dimacs\", Budget = 256)] partial class Model {{ }}";
            Report.Row(name, Report.Time(Math.Max(0, Build(scratch, Nothing + source, 1) - empty)));
        }
    }

    private static void CompareWithPlain(Scratch scratch)
    {
        string hundred =
            "partial class Hundred {"
            + string.Concat(Enumerable.Range(0, 100).Select(index => $"public bool V{index} {{ get; set; }}"))
            + string.Concat(
                Enumerable
                    .Range(2, 98)
                    .Select(index => $"[Rule] bool R{index} => !V{index} || V{index / 2} || !V{index - 1};")
            )
            + "}";
        Build(scratch, $"{Nothing} [ConstraintModel] {hundred}", 3);
        (double Plain, double Model)[] rounds =
        [
            .. Enumerable
                .Range(0, 7)
                .Select(_ =>
                    (Build(scratch, Nothing + hundred, 1), Build(scratch, $"{Nothing} [ConstraintModel] {hundred}", 1))
                ),
        ];
        (double plain, double model) = (
            Measure.Median(rounds.Select(round => round.Plain)),
            Measure.Median(rounds.Select(round => round.Model))
        );
        Report.Note(
            $"A project with a model of 100 variables and 98 rules builds in {Report.Time(model)}, "
                + $"{model / plain:F2} times as long as without the attribute."
        );
    }

    private static void CompareStart(Scratch scratch)
    {
        string car = File.ReadAllText(Repository.PathOf("samples/Cars/Car.cs")).Split("namespace Cars;")[1];
        double[] times = Array.ConvertAll(
            [
                Nothing,
                "System.Console.WriteLine(Car.Solve().Towbar);" + car,
                "System.Console.WriteLine(Car.Given(new() { Towbar = true }).Solve().Towbar);" + car,
            ],
            source =>
            {
                Build(scratch, source, 1);
                return Measure.Median(
                    Enumerable
                        .Range(0, 30)
                        .Select(_ => Measure.ProcessOnce(Path.Combine(scratch.Folder, "out", "App"), [], 10).Seconds)
                );
            }
        );
        Report.Note(
            $"A new process that calls Car.Solve() takes {times[1] / times[0]:F2} "
                + $"times an empty one's {Report.Time(times[0])}. "
                + $"One that calls Given(...).Solve(), and so opens the plan, takes {times[2] / times[0]:F2} times."
        );
    }
}
