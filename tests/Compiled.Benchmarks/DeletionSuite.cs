using System.Globalization;
using Compiled.Compiler.Formats;
using Compiled.Simplifying.Deletion;

namespace Compiled.Benchmarks;

/// <summary>The deletion algorithm on its paper's problems, beside CaDiCaL and the authors' Python.</summary>
internal static class DeletionSuite
{
    public static void Run(Setup setup)
    {
        List<Dictionary<string, string>> problems = Corpus.Table("cnf");
        List<Dictionary<string, string>> solvable = problems.FindAll(row => row["paper_table"] == "1");
        solvable.ForEach(row => Solve(row, new DeletionOptions()));
        (double ours, double cadical, List<double> python) = (0, 0, []);
        foreach (Dictionary<string, string> row in solvable)
        {
            bool isSatisfiable = false;
            double seconds = Measure.Once(() =>
                isSatisfiable = Solve(row, new DeletionOptions()) is { Obstacle: null, Tables.IsContradictory: false }
            );
            using var scratch = new Scratch();
            (int variables, List<int[]> clauses) = Corpus.ReadClauses(
                File.ReadLines(Corpus.PathOf("cnf", row["file"]))
            );
            Finished peer = Measure.Process(
                setup["cadical"],
                ["-q", scratch.Write("tidy.cnf", Corpus.ToDimacs(variables, clauses))],
                60
            );
            Measure.Agree(isSatisfiable ? 10 : 20, peer.ExitCode, row["file"]);
            (ours, cadical) = (ours + seconds, cadical + peer.Seconds);
            python.AddRange(
                double.TryParse(row["python_s"].TrimStart('>'), CultureInfo.InvariantCulture, out double theirs)
                    ? [theirs / seconds]
                    : []
            );
        }

        Report.Note(
            $"The {solvable.Count} problems of Table 1 take {Report.Time(ours)}, "
                + $"which is {Report.Number(ours / cadical)} times CaDiCaL's {Report.Time(cadical)}. "
                + $"The {python.Count} with a recorded Python time are "
                + $"{Report.Number(Measure.GeometricMean(python))} times faster in the geometric mean."
        );
        Report.Header("Table 3 problem", "variables", "deleted with tables of 25");
        foreach (Dictionary<string, string> row in problems.Except(solvable))
        {
            Report.Row(
                row["file"],
                row["variables"],
                Solve(row, new DeletionOptions { MaxWidth = 25, Attempts = 4 }).Steps.Count
            );
        }
    }

    private static DeletionAlgorithm Solve(Dictionary<string, string> row, DeletionOptions options) =>
        TheoryDeletion.Run(
            TheoryDeletion.ToClauses(
                ModelFile.Read(Corpus.PathOf("cnf", row["file"]), DiskFiles.Open, default).Model.Theory
            ),
            [],
            options,
            null,
            default
        );
}
