using Google.OrTools.Sat;
using Sudoku;

namespace Compiled.Benchmarks;

/// <summary>Models that fit no plan: what they add to a build, and Solve beside CP-SAT.</summary>
internal static class SolverSuite
{
    private static readonly (string Name, string Clues)[] Puzzles =
    [
        ("Inkala's of 2012", "8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4.."),
        ("AI Escargot", "1....7.9..3..2...8..96..5....53..9...1..8...26....4...3......1..4......7..7...3.."),
        ("Easter Monster", "1.......2.9.4...5...6...7...5.9.3.......7.......85..4.7.....6...3...9.8...2.....1"),
        ("Golden Nugget", ".......39.....1..5..3.5.8....8.9...6.7...2...1..4.......9.8..5..2....6..4..7....."),
        ("Platinum Blonde", ".......12........3..23..4....18....5.6..7.8.......9.....85.....9...4.5..47...6..."),
    ];

    // CP-SAT gets the faster of its defaults and of settings that skip its preparation.
    private static readonly string[] Settings =
    [
        "num_workers:1",
        "num_workers:1 cp_model_probing_level:0 linearization_level:0 symmetry_level:0",
        "num_workers:1 cp_model_presolve:false cp_model_probing_level:0 linearization_level:0 symmetry_level:0",
    ];

    public static void CompareSolving()
    {
        List<double> ratios = [];
        Report.Header("model", "Solve", "CP-SAT", "times faster");
        foreach ((string name, string clues) in Puzzles)
        {
            Space<Grid> Clued() =>
                Grid.All.With(
                    Grid.Vars.Zip(clues)
                        .Where(cell => cell.Second != '.')
                        .Select(cell => cell.First.IsValue(cell.Second - '0'))
                );
            Measure.Agree(Clued().Count(), 1, name);
            Compare($"sudoku, {name}", () => Clued().Solve().IsValid(), () => Clued().Solve(), SudokuOf(clues));
        }

        Compare("roster", () => Roster.Solve().IsValid(), () => Roster.Solve(), RosterOf());
        Compare("30 queens", () => Queens.Solve().IsValid(), () => Queens.Solve(), QueensOf());
        Report.Row("geometric mean", "", "", Report.Number(Measure.GeometricMean(ratios)));

        void Compare(string name, Func<bool> check, Action solve, CpModel model)
        {
            Measure.Agree(check(), true, name);
            double ours = Measure.Warm(_ => solve(), 1);
            double theirs = Settings.Min(settings =>
            {
                using var solver = new CpSolver { StringParameters = settings };
                return Measure.Warm(_ => Measure.Agree(CpSolverStatus.Optimal, solver.Solve(model), name));
            });
            ratios.Add(theirs / ours);
            Report.Row(name, Report.Time(ours), Report.Time(theirs), Report.Number(ratios[^1]));
        }
    }

    public static void TimeBuilds()
    {
        using var scratch = new Scratch();
        AppProject.Create(scratch, "*.none");
        string[] paths = Directory.GetFiles(Repository.PathOf("tests/Compiled.Generator.Tests/Cases/hard"), "*.cs");
        AppProject.Build(scratch, File.ReadAllText(paths[0]), 2);
        double empty = AppProject.Build(scratch, AppProject.Nothing, 5);
        Report.Note($"An empty project builds in {Report.Time(empty)}.");
        Report.Header("model", "added to a build", "with a budget of 0");
        foreach (string path in paths.Order())
        {
            string source = File.ReadAllText(path);
            Report.Row(
                Path.GetFileNameWithoutExtension(path),
                Added(source),
                Added(source.Replace("[ConstraintModel]", "[ConstraintModel(Budget = 0)]"))
            );
        }

        string Added(string source) => Report.Time(Math.Max(0, AppProject.Build(scratch, source, 3) - empty));
    }

    private static CpModel SudokuOf(string clues)
    {
        var model = new CpModel();
        IntVar[] cells =
        [
            .. clues.Select(clue => clue == '.' ? model.NewIntVar(1, 9, "") : model.NewConstant(clue - '0')),
        ];
        foreach (
            Func<int, int> unitOf in (Func<int, int>[])
                [cell => cell / 9, cell => cell % 9, cell => (cell / 27 * 3) + (cell % 9 / 3)]
        )
        {
            Enumerable
                .Range(0, 81)
                .GroupBy(unitOf, cell => cells[cell])
                .ToList()
                .ForEach(unit => model.AddAllDifferent(unit));
        }

        return model;
    }

    private static CpModel QueensOf()
    {
        var model = new CpModel();
        IntVar[] columns = [.. Enumerable.Range(0, Queens.Size).Select(_ => model.NewIntVar(0, Queens.Size - 1, ""))];
        Array.ForEach([-1, 0, 1], slope =>
            model.AddAllDifferent(columns.Select((column, row) => column + (slope * row)))
        );
        return model;
    }

    private static CpModel RosterOf()
    {
        var model = new CpModel();
        BoolVar[][][] has =
        [
            .. Enumerable
                .Range(0, Roster.People)
                .Select(_ =>
                    Enumerable
                        .Range(0, Roster.Days)
                        .Select(_ => Array.ConvertAll(Enum.GetValues<Shift>(), _ => model.NewBoolVar("")))
                        .ToArray()
                ),
        ];
        foreach (BoolVar[][] days in has)
        {
            Array.ForEach(days, shifts => model.AddExactlyOne(shifts));
            model.AddLinearConstraint(LinearExpr.Sum(days.Select(shifts => shifts[(int)Shift.Off].Not())), 6, 10);
            days.Zip(days.Skip(1))
                .ToList()
                .ForEach(pair =>
                    model.AddImplication(pair.First[(int)Shift.Night], pair.Second[(int)Shift.Early].Not())
                );
        }

        foreach (int day in Enumerable.Range(0, Roster.Days))
        {
            Array.ForEach([Shift.Early, Shift.Late, Shift.Night], shift =>
                model.AddBoolOr(has.Select(days => days[day][(int)shift]))
            );
        }

        return model;
    }
}
