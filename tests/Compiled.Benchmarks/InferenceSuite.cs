using System.Globalization;

namespace Compiled.Benchmarks;

/// <summary>
/// <c>compiled infer</c> on the UAI networks, with PR beside sharpSAT-TD on a weighted CNF, as whole processes.
/// </summary>
internal static class InferenceSuite
{
    private const double Limit = 60;
    private const double PeerLimit = 15;

    public static void Run(Setup setup)
    {
        List<(string Family, double? Ratio, bool HasPr, bool HasMpe, double Slowest)> results =
        [
            .. Corpus.Table("uai").Select(row => Compare(setup, row)),
        ];
        Report.Header(
            "networks",
            "how many",
            "PR in 60 s",
            "MPE in 60 s",
            "slowest that finished",
            "PR, times faster than sharpSAT-TD"
        );
        foreach (var family in results.GroupBy(result => result.Family).Append(results.GroupBy(_ => "all").Single()))
        {
            string ratio = Report.Number(Measure.GeometricMean(family.Select(result => result.Ratio).OfType<double>()));
            Report.Row(
                family.Key,
                family.Count(),
                family.Count(result => result.HasPr),
                family.Count(result => result.HasMpe),
                Report.Time(family.Max(result => result.Slowest)),
                ratio
            );
        }
    }

    private static (string, double?, bool, bool, double) Compare(Setup setup, Dictionary<string, string> row)
    {
        string path = Corpus.PathOf("uai", row["file"]);
        var network = new Network(path);
        (Finished pr, Finished mpe) = (Infer("PR"), Infer("MPE"));
        if (mpe.ExitCode == 0)
        {
            AgreeClosely(
                network.Log10WeightOf(Corpus.Numbers(mpe.Output!["MPE".Length..])[1..]),
                row["log10_mpe"],
                path
            );
        }

        // The ratio is over the networks that have a known answer. A run that was stopped counts at its limit.
        double? ratio = null;
        if (row["log10_pr"] != "-")
        {
            using var scratch = new Scratch();
            Finished peer = CountSuite.SharpSat(setup, scratch.Write("network.cnf", Encode(network)), PeerLimit, "-WD");
            ratio = peer.Seconds / pr.Seconds;
            foreach (
                string theirs in pr.ExitCode == 0
                    ? ((string?[])[row["log10_pr"], peer.LastWordOf("c s log10-estimate")]).OfType<string>()
                    : []
            )
            {
                AgreeClosely(double.Parse(pr.Output!["PR".Length..], CultureInfo.InvariantCulture), theirs, path);
            }
        }

        double slowest = ((Finished[])[pr, mpe])
            .Where(run => run.ExitCode == 0)
            .Select(run => run.Seconds)
            .DefaultIfEmpty()
            .Max();
        return (
            row["file"].Split('_', '-')[0].Replace("or", "or_chain", StringComparison.Ordinal),
            ratio,
            pr.ExitCode == 0,
            mpe.ExitCode == 0,
            slowest
        );

        Finished Infer(string task) =>
            Measure.Process(
                setup["tool"],
                ["infer", path, "--evidence", path + ".evid", "--task", task, "--timeout", $"{Limit}"],
                Limit + 5
            );
    }

    private static void AgreeClosely(double ours, string theirs, string what) =>
        Measure.Agree(
            true,
            Math.Abs(ours - double.Parse(theirs, CultureInfo.InvariantCulture)) < 1e-6,
            $"{what} ({ours} and {theirs})"
        );

    // A factor over one variable weighs its literals. In any other, each entry but 0 and 1 gets a variable that is true
    // in just its row.
    private static string Encode(Network network)
    {
        List<int[]> clauses = network.ToClauses();
        List<(double False, double True)> weights = [.. Enumerable.Repeat((1.0, 1.0), network.Variables)];
        foreach ((int[] scope, double[] entries) in network.Factors)
        {
            if (scope is [int only])
            {
                weights[only] = (
                    weights[only].False * (entries[0] > 0 ? entries[0] : 1),
                    weights[only].True * (entries[1] > 0 ? entries[1] : 1)
                );
                continue;
            }

            foreach ((int row, double entry) in entries.Index().Where(entry => entry.Item is not (0 or 1)))
            {
                weights.Add((1, entry));
                int[] against = Network.ClauseAgainst(scope, row);
                clauses.AddRange([
                    [.. against, weights.Count],
                    .. against.Select(literal => (int[])[-literal, -weights.Count]),
                ]);
            }
        }

        return "c t wmc\n"
            + Corpus.ToDimacs(weights.Count, clauses)
            + string.Concat(
                weights.Select(
                    (weight, index) =>
                        $"c p weight {index + 1} {weight.True:F20} 0\nc p weight {-index - 1} {weight.False:F20} 0\n"
                )
            );
    }
}
