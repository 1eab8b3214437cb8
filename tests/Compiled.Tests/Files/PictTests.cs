using Compiled.Compiler;

namespace Compiled.Tests.Files;

public class PictTests
{
    private const string Disk = "FS: FAT, Fat32, NTFS\nSize: 100, 10, 2.5e3\nOther: <fs>, ext\n";

    [Theory]
    [InlineData("", 36)]
    [InlineData("[fs] = \"fat\";", 12)]
    [InlineData("[FS] LIKE \"f?t*\";", 24)]
    [InlineData("[FS] NOT LIKE \"*3?\";", 24)]
    [InlineData("[FS] > \"FAT\";", 24)]
    [InlineData("[Size] > 99.5;", 24)]
    [InlineData("[Size] NOT IN {10, 2500};", 12)]
    [InlineData("[FS] = [Other];", 9)]
    [InlineData("[Size] = 10 OR [Size] = 100 AND NOT [FS] = \"FAT\";", 20)]
    [InlineData("if\n[Size]=10\n# a remark\nthen[FS]=\"FAT\"else([FS]<>\"FAT\");[Other]<>\"ext\";", 15)]
    [InlineData("NOT ([Size] = 10);", 24)]
    public void Constraints_mean_what_they_do_in_PICT(string constraints, int count) =>
        Assert.Equal(count, Parse(Disk + constraints).All.Count());

    [Theory]
    [InlineData("Offset: 0x8, 0x10\nSize: 0x20, 0x100\n[Offset] < [Size];", 4)]
    [InlineData("A: 0x8, 0XfF, 9, -0x10\n[A] > 8;", 2)]
    [InlineData("A: 15, 16, 17\nIF [A] >= 0x10THEN [A] <> 0x11;", 2)]
    [InlineData("A: 0x1.8p1, 0x.8, 0x1P-2, 4\n[A] IN {3, 0.5, .25};", 3)]
    [InlineData("A: 0x10, 0x11\nB: 16, 1e1\n[A] = [B];", 1)]
    [InlineData("A: 9, 10, Infinity, -INF\n[A] > 9;", 2)]
    [InlineData("A: 1e308, inf, -inf\n[A] < +Infinity;", 2)]
    [InlineData("A: 1, 2, NaN\n[A] <= 1 OR [A] > 1;", 2)]
    [InlineData("A: 1, NaN\n[A] <> nan AND [A] NOT IN {NaN};", 2)]
    [InlineData("A: 0x8, 0x10, 0x\n[A] < \"0x8\";", 2)]
    [InlineData("A: 9, 10, Info\n[A] < \"9\";", 1)]
    public void What_C_reads_as_a_number_compares_as_one(string text, int count) =>
        Assert.Equal(count, SavedFiles.InOddCulture(() => Parse(text)).All.Count());

    [Theory]
    [InlineData("[A] = \"0X1f\";", 1)]
    [InlineData("[A] IN {\"0x1F\", 8};", 2)]
    [InlineData("[A] LIKE \"0x1*\";", 2)]
    public void Hex_values_can_also_be_matched_as_strings(string constraint, int count) =>
        Assert.Equal(count, Parse("A: 0x8, 0x10, 0x1F\n" + constraint).All.Count());

    [Theory]
    [InlineData("Tone: low, high\nNote:\nSize: 1, 2", 4)]
    [InlineData("Size: 1, 2\nNote, \t", 2)]
    [InlineData("Note:\nSame: <Note>, x\n[Same] = [Note] AND [Note] = \"\";", 1)]
    public void A_parameter_with_nothing_after_it_has_one_empty_value(string text, int count)
    {
        CompiledModel model = Parse(text);
        Assert.Equal(count, model.All.Count());
        Assert.Equal([""], model.Vars["Note"].Values);
        Assert.Contains("Nothing follows 'Note'", Assert.Single(model.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_weight_can_be_hex()
    {
        CompiledModel model = Parse("A: a (0xF), b");
        Assert.Equal(15.0 / 16, model.All.Probability(model.Vars["A"].IsValue("a")), 12);
    }

    [Fact]
    public void A_parameter_is_one_variable_of_integers_or_of_strings()
    {
        CompiledModel model = Parse(
            "Old, 8, ~-1, 2 (9)\nIf set: on | yes, (none), a (b), <no>, 07\nOne: x\nIF IsNegative(Old) THEN [If "
                + "set] = \"on\";"
        );
        Assert.Equal([-1, 2, 8], model.Vars["Old"].Values);
        Assert.Equal(["on", "(none)", "a (b)", "<no>", "07"], model.Vars["If set"].Values);
        Assert.Equal(11, model.All.Count());
        Assert.Equal(45.0 / 51, model.All.Probability(model.Vars["Old"].IsValue(2)), 12);
        Assert.Equal(
            "Old = -1, If set = on, One = x",
            model.All.With(model.Vars["Old"].IsValue(-1)).Solve().ToString()
        );
    }

    [Theory]
    [InlineData("A: 1, 2, 1", "(1): 'A' has the value '1' more than once")]
    [InlineData("A: 1, 2\n{ A, B } @ 2", "(2): There is no parameter 'B', so this sub-model is skipped")]
    [InlineData("A: 1, 2\n[A] = 1 AND [B] = 1;", "(2): There is no parameter 'B', so this constraint is skipped")]
    [InlineData("A: a | b, c\n[A] <> \"b\";", "(2): 'b' is not a value of 'A'")]
    public void What_PICT_passes_over_gets_a_warning(string text, string warning)
    {
        CompiledModel model = Parse(text);
        Assert.StartsWith("a.pict" + warning, Assert.Single(model.Warnings), StringComparison.Ordinal);
        Assert.Equal(2, model.All.Count());
    }

    [Theory]
    [InlineData("# nothing", ": The file has no parameters")]
    [InlineData("A: 1\nB", "(2): 'B' has no values")]
    [InlineData("A: 1\na: 2", "(2): The parameter 'a' is already declared, on line 1")]
    [InlineData("A: 1\n{ A } @ x", "(2): A sub-model is written on one line")]
    [InlineData(Disk + "[Size] = \"10\";", "(4): All the values of 'Size' are numbers")]
    [InlineData("A: 0x8, 0x10\n[A] < \"0x9\";", "(2): All the values of 'A' are numbers")]
    [InlineData(Disk + "[FS] = 10;", "(4): Not all the values of 'FS' are numbers")]
    [InlineData(Disk + "[FS] = FAT;", "(4): Expected a number, or a string in double quotes, but found 'FAT;'")]
    [InlineData(Disk + "[FS] = [Size];", "(4): One of 'FS' and 'Size' has numbers")]
    [InlineData(Disk + "[Size] = 10\n\n", "(4): Expected AND, OR or the ';'")]
    [InlineData(Disk + "[Size] = 10;\nLate: 1", "(5): Expected a parameter in square brackets")]
    public void An_error_gives_the_line_and_the_cause(string text, string message) =>
        Assert.StartsWith(
            "a.pict" + message,
            Assert.Throws<ModelFileException>(() => Parse(text)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_cover_has_each_combination_that_the_file_asks_for_where_no_negative_value_hides_it() =>
        Seeded.Check(120, random =>
        {
            int[] sizes = random.Some(3, 6, () => random.Next(1, 5));
            bool[] isLastNegative = Array.ConvertAll(sizes, size => size > 1 && random.OneIn(4));
            (int A, int Below, int B, int Not)[] rules = random.Some(0, 4, () =>
                (random.Next(sizes.Length), random.Next(1, 3), random.Next(sizes.Length), random.Next(2))
            );
            (int[] group, int own, int strength) = (
                [.. random.Shuffled(Enumerable.Range(0, sizes.Length)).Take(3)],
                random.Next(1, 4),
                random.Next(1, 4)
            );
            string text =
                string.Concat(
                    sizes.Select(
                        (size, at) =>
                            $"p{at}: {string.Join(", ", Enumerable.Range(0, size).Select(value => (IsNegative(at, value) ? "~" : "") + value))}\n"
                    )
                )
                + $"{{ {string.Join(", ", group.Select(at => $"p{at}"))} }} @ {own}\n"
                + string.Concat(
                    rules.Select(rule => $"IF [p{rule.A}] < {rule.Below} THEN [p{rule.B}] <> {rule.Not};\n")
                );
            int[][] valid =
            [
                .. Seeded
                    .Product(sizes.Select(size => Enumerable.Range(0, size)))
                    .Where(row =>
                        NegativesIn(row).Length <= 1
                        && rules.All(rule => row[rule.A] >= rule.Below || row[rule.B] != rule.Not)
                    ),
            ];
            CompiledModel model = Parse(text);
            int[][] rows =
            [
                .. model.All.Cover(strength).Select(row => sizes.Select((_, at) => (int)row[$"p{at}"]).ToArray()),
            ];
            Assert.Equal(valid.Length, model.All.Count());
            Assert.All(rows, row => Assert.Contains(row, valid));
            foreach (
                int[] some in Seeded
                    .Subsets([.. Enumerable.Range(0, sizes.Length)])
                    .Where(some =>
                        some.Count(group.Contains) <= own && (some.Length <= strength || some.All(group.Contains))
                    )
            )
            {
                Assert.Equal(Seen(valid, some, isHiddenToo: true), Seen(rows, some, isHiddenToo: true));
                Assert.Equal(Seen(valid, some, isHiddenToo: false), Seen(rows, some, isHiddenToo: false));
            }

            bool IsNegative(int at, int value) => isLastNegative[at] && value == sizes[at] - 1;
            int[] NegativesIn(int[] row) => [.. Enumerable.Range(0, row.Length).Where(at => IsNegative(at, row[at]))];
            SortedSet<string> Seen(int[][] all, int[] some, bool isHiddenToo) =>
                [
                    .. all.Where(row => isHiddenToo || NegativesIn(row).All(some.Contains))
                        .Select(row => string.Concat(some.Select(at => row[at]))),
                ];
        });

    [Theory]
    [InlineData("A: 1, 2, 3\nB: 1, 2, 3\n{ A, B } @ 1", 3)]
    [InlineData("A @ 3: 1, 2\nB: 1, 2\nC: 1, 2", 8)]
    [InlineData("A @ 0x3: 1, 2\nB: 1, 2\nC: 1, 2", 8)]
    [InlineData("A: 1, 2\nB: 1, 2\n$Result: 1, 2, 3", 4)]
    public void Strengths_in_the_file_change_the_number_of_rows(string text, int rows) =>
        Assert.Equal(rows, Parse(text).All.Cover(2).Count);

    private static CompiledModel Parse(string text) => CompiledModel.Parse(text, "a.pict");
}
