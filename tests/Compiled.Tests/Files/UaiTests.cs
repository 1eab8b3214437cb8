using System.Globalization;
using Compiled.Compiler;

namespace Compiled.Tests.Files;

public class UaiTests
{
    [Fact]
    public void Random_networks_of_any_cardinality_match_brute_force() => Seeded.Check(60, random =>
        {
            int[] sizes = random.Some(2, 6, () => random.Pick(1, 2, 2, 3, 4));
            int[][] scopes = random.Some(1, 5, () =>
                random.Shuffled(Enumerable.Range(0, sizes.Length)).Take(random.Next(4)).ToArray()
            );
            double[][] tables = Array.ConvertAll(scopes, scope =>
                Seeded
                    .Product(scope.Select(variable => Enumerable.Range(0, sizes[variable])))
                    .Select(_ => random.OneIn(2) ? random.Pick(0, 0.5, 2) : Math.Round(random.NextDouble() + 0.01, 2))
                    .ToArray()
            );
            string text =
                $"MARKOV\n{sizes.Length}\n{string.Join(' ', sizes)}\n{scopes.Length}\n"
                + string.Concat(scopes.Select(scope => $"{scope.Length} {string.Join(' ', scope)}\n"))
                + string.Concat(
                    tables.Select(table =>
                        $"{table.Length}\n{string.Join(' ', table.Select(entry => entry.ToString("0.0##e-000", CultureInfo.InvariantCulture)))}\n"
                    )
                );
            var model = CompiledModel.Parse(text, "a.uai");
            List<World> worlds = [.. Seeded.Product(sizes.Select(size => Enumerable.Range(0, size))).Select(Describe)];
            new Oracle<Solution>(model.All, model.Vars, worlds, solution => Describe(solution.Codes)).CheckAll(random);

            World Describe(int[] codes)
            {
                double[] entries =
                [
                    .. scopes.Select(
                        (scope, factor) =>
                            tables[factor][
                                scope.Aggregate(0, (row, variable) => (row * sizes[variable]) + codes[variable])
                            ]
                    ),
                ];
                return new World(
                    [.. codes.Select((code, variable) => sizes[variable] == 2 ? (object)(code == 1) : code)],
                    [.. entries.Index().Where(entry => entry.Item == 0).Select(entry => $"factor {entry.Index}")],
                    entries.Aggregate((product, entry) => product * entry)
                );
            }
        });

    [Theory]
    [InlineData("NET 1", "(1): Expected BAYES or MARKOV, but found 'NET'")]
    [InlineData("BAYES\n2000000000", "(2): Expected the number of variables from 0 to 2000000")]
    [InlineData("BAYES\n1\n0", "(3): Expected a cardinality from 1")]
    [InlineData("BAYES\n1\n2\n1\n1 1", "(5): Expected a variable from 0 to 0, but found 1")]
    [InlineData("BAYES\n2\n2 2\n1\n2 1 1", "(5): Variable 1 is in this scope twice")]
    [InlineData(
        "BAYES\n1\n2\n1\n1 0\n3\n1 1 1",
        "(6): The table of factor 0 declares 3 entries, but its scope has 2 rows"
    )]
    [InlineData(
        "BAYES\n1\n2\n1\n1 0\n2\n0.5",
        "(7): Expected a weight such as 0.4, 4e-1 or 2/5, but found the end of the file"
    )]
    [InlineData("BAYES\n1\n2\n1\n1 0\n2\n0.5 NaN", "(7): Expected a weight")]
    [InlineData("BAYES\n1\n2\n1\n1 0\n2\n1 1 1", "(7): Expected the end of the file")]
    public void An_error_gives_the_line_and_the_cause(string text, string message) =>
        Assert.StartsWith(
            "a.uai" + message,
            Assert.Throws<ModelFileException>(() => CompiledModel.Parse(text, "a.uai")).Message,
            StringComparison.Ordinal
        );
}
