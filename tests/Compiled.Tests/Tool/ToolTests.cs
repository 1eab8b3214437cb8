using System.Globalization;
using Compiled.Compiler;
using Compiled.Tests.Engine;

namespace Compiled.Tests.Tool;

public sealed class ToolTests : IDisposable
{
    private const string Named = "c 1 Towbar\nc 2 Electric\nc 3 Roof rack\np cnf 3 2\n-1 -2 0\n-3 1 0\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Each_command_agrees_with_brute_force() => Seeded.Check(60, random =>
        {
            RandomCnf cnf = RandomCnf.Make(random, random.Next(6, 13), random.Pick(1.0, 2.5));
            int assumed = random.Next(1, cnf.Variables + 1) * random.Pick(1, -1);
            int[] solutions = [.. (cnf with { Clauses = [.. cnf.Clauses, [assumed]] }).Solutions()];
            string[] common = [_scratch.Write("a.cnf", cnf.Text), "--assume", $"{assumed}"];
            Assert.Equal($"{solutions.Length}", Run("count").LastWord);
            Assert.Equal(solutions.Length, Read(Run("simplify")).Solutions().Count());
            Assert.Equal(
                solutions.Select(solution => solution & 0b1110).Distinct().Count(),
                Read(Run("marginalize", "--keep", "1 2 3")).Count(3)
            );
            Assert.Equal(
                solutions,
                Run("solve", "--all")
                    .Output.Split("v 0\n")[..^1]
                    .Select(lines => Pack(new ToolRun(0, lines, "").Literals('v')))
                    .Order()
            );
            foreach (ToolRun solve in (ToolRun[])[Run("solve"), Run("solve", "--method", "deletion")])
            {
                Assert.Equal(
                    solutions.Length > 0 ? (10, "s SATISFIABLE") : (20, "s UNSATISFIABLE"),
                    (solve.ExitCode, solve.Lines[0])
                );
                Assert.Equal(solutions.Length > 0, solutions.Contains(Pack(solve.Literals('v'))));
            }

            if (solutions.Length > 0)
            {
                IEnumerable<int> forced = Enumerable
                    .Range(1, cnf.Variables)
                    .SelectMany(variable =>
                        solutions
                            .Select(solution => ((solution >> variable) & 1) == 1 ? variable : -variable)
                            .Distinct()
                            .ToArray()
                            is [int only]
                            ? [only]
                            : Array.Empty<int>()
                    );
                Assert.Equal(forced, Run("propagate").Literals('b'));
                string[] samples =
                [
                    .. Run("sample", "-n", "5").Lines,
                    .. Run("sample", "-n", "5", "--importance").Lines.Where(line => line[0] != 'c'),
                ];
                Assert.Equal(10, samples.Count(line => solutions.Contains(Pack(Corpus.Numbers(line)))));
            }

            ToolRun Run(string command, params string[] options) => ToolRun.Of([command, .. common, .. options]);

            static int Pack(int[] literals) => literals.Where(literal => literal > 0).Sum(literal => 1 << literal);
        });

    [Fact]
    public void Simplify_keeps_projections_weights_and_protected_variables() => Seeded.Check(60, random =>
        {
            string text =
                "c p show 1 2 3 4 5 6 0\nc p weight 2 0.3 0\nc p weight -4 0.125 0\n" + RandomCnf.Make(random, 12).Text;
            CompiledModel before = CompiledModel.Parse(text, "a.cnf");
            CompiledModel after = CompiledModel.Parse(
                ToolRun.Of("simplify", _scratch.Write("a.cnf", text), "--keep", "1").Output,
                "b.cnf"
            );
            Assert.Equal(
                before.All.With(before.Vars["x1"].IsValue(true)).Log10Weight(),
                after.All.With(after.Vars.Single(variable => variable.Name == "x1").IsValue(true)).Log10Weight(),
                1e-9
            );
        });

    [Fact]
    public void Simplify_forgets_a_defined_variable() =>
        Assert.Equal(
            "p cnf 2 0",
            ToolRun.Of("simplify", _scratch.Write("a.cnf", "p cnf 3 3\n-3 1 2 0\n3 -1 0\n3 -2 0")).Lines[^1]
        );

    [Theory]
    [InlineData(
        "p cnf 5 1\n1 2 0",
        "s SATISFIABLE\nc s type mc\nc s log10-estimate 1.380211241712\nc s exact arb int 24\n"
    )]
    [InlineData("p cnf 1 2\n1 0 -1 0", "s UNSATISFIABLE\nc s type mc\nc s log10-estimate -inf\nc s exact arb int 0\n")]
    [InlineData(
        "c p weight 1 0.1 0\nc p show 1 0\np cnf 2 1\n1 0",
        "s SATISFIABLE\nc s type pwmc\nc s log10-estimate -1\nc s exact double prec-sci 1.0e-01\n"
    )]
    [InlineData(
        "c p weight 1 2.5e-900 0\np cnf 1 1\n1 0",
        "s SATISFIABLE\nc s type wmc\nc s log10-estimate -899.602059991328\nc s exact double prec-sci 2.5e-900\n"
    )]
    [InlineData(
        "c t wmc\np cnf 1 1\nc p weight 1 0.999999999999 0\n-1 0",
        "s SATISFIABLE\nc s type wmc\nc s log10-estimate -12\nc s exact double prec-sci 1.0e-12\n"
    )]
    public void Count_prints_the_competitions_format(string text, string output) =>
        Assert.Equal(new ToolRun(0, output, ""), ToolRun.Of("count", _scratch.Write("a.cnf", text)));

    [Theory]
    [InlineData("-2 3", 1)]
    [InlineData("1 0", 2)]
    [InlineData("Roof rack", 1)]
    [InlineData("Towbar, -Roof rack", 1)]
    [InlineData("!Towbar Electric=false", 1)]
    public void Assumptions_are_numbers_or_names(string assume, int count) =>
        Assert.Equal($"{count}", ToolRun.Of("count", _scratch.Write("a.cnf", Named), "--assume", assume).LastWord);

    [Fact]
    public void Explain_gives_the_conflict_in_words() =>
        Assert.Equal(
            "These cannot hold together:\n  choice Electric is true\n  choice Roof rack is true\n  rule line "
                + "5: Towbar and Electric cannot hold together\n  rule line 6: Roof rack requires Towbar\n",
            ToolRun.Of("explain", _scratch.Write("a.cnf", Named), "--assume", "2 3").Output
        );

    [Fact]
    public void A_files_names_stay_text_in_a_spreadsheet_and_in_Graphviz()
    {
        string path = _scratch.Write("a.cnf", "c 1 =SUM(A1)\nc 2 a \"b\", c\\\nc 3 1-2&lt;\np cnf 3 1\n1 2 3 0");
        string[] csv = ToolRun.Of("cover", path, "--strength", "3").Lines;
        Assert.Equal(("'=SUM(A1),\"a \"\"b\"\", c\\\",\"'1-2&lt;\"", 7), (csv[0], csv.Skip(1).Distinct().Count()));
        string dot = ToolRun.Of("plan", path, "--dot").Output;
        Assert.Contains("a \\\"b\\\", c\\\\", dot);
        Assert.Contains("1-2&amp;lt;", dot);
    }

    [Theory]
    [InlineData("PR", "0", "0")]
    [InlineData("PR", "1\n1\n1", "-0.560667306169")]
    [InlineData("PR", "2 0 0 1 0", "-inf")]
    [InlineData("MAR", "1\n1 0 1", "2 2 0 1 3 0.1 0.2 0.7")]
    [InlineData("MPE", "0", "2 1 2")]
    public void Infer_prints_the_competitions_format(string task, string evidence, string answer)
    {
        string[] lines = ToolRun
            .Of(
                "infer",
                _scratch.Write("a.uai", SavedFiles.Uai),
                "--evidence",
                _scratch.Write("a.uai.evid", evidence),
                "--task",
                task
            )
            .Lines;
        Assert.Equal(task, lines[0]);
        Assert.Equal(Numbers(answer), Numbers(lines[1]), (left, right) =>
            left == right || Math.Abs(left - right) < 1e-9
        );

        static double[] Numbers(string text) =>
            [
                .. text.Split(' ')
                    .Select(word =>
                        word == "-inf" ? double.NegativeInfinity : double.Parse(word, CultureInfo.InvariantCulture)
                    ),
            ];
    }

    [Theory]
    [InlineData("2\n1 0 1\n1 0 0", "The older form with several samples is not supported")]
    [InlineData("1\n1 3", "(2): Variable 1 has no value 3")]
    [InlineData("1 2 0", "(1): There is no variable 2")]
    [InlineData("\n", "(1): The file is empty")]
    public void Bad_evidence_is_refused_by_name(string evidence, string message) =>
        AssertFails(
            1,
            message,
            ToolRun.Of(
                "solve",
                _scratch.Write("a.uai", SavedFiles.Uai),
                "--evidence",
                _scratch.Write("a.evid", evidence)
            )
        );

    [Fact]
    public void Bad_input_gets_one_clear_line()
    {
        string path = _scratch.Write("a.cnf", Named);
        AssertFails(1, "error: --assume: 'Wings' is not in the model", ToolRun.Of("count", path, "--assume", "Wings"));
        AssertFails(1, "error: --assume: '4' is not in the model", ToolRun.Of("count", path, "--assume", "4"));
        AssertFails(1, "--timeout takes a number of seconds", ToolRun.Of("count", path, "--timeout", "soon"));
        AssertFails(
            1,
            "error: There is no solution. These cannot hold together",
            ToolRun.Of("sample", path, "--assume", "1 2")
        );
        AssertFails(1, "gone.cnf: There is no such file", ToolRun.Of("count", "gone.cnf"));
    }

    [Fact]
    public void Limits_and_interrupts_end_a_run_cleanly()
    {
        var random = new Random(1);
        string hard = _scratch.Write(
            "hard.cnf",
            Corpus.ToDimacs(
                300,
                random.Some(900, 900, () => random.Some(3, 3, () => random.Next(1, 301) * random.Pick(1, -1)))
            )
        );
        ToolRun memory = ToolRun.Of("solve", hard, "--method", "deletion", "--max-memory", "100K", "--attempts", "1");
        Assert.Equal((0, "s UNKNOWN\n"), (memory.ExitCode, memory.Output));
        Assert.Matches(
            @"is of variable \d+ \(x\d+\)\. It needs a table over \d+ variables, and .*B in all\. Raise --max-memory",
            memory.Error
        );
        AssertFails(2, "The time limit was reached", ToolRun.Of("count", hard, "--timeout", "0.05"));
        AssertFails(130, "Interrupted", ToolRun.Of(["count", hard], new CancellationToken(canceled: true)));
    }

    [Fact]
    public void Help_has_examples_and_a_seed_repeats()
    {
        Assert.Contains("compiled marginalize problem.cnf --keep", ToolRun.Of("--help").Output);
        Assert.Contains("--method deletion", ToolRun.Of("solve", "--help").Output);
        string[] sample = ["sample", _scratch.Write("a.cnf", "p cnf 40 0"), "-n", "3", "--seed", "7"];
        Assert.Equal(ToolRun.Of(sample), ToolRun.Of(sample));
    }

    private static RandomCnf Read(ToolRun run)
    {
        (int variables, List<int[]> clauses) = Corpus.ReadClauses(run.Lines);
        return new RandomCnf(variables, clauses);
    }

    private static void AssertFails(int exitCode, string message, ToolRun run)
    {
        Assert.Contains(message, run.Error);
        Assert.Equal(exitCode, run.ExitCode);
    }
}
