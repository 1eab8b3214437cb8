using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Compiled.Support;
using Compiled.Tables;
using Perfolizer.Horology;

namespace Compiled.Benchmarks;

/// <summary>Combine and delete at every variable position, beside a copy of the wide table's bytes.</summary>
public unsafe class TableSuite
{
    private static readonly int[] Widths = [16, 20, 24, 26, 28];
    private static readonly ulong[] Wide = new ulong[Word.CountFor(Widths[^1])];
    private static readonly ulong[] Other = new ulong[Wide.Length];

    public static IEnumerable<object[]> Positions =>
        Widths.SelectMany(width => Enumerable.Range(0, width).Select(position => new object[] { width, position }));

    public static IEnumerable<int> Sizes => Widths;

    public static IEnumerable<int> ThreadedSizes => Widths.Where(width => width >= Slices.ParallelWidth);

    private readonly ulong[] _wide = Wide;
    private readonly ulong[] _other = Other;

    [Benchmark]
    [ArgumentsSource(nameof(Sizes))]
    public void Copy(int width) => Array.Copy(_wide, _other, Word.CountFor(width));

    [Benchmark]
    [ArgumentsSource(nameof(Positions))]
    public void Combine(int width, int position)
    {
        fixed (
            ulong* wide = _wide,
                narrow = _other
        )
        {
            Slices.Broadcast(narrow, Bits.Low(width) ^ (1UL << position), wide, wide, width, Join.And);
        }
    }

    [Benchmark]
    [ArgumentsSource(nameof(Positions))]
    public void Delete(int width, int position)
    {
        fixed (
            ulong* wide = _wide,
                narrow = _other
        )
        {
            Slices.Project(wide, width, Bits.Low(width) ^ (1UL << position), narrow);
        }
    }

    [Benchmark]
    [ArgumentsSource(nameof(ThreadedSizes))]
    public void DeleteOnOneCore(int width)
    {
        fixed (
            ulong* wide = _wide,
                narrow = _other
        )
        {
            Kernel.Project(wide, width, Bits.Low(width) ^ 1, narrow, Kernel.Best);
        }
    }

    internal static void Run()
    {
        new Random(1).NextBytes(System.Runtime.InteropServices.MemoryMarshal.AsBytes(Wide.AsSpan()));
        Job job = Job
            .Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithWarmupCount(1)
            .WithIterationCount(5)
            .WithIterationTime(TimeInterval.FromMilliseconds(15))
            .WithUnrollFactor(1)
            .WithEvaluateOverhead(false);
        ManualConfig config = ManualConfig
            .CreateEmpty()
            .AddJob(job)
            .AddLogger(NullLogger.Instance)
            .AddColumnProvider(DefaultColumnProviders.Instance)
            .WithOptions(ConfigOptions.DisableOptimizationsValidator | ConfigOptions.DisableLogFile);
        ILookup<(string, int), double> times = BenchmarkRunner
            .Run<TableSuite>(config)
            .Reports.ToLookup(
                report =>
                    (
                        report.BenchmarkCase.Descriptor.WorkloadMethod.Name,
                        (int)report.BenchmarkCase.Parameters[0].Value
                    ),
                report => report.ResultStatistics!.Median / 1e9
            );
        Report.Header(
            "bits",
            "copy",
            "combine ÷ copy, median",
            "worst",
            "delete ÷ copy, median",
            "worst",
            "second core's gain"
        );
        foreach (int width in Widths)
        {
            double copy = times[(nameof(Copy), width)].Single();
            string gain = times[(nameof(DeleteOnOneCore), width)]
                .Select(alone => Report.Number(alone / times[(nameof(Delete), width)].First()))
                .SingleOrDefault("-");
            Report.Row([
                $"2^{width}",
                Report.Time(copy),
                .. ((string[])[nameof(Combine), nameof(Delete)]).SelectMany(Ratios),
                gain,
            ]);

            string[] Ratios(string name) =>
                [
                    Report.Number(Measure.Median(times[(name, width)]) / copy),
                    Report.Number(times[(name, width)].Max() / copy),
                ];
        }
    }
}
