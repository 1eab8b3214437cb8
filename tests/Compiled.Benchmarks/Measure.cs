using System.Diagnostics;

namespace Compiled.Benchmarks;

/// <summary>A program's run. Its output is null if it ran out of time.</summary>
internal sealed record Finished(double Seconds, string? Output, int ExitCode)
{
    public string? LastWordOf(string lineStart) =>
        Output
            ?.Split('\n')
            .LastOrDefault(line => line.StartsWith(lineStart, StringComparison.Ordinal))
            ?.Trim()
            .Split(' ')[^1];

    public override string ToString() => Output is null ? $"over {Report.Time(Seconds)}" : Report.Time(Seconds);
}

/// <summary>Clocks for calls and for whole processes.</summary>
internal static class Measure
{
    public static double Once(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
    }

    /// <summary>Seconds a call, once warm: the median of five batches. Each call is given the next number.</summary>
    public static double Warm(Action<int> work, double warmUp = 0.25)
    {
        int calls = 0;
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed.TotalSeconds < warmUp)
        {
            work(calls++);
        }

        int batch = Math.Max(1, (int)(calls * 0.02 / warmUp));
        return Median(
            Enumerable
                .Range(0, 5)
                .Select(_ =>
                    Once(() =>
                    {
                        for (int end = calls + batch; calls < end; calls++)
                        {
                            work(calls);
                        }
                    }) / batch
                )
        );
    }

    /// <summary>Runs a program to its end or its limit. A quick one runs three times, and the median counts.</summary>
    public static Finished Process(string program, string[] arguments, double limit, string? folder = null)
    {
        Finished first = ProcessOnce(program, arguments, limit, folder);
        return first.Seconds > 0.6
            ? first
            : first with
            {
                Seconds = Median([
                    first.Seconds,
                    .. Enumerable.Range(0, 2).Select(_ => ProcessOnce(program, arguments, limit, folder).Seconds),
                ]),
            };
    }

    public static Finished ProcessOnce(string program, string[] arguments, double limit, string? folder = null)
    {
        var clock = Stopwatch.StartNew();
        using Process process = System.Diagnostics.Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                WorkingDirectory = folder ?? "",
            }
        )!;
        (Task<string> output, _) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (process.WaitForExit(TimeSpan.FromSeconds(limit)))
        {
            return new Finished(clock.Elapsed.TotalSeconds, output.Result, process.ExitCode);
        }

        process.Kill(entireProcessTree: true);
        return new Finished(limit, null, -1);
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    public static double GeometricMean(IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));

    /// <summary>A time means nothing unless the answers agree.</summary>
    public static void Agree<T>(T ours, T theirs, string what)
    {
        if (!EqualityComparer<T>.Default.Equals(ours, theirs))
        {
            throw new InvalidOperationException($"{what}: Compiled says {ours}, but the peer says {theirs}.");
        }
    }
}
