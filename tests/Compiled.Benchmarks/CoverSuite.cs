using Compiled.Compiler;
using Compiled.Compiler.Formats;

namespace Compiled.Benchmarks;

/// <summary>The size and time of covers: beside PICT's own, beside the best published, and on product lines.</summary>
internal static class CoverSuite
{
    public static void Run(Setup setup)
    {
        List<Dictionary<string, string>> files = Corpus.Table("pict");
        (int Ours, int Theirs)[] sizes =
        [
            .. files.Select(row => CompareWithPict(setup["pict"], Corpus.PathOf("pict", row["file"]))),
        ];
        Report.Note(
            $"On the {sizes.Length} PICT models, Cover(2) needs {sizes.Sum(size => size.Ours)} "
                + $"rows in all and PICT {sizes.Sum(size => size.Theirs)}. "
                + $"It needs more than PICT on {sizes.Count(size => size.Ours > size.Theirs)} of them."
        );
        Report.Header("system", "strength", "greedy rows", "rows", "FastCA's best", "time");
        foreach (int strength in (int[])[2, 3])
        {
            foreach (Dictionary<string, string> row in files.Where(row => row["best_rows_2"] != "-"))
            {
                CompiledModel model = CompiledModel.Load(Corpus.PathOf("pict", row["file"]));
                (int greedy, int rows, double seconds) = Cover(model, strength);
                Report.Row(
                    Path.GetFileNameWithoutExtension(row["file"]),
                    strength,
                    greedy,
                    rows,
                    row[$"best_rows_{strength}"],
                    Report.Time(seconds)
                );
            }
        }

        Report.Note("Product lines, at strength 2:");
        Report.Header("model", "greedy rows", "rows", "time");
        foreach (string name in (string[])["bank", "ecos-adder", "freebsd", "busybox-1.28", "automotive01"])
        {
            (int greedy, int rows, double seconds) = Cover(Setup.Load(name), 2);
            Report.Row(name, greedy, rows, Report.Time(seconds));
        }
    }

    // The greedy rows have every possible combination, so the others have to have as many.
    private static (int Greedy, int Rows, double Seconds) Cover(CompiledModel model, int strength)
    {
        IReadOnlyList<Solution> rows = [];
        double seconds = Measure.Once(() => rows = model.All.Cover(strength));
        IReadOnlyList<Solution> greedy = model.All.Cover(new() { Strength = strength, Effort = 0 });
        Measure.Agree(0, rows.Sum(row => model.Model.CheckRules(row).Count), "The rules broken");
        Measure.Agree(
            CountCombinations(rows, strength),
            CountCombinations(greedy, strength),
            "The combinations covered"
        );
        return (greedy.Count, rows.Count, seconds);
    }

    private static long CountCombinations(IReadOnlyList<Solution> rows, int strength)
    {
        int words = (rows.Count + 63) / 64;
        ulong[][] items =
        [
            .. Enumerable
                .Range(0, rows[0].Codes.Length)
                .SelectMany(column => rows.Index().GroupBy(row => row.Item.Codes[column], row => row.Index))
                .Select(having =>
                {
                    ulong[] set = new ulong[words];
                    having.ToList().ForEach(row => set[row / 64] |= 1UL << row);
                    return set;
                }),
        ];
        return Count([.. Enumerable.Repeat(ulong.MaxValue, words)], 0, strength);

        long Count(ReadOnlySpan<ulong> having, int from, int left)
        {
            Span<ulong> both = stackalloc ulong[words];
            long total = 0;
            for (int item = from; item < items.Length; item++)
            {
                for (int word = 0; word < words; word++)
                {
                    both[word] = having[word] & items[item][word];
                }

                total +=
                    !both.ContainsAnyExcept(0UL) ? 0
                    : left == 1 ? 1
                    : Count(both, item + 1, left - 1);
            }

            return total;
        }
    }

    private static (int, int) CompareWithPict(string pict, string path)
    {
        string text = DiskFiles.Open(path)!;
        using var scratch = new Scratch();
        string[][] theirs =
        [
            .. Measure
                .ProcessOnce(pict, [scratch.Write("a.txt", text)], 60)
                .Output!.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Skip(1)
                .Select(line => line.TrimEnd('\r').Split('\t')),
        ];
        List<string[][]> spellings = ModelFile.Read(path, _ => text, default).Spellings!;
        int[][] ours = [.. CompiledModel.Load(path).All.Cover(2).Select(row => row.Codes)];
        IEnumerable<int[]> theirCodes = theirs.Select(row =>
            row.Select(
                    (cell, at) =>
                        Array.FindIndex(spellings[at], names => names.Contains(cell) || names.Contains("~" + cell))
                )
                .ToArray()
        );
        Measure.Agree(true, PairsOf(ours).SetEquals(PairsOf(theirCodes)), "The pairs covered in " + path);
        return (ours.Length, theirs.Length);
    }

    private static HashSet<(int, int, int, int)> PairsOf(IEnumerable<int[]> rows) =>
        [
            .. from row in rows
            from second in Enumerable.Range(0, row.Length)
            from first in Enumerable.Range(0, second)
            select (first, row[first], second, row[second]),
        ];
}
