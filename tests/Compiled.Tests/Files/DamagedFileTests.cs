using Compiled.Compiler;

namespace Compiled.Tests.Files;

public class DamagedFileTests
{
    [Theory]
    [MemberData(nameof(SavedFiles.Models), MemberType = typeof(SavedFiles))]
    public void Every_way_of_saving_a_file_gives_the_same_model(string extension, string text, int count, string names)
    {
        using var scratch = new Scratch();
        double weight = CompiledModel.Parse(text, "a." + extension).All.Log10Weight();
        foreach (byte[] bytes in SavedFiles.Forms(text))
        {
            CompiledModel model = SavedFiles.InOddCulture(() =>
                CompiledModel.Load(scratch.Write("a." + extension.ToUpperInvariant(), bytes))
            );
            Assert.Equal((count, weight), ((int)model.All.Count(), model.All.Log10Weight()));
            Assert.Equal(names.Split('|'), model.Vars.Take(2).Select(variable => variable.Name));
        }
    }

    [Theory]
    [InlineData("cnf", SavedFiles.Dimacs)]
    [InlineData("uvl", SavedFiles.Uvl)]
    [InlineData("uvl", SavedFiles.TypedUvl)]
    [InlineData("pict", SavedFiles.Pict)]
    [InlineData("xml", SavedFiles.FeatureIde)]
    [InlineData("uai", SavedFiles.Uai)]
    public void A_mutated_or_truncated_file_is_read_or_refused_with_its_place(string extension, string text) =>
        Seeded.Check(Seeded.Costly(1500), random =>
        {
            string[] pieces =
            [
                .. "0 1 9 - . / e \" ' ( ) [ ] { } , ! & => .. * % c p é \uD800 2147483648 /* // constraint < > = ~ | @ ; : # \\ NOT <or> </var> &amp;".Split(
                    ' '
                ),
                " ",
                "\t",
                "\n",
                "",
                "",
            ];
            string damaged = random.OneIn(4) ? text[..random.Next(text.Length)] : text;
            for (int edits = random.Next(4); edits > 0 && damaged.Length > 0; edits--)
            {
                int at = random.Next(damaged.Length);
                damaged =
                    damaged[..at] + random.Pick(pieces) + damaged[Math.Min(damaged.Length, at + random.Next(3))..];
            }

            try
            {
                Space<Solution> all = CompiledModel.Parse(damaged, "a." + extension).All;
                Assert.Equal(all.Count() > 0, all.TrySolve(out _));
            }
            catch (ModelFileException refusal)
            {
                Assert.InRange(refusal.Line, 0, damaged.Count(letter => letter == '\n') + 1);
                Assert.StartsWith("a." + extension, refusal.Message, StringComparison.Ordinal);
            }
        });

    [Fact]
    public void A_missing_file_and_an_unknown_extension_are_named()
    {
        Assert.Equal(
            "gone.cnf: There is no such file.",
            Assert.Throws<ModelFileException>(() => CompiledModel.Load("gone.cnf")).Message
        );
        Assert.StartsWith(
            "a.txt: The extension does not tell the format",
            Assert.Throws<ModelFileException>(() => CompiledModel.Load("a.txt")).Message
        );
    }
}
