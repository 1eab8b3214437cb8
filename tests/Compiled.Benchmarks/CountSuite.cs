namespace Compiled.Benchmarks;

/// <summary><c>compiled count</c> beside d4 and sharpSAT-TD, as whole processes.</summary>
internal static class CountSuite
{
    private const double Limit = 40;

    /// <summary>Runs sharpSAT-TD from its own folder, where it finds its tree decomposer, which gets 0.1 s.</summary>
    public static Finished SharpSat(Setup setup, string file, double limit, params string[] options) =>
        Measure.Process(
            setup["sharpsat-td"],
            [.. options, "-decot", "0.1", "-decow", "100", "-tmpdir", Path.GetTempPath(), "-cs", "3500", file],
            limit,
            Path.GetDirectoryName(setup["sharpsat-td"])
        );

    public static void Run(Setup setup)
    {
        List<(double Native, double Portable)> ratios = [];
        Report.Header(
            "model",
            "d4",
            "sharpSAT-TD",
            "compiled",
            "times faster than the better",
            "portable tool",
            "times faster"
        );
        foreach (string name in Setup.FeatureModels)
        {
            string file = Setup.PathOf(name);
            Finished ours = Measure.Process(setup["tool"], ["count", file], Limit);
            Finished? portable = setup.Paths.TryGetValue("portable-tool", out string? tool)
                ? Measure.Process(tool, ["count", file], Limit)
                : null;
            Finished sharpSat = SharpSat(setup, file, Limit);

            // Only the faster peer counts, so d4 need not run much longer than the other took.
            Finished d4 = Measure.Process(
                setup["d4"],
                ["-mc", file],
                Math.Min(Limit, Math.Ceiling(sharpSat.Seconds) + 1)
            );
            foreach (
                string theirs in (
                    (string?[])
                        [d4.LastWordOf("s "), sharpSat.LastWordOf("c s exact"), portable?.LastWordOf("c s exact")]
                ).OfType<string>()
            )
            {
                Measure.Agree(ours.LastWordOf("c s exact"), theirs, name);
            }

            double best = Math.Min(d4.Seconds, sharpSat.Seconds);
            ratios.Add((best / ours.Seconds, best / portable?.Seconds ?? double.NaN));
            Report.Row(
                name,
                d4,
                sharpSat,
                ours,
                Report.Number(ratios[^1].Native),
                portable?.ToString() ?? "-",
                Report.Number(ratios[^1].Portable)
            );
        }

        Report.Row(
            "geometric mean",
            "",
            "",
            "",
            Report.Number(Measure.GeometricMean(ratios.Select(ratio => ratio.Native))),
            "",
            Report.Number(Measure.GeometricMean(ratios.Select(ratio => ratio.Portable)))
        );
    }
}
