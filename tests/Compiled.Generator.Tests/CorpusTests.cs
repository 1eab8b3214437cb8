using System.Globalization;
using System.Reflection;

namespace Compiled.Generator.Tests;

/// <summary>Real feature models through the generator, against their known answers.</summary>
public class CorpusTests
{
    private const string Set = "feature-models";

    public static TheoryData<string> Files =>
        [.. Corpus.Table(Set).Select(row => row["file"]).Where(file => Corpus.IsFull || file != "buildroot.dimacs")];

    [CorpusTheory]
    [MemberData(nameof(Files))]
    public void A_feature_model_builds_and_answers_exactly(string file)
    {
        string budget = file == "buildroot.dimacs" ? ", Budget = 256" : "";
        var build = Build.WithFiles(
            $"[ConstraintModel(File = \"{file}\"{budget})] public partial class Model {{ }}",
            (file, File.ReadAllText(Corpus.PathOf(Set, file)))
        );
        Assert.Empty(build.Errors);
        typeof(CorpusTests)
            .GetMethod(nameof(Check), BindingFlags.Static | BindingFlags.NonPublic)!
            .MakeGenericMethod(build.TypeOf("Model"))
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, [file], null);
    }

    private static void Check<T>(string file)
    {
        var all = (Space<T>)typeof(T).GetProperty("All")!.GetValue(null)!;
        var variables = (VariableList<T>)typeof(T).GetProperty("Vars")!.GetValue(null)!;
        Dictionary<string, string> expected = Corpus.Row(Set, file);
        AssertSpace(all, expected["count"], expected["always"], expected["never"]);
        foreach (Dictionary<string, string> query in Corpus.Table(Set, "queries.tsv").Where(row => row["file"] == file))
        {
            AssertSpace(
                all.With(
                    Corpus
                        .Numbers(query["assume"])
                        .Select(literal => variables[Math.Abs(literal) - 1].IsValue(literal > 0))
                ),
                query["count"],
                query["forced_true"],
                query["forced_false"]
            );
        }

        // A UVL file has no clauses to read, so there the model's own rule checker has to do.
        List<int[]> clauses = file.EndsWith(".uvl", StringComparison.Ordinal)
            ? []
            : Corpus.ReadClauses(File.ReadLines(Corpus.PathOf(Set, file))).Clauses;
        PropertyInfo[] properties = typeof(T).GetProperties(BindingFlags.Instance | BindingFlags.Public);
        var random = new Random(1);
        foreach (
            T solution in (T[])
                [all.Solve(), all.ElementAt(all.Count() / 3), .. random.Some(8, 8, () => all.Sample(random))]
        )
        {
            bool[] values = Array.ConvertAll(properties, property => (bool)property.GetValue(solution)!);
            Assert.True(
                clauses.TrueForAll(clause =>
                    Array.Exists(clause, literal => values[Math.Abs(literal) - 1] == literal > 0)
                )
            );
            Assert.Equal(true, typeof(T).GetMethod("IsValid")!.Invoke(solution, null));
        }

        void AssertSpace(Space<T> space, params string[] known)
        {
            string[] found =
            [
                space.Count().ToString(CultureInfo.InvariantCulture),
                $"{variables.Count(variable => space.Possible(variable) is [true])}",
                $"{variables.Count(variable => space.Possible(variable) is [false])}",
            ];
            Assert.Equal(known, found.Select((value, index) => known[index] == "-" ? "-" : value));
        }
    }
}
