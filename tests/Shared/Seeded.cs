using CsCheck;

namespace Compiled.Testing;

/// <summary>Runs a property on the same inputs every time. CsCheck's own seed fixes only the first of them.</summary>
internal static class Seeded
{
    /// <summary>Set COMPILED_TEST_EFFORT to 10 for ten times the cases.</summary>
    public static int Effort { get; } =
        int.TryParse(Environment.GetEnvironmentVariable("COMPILED_TEST_EFFORT"), out int effort) ? effort : 1;

    /// <summary>Whether the slow tests run, and with them all the cases of the random ones.</summary>
    public static bool IsFull { get; } = Environment.GetEnvironmentVariable("COMPILED_SLOW") == "1";

    /// <summary>A number of cases that take long, of which the quick tests run the first third.</summary>
    public static int Costly(int cases) => IsFull ? cases : (cases + 2) / 3;

    public static void Check<T>(this Gen<T> generator, int cases, Action<T> property)
    {
        for (ulong index = 1; index <= (ulong)(cases * Effort); index++)
        {
            generator.Sample(property, seed: new PCG(1, index * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
        }
    }

    /// <summary>For inputs that are easier to build step by step.</summary>
    public static void Check(int cases, Action<Random> property) =>
        Gen.Int.Uniform.Check(cases, seed => property(new Random(seed)));

    public static T Pick<T>(this Random random, params IReadOnlyList<T> items) => items[random.Next(items.Count)];

    public static bool OneIn(this Random random, int times) => random.Next(times) == 0;

    public static T[] Some<T>(this Random random, int least, int most, Func<T> make) =>
        [.. Enumerable.Range(0, random.Next(least, most + 1)).Select(_ => make())];

    public static T[] Shuffled<T>(this Random random, IEnumerable<T> items)
    {
        T[] shuffled = [.. items];
        random.Shuffle(shuffled);
        return shuffled;
    }

    /// <summary>Every way to take one item from each list.</summary>
    public static IEnumerable<T[]> Product<T>(IEnumerable<IEnumerable<T>> lists) =>
        lists.Aggregate<IEnumerable<T>, IEnumerable<T[]>>(
            [
                [],
            ],
            (rows, list) => rows.SelectMany(row => list.Select(item => (T[])[.. row, item]))
        );

    public static IEnumerable<T[]> Subsets<T>(IReadOnlyList<T> items) =>
        Enumerable
            .Range(0, 1 << items.Count)
            .Select(mask => items.Where((_, index) => ((mask >> index) & 1) != 0).ToArray());
}
