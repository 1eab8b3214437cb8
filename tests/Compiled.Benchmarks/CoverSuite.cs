using Compiled.Compiler;

namespace Compiled.Benchmarks;

/// <summary>
/// Pairwise covers: their time on real models, and their size beside PICT's on small ones with rules.
/// </summary>
internal static class CoverSuite
{
    public static void Run(Setup setup)
    {
        Report.Header("model", "Cover(2)", "rows");
        foreach (string name in (string[])["busybox-1.28", "automotive01"])
        {
            (Space<Solution> all, int rows) = (Setup.Load(name).All, 0);
            Report.Row(name, Report.Time(Measure.Once(() => rows = all.Cover(2).Count)), rows);
        }

        using var scratch = new Scratch();
        (int Ours, int Theirs)[] sizes =
        [
            .. Enumerable.Range(1, 10).Select(seed => CompareWithPict(setup["pict"], scratch, new Random(seed))),
        ];
        Report.Note(
            "On ten random models of 6 to 20 variables with 2 to 6 values and forbidden pairs, "
                + $"Cover(2) needs {sizes.Sum(size => size.Ours)} rows in all and PICT "
                + $"{sizes.Sum(size => size.Theirs)}. It needs more than PICT on "
                + $"{sizes.Count(size => size.Ours > size.Theirs)} of them."
        );
    }

    private static (int, int) CompareWithPict(string pict, Scratch scratch, Random random)
    {
        int[] sizes = [.. Enumerable.Range(0, random.Next(6, 21)).Select(_ => random.Next(2, 7))];
        (int First, int Second, int Row)[] rules =
        [
            .. Enumerable
                .Range(1, sizes.Length - 1)
                .Select(second => (First: random.Next(second), Second: second))
                .Select(pair => (pair.First, pair.Second, random.Next(sizes[pair.First] * sizes[pair.Second]))),
        ];
        var model = CompiledModel.Parse(
            $"MARKOV {sizes.Length} {string.Join(' ', sizes)} {rules.Length} "
                + string.Concat(rules.Select(rule => $"2 {rule.First} {rule.Second} "))
                + string.Concat(
                    rules.Select(rule =>
                        sizes[rule.First] * sizes[rule.Second] is int rows
                            ? $"{rows} "
                                + $"{string.Join(' ', Enumerable.Range(0, rows).Select(row => row == rule.Row ? 0 : 1))} "
                            : ""
                    )
                ),
            "model.uai"
        );
        string text =
            string.Concat(
                sizes.Select((size, variable) => $"x{variable}: {string.Join(", ", Enumerable.Range(0, size))}\n")
            )
            + string.Concat(
                rules.Select(rule =>
                    $"IF [x{rule.First}] = {rule.Row / sizes[rule.Second]} "
                    + $"THEN [x{rule.Second}] <> {rule.Row % sizes[rule.Second]};\n"
                )
            );
        int[][] theirs =
        [
            .. Measure
                .ProcessOnce(pict, [scratch.Write("model.txt", text)], 60)
                .Output!.Trim()
                .Split('\n')
                .Skip(1)
                .Select(Corpus.Numbers),
        ];
        int[][] ours = [.. model.All.Cover(2).Select(row => row.Codes)];
        Measure.Agree(true, PairsOf(ours).SetEquals(PairsOf(theirs)), "The pairs covered");
        return (ours.Length, theirs.Length);
    }

    private static HashSet<(int, int, int, int)> PairsOf(int[][] rows) =>
        [
            .. from row in rows
            from second in Enumerable.Range(0, row.Length)
            from first in Enumerable.Range(0, second)
            select (first, row[first], second, row[second]),
        ];
}
