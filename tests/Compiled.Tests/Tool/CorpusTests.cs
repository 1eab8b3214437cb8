using System.Globalization;
using System.Text.RegularExpressions;
using Compiled.Compiler;

namespace Compiled.Tests.Tool;

/// <summary>The tool on real models with known answers.</summary>
public sealed class CorpusTests : IDisposable
{
    private const string Models = "feature-models";

    private readonly Scratch _scratch = new();

    public static TheoryData<string> FeatureModels => Files(Models, _ => true);

    public static TheoryData<string> Problems => Files("cnf", row => row["paper_table"] == "1");

    public static TheoryData<string> Networks => Files("uai", _ => true);

    public static TheoryData<string> QuickNetworks =>
        Files("uai", row => Corpus.IsFull || !row["file"].StartsWith("or_chain", StringComparison.Ordinal));

    public static TheoryData<string> TestModels => Files("pict", _ => true);

    public void Dispose() => _scratch.Dispose();

    [CorpusTheory]
    [InlineData("automotive01")]
    [InlineData("bank")]
    [InlineData("pc-richmond")]
    [InlineData("tankwar")]
    public void A_FeatureIDE_model_has_the_count_of_its_twin(string name) =>
        Assert.Equal(
            Corpus.Row(Models, name + ".dimacs")["count"],
            ToolRun.Of("count", Corpus.PathOf("featureide", name + ".xml")).LastWord
        );

    [CorpusTheory]
    [MemberData(nameof(TestModels))]
    public void A_PICT_model_gets_a_valid_and_complete_cover_no_larger_than_PICTs(string file)
    {
        CompiledModel model = CompiledModel.Load(Corpus.PathOf("pict", file));
        IReadOnlyList<Solution> rows = model.All.Cover(new() { Effort = 0.1 });
        Assert.InRange(rows.Count, 1, Corpus.Numbers(Corpus.Row("pict", file)["pict_rows_2"])[0]);
        Assert.All(rows, row => Assert.Empty(model.Model.CheckRules(row)));
        foreach (Variable<Solution> first in model.Vars)
        {
            foreach (object? value in first.Values)
            {
                Space<Solution> some = model.All.With(first.IsValue(value));
                Solution[] having = [.. rows.Where(row => Equals(first.ValueIn(row), value))];
                Assert.All(model.Vars.Skip(first.Index), second =>
                    Assert.Equal(some.Possible(second).Count, having.DistinctBy(second.ValueIn).Count())
                );
            }
        }
    }

    [CorpusTheory]
    [MemberData(nameof(FeatureModels))]
    public void Count_and_propagate_match_on_a_feature_model(string file)
    {
        string path = Corpus.PathOf(Models, file);
        Dictionary<string, string> expected = Corpus.Row(Models, file);
        Assert.Equal(expected["count"], ToolRun.Of("count", path).LastWord);
        if (file.EndsWith(".dimacs", StringComparison.Ordinal))
        {
            Assert.Equal(expected["count"], ToolRun.Of("count", Shuffle(path)).LastWord);
            AssertForced(expected["always"], expected["never"], ToolRun.Of("propagate", path));
        }

        foreach (
            Dictionary<string, string> query in Corpus.Table(Models, "queries.tsv").Where(row => row["file"] == file)
        )
        {
            AssertForced(
                query["forced_true"],
                query["forced_false"],
                ToolRun.Of("propagate", path, "--assume", query["assume"])
            );
            Assert.Matches(
                query["count"] == "-" ? @"^\d+$" : $"^{query["count"]}$",
                ToolRun.Of("count", path, "--assume", query["assume"]).LastWord
            );
        }
    }

    [CorpusTheory]
    [MemberData(nameof(Problems))]
    public void Deletion_search_and_count_match_on_a_problem(string file)
    {
        string path = Corpus.PathOf("cnf", file);
        Dictionary<string, string> expected = Corpus.Row("cnf", file);
        AssertSolved(expected["answer"], path, "search");
        AssertSolved(expected["answer"], path, "deletion");
        AssertSolved(expected["answer"], Shuffle(path), "deletion");
        if (expected["count"] != "-")
        {
            Assert.Equal(expected["count"], ToolRun.Of("count", path).LastWord);
        }
    }

    [CorpusTheory]
    [MemberData(nameof(Networks))]
    public void Deletion_solves_a_network_as_given_and_shuffled(string file)
    {
        string path = Corpus.PathOf("uai", file);
        string answer = Corpus.Row("uai", file)["answer"];
        Assert.Equal(
            answer == "SAT" ? 10 : 20,
            ToolRun
                .Of("solve", path, "--evidence", path + ".evid", "--method", "deletion", "--max-memory", "2G")
                .ExitCode
        );

        var network = new Network(path);
        AssertSolved(
            answer,
            Shuffle(_scratch.Write("zeros.cnf", Corpus.ToDimacs(network.Variables, network.ToClauses()))),
            "deletion"
        );
    }

    [CorpusTheory]
    [MemberData(nameof(QuickNetworks))]
    public void Inference_matches_on_a_network(string file)
    {
        string path = Corpus.PathOf("uai", file);
        Dictionary<string, string> expected = Corpus.Row("uai", file);
        if (expected["log10_pr"] != "-")
        {
            Assert.Equal(
                Number(expected["log10_pr"]),
                Number(ToolRun.Of("infer", path, "--evidence", path + ".evid", "--task", "PR").LastWord),
                1e-6
            );
        }

        var network = new Network(path);
        int[] values = Corpus.Numbers(
            ToolRun.Of("infer", path, "--evidence", path + ".evid", "--task", "MPE").Lines[1]
        )[1..];
        Assert.All(network.Evidence, observed => Assert.Equal(observed.Value, values[observed.Key]));
        Assert.Equal(Number(expected["log10_mpe"]), network.Log10WeightOf(values), 1e-6);
    }

    [CorpusTheory]
    [InlineData("aes_32_2_keyfind_1.cnf", 430)]
    [InlineData("aes_32_3_keyfind_1.cnf", 580)]
    [InlineData("aes_32_4_keyfind_1.cnf", 734)]
    [InlineData("aes_32_5_keyfind_1.cnf", 882)]
    public void Deletion_gets_as_far_as_the_paper_with_tables_of_25_variables(string file, int paper)
    {
        ToolRun run = ToolRun.Of(
            "solve",
            Corpus.PathOf("cnf", file),
            "--method",
            "deletion",
            "--max-width",
            "25",
            "--attempts",
            paper == 430 ? "4" : "1"
        );
        Assert.InRange(
            Number(Regex.Match(run.Error, @"After (\d+) deletions").Groups[1].Value),
            paper,
            double.MaxValue
        );
    }

    [CorpusTheory]
    [InlineData("automotive01.dimacs")]
    [InlineData("automotive02.dimacs")]
    public void The_automotive_models_get_table_plans(string file) =>
        Assert.Contains(", 0 with a search plan", ToolRun.Of("plan", Corpus.PathOf(Models, file)).Output);

    private static TheoryData<string> Files(string set, Func<Dictionary<string, string>, bool> isWanted) =>
        [.. Corpus.Table(set).Where(isWanted).Select(row => row["file"])];

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static void AssertForced(string always, string never, ToolRun run) =>
        Assert.Equal(
            (always, never),
            ($"{run.Literals('b').Count(literal => literal > 0)}", $"{run.Literals('b').Count(literal => literal < 0)}")
        );

    private static void AssertSolved(string answer, string path, string method)
    {
        ToolRun run = ToolRun.Of("solve", path, "--method", method, "--max-memory", "2G");
        HashSet<int> solution = [.. run.Literals('v')];
        Assert.Equal(answer == "SAT" ? 10 : 20, run.ExitCode);
        Assert.True(answer != "SAT" || Corpus.ReadClauses(File.ReadLines(path)).Clauses.TrueForAll(solution.Overlaps));
    }

    private string Shuffle(string path)
    {
        var random = new Random(1);
        (int variables, List<int[]> clauses) = Corpus.ReadClauses(File.ReadLines(path));
        int[] numbers = random.Shuffled(Enumerable.Range(1, variables));
        int[][] shuffled = random.Shuffled(
            clauses.Select(clause =>
                random.Shuffled(clause.Select(literal => Math.Sign(literal) * numbers[Math.Abs(literal) - 1]))
            )
        );
        return _scratch.Write("shuffled.cnf", Corpus.ToDimacs(variables, shuffled));
    }
}
