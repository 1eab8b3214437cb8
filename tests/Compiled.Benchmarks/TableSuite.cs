using System.Runtime.InteropServices;
using Compiled.Basics;
using Compiled.Basics.BitTables;

namespace Compiled.Benchmarks;

/// <summary>
/// Combine and delete at every variable position and on each path, beside a copy of the wide table's bytes.
/// </summary>
internal static unsafe class TableSuite
{
    private const int Widest = 28;

    private static readonly ulong[] Wide = new ulong[Word.CountFor(Widest)];
    private static readonly ulong[] Other = new ulong[Wide.Length];

    public static void Run()
    {
        new Random(1).NextBytes(MemoryMarshal.AsBytes(Wide.AsSpan()));
        Report.Header("path", "bits", "copy", "combine ÷ copy, median", "worst", "delete ÷ copy, median", "worst");
        foreach (
            KernelPath path in Enum.GetValues<KernelPath>()
                .Where(path => path > KernelPath.Portable && path <= Kernel.Best)
                .Reverse()
        )
        {
            // The code around the loops takes this long to reach its last tier.
            Measure.Warm(call => Apply(path, 16, call % 16, isCombine: call % 3 == 0), 1);
            foreach (int width in path == Kernel.Best ? [16, 20, 24, Widest] : (int[])[16, 20, 24])
            {
                (double Copy, double Combine, double Delete)[] times =
                [
                    .. Enumerable.Range(0, width).Select(position => Time(path, width, position)),
                ];
                double copy = Measure.Median(times.Select(time => time.Copy));
                Report.Row([
                    path,
                    $"2^{width}",
                    Report.Time(copy),
                    .. Ratios(times.Select(time => time.Combine / copy)),
                    .. Ratios(times.Select(time => time.Delete / copy)),
                ]);
            }
        }

        static string[] Ratios(IEnumerable<double> ratios) =>
            [Report.Number(Measure.Median(ratios)), Report.Number(ratios.Max())];
    }

    private static (double, double, double) Time(KernelPath path, int width, int position) =>
        (
            Least(() => Array.Copy(Wide, Other, Word.CountFor(width))),
            Least(() => Apply(path, width, position, isCombine: true)),
            Least(() => Apply(path, width, position, isCombine: false))
        );

    // The worst of many positions would otherwise be the one that the machine's noise hit.
    private static double Least(Action work) =>
        Enumerable
            .Range(0, 2)
            .Min(_ =>
                Measure.Once(work) is > 1e-3 and double once
                    ? once
                    : Enumerable.Range(0, 8).Min(_ => Measure.Once(() => Repeat(work, 20))) / 20
            );

    private static void Repeat(Action work, int times)
    {
        for (; times > 0; times--)
        {
            work();
        }
    }

    // The widest tables are shared among the cores, on the best path.
    private static void Apply(KernelPath path, int width, int position, bool isCombine)
    {
        ulong places = Bits.Low(width) ^ (1UL << position);
        fixed (
            ulong* wide = Wide,
                narrow = Other
        )
        {
            switch (isCombine, width >= Slices.ParallelWidth)
            {
                case (true, true):
                    Slices.Broadcast(narrow, places, wide, wide, width, Join.And);
                    break;
                case (false, true):
                    Slices.Project(wide, width, places, narrow);
                    break;
                case (true, false):
                    Kernel.Broadcast(narrow, places, wide, wide, width, Join.And, path);
                    break;
                default:
                    Kernel.Project(wide, width, places, narrow, path);
                    break;
            }
        }
    }
}
