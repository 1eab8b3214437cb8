namespace Compiled.Benchmarks;

/// <summary>Prints Markdown tables.</summary>
internal static class Report
{
    public static void Header(params string[] columns)
    {
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    public static void Row(params object[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static void Note(string text) => Console.WriteLine($"\n{text}\n");

    public static string Time(double seconds) =>
        seconds switch
        {
            < 1e-6 => Number(seconds * 1e9) + " ns",
            < 1e-3 => Number(seconds * 1e6) + " µs",
            < 1 => Number(seconds * 1e3) + " ms",
            _ => Number(seconds) + " s",
        };

    public static string Number(double value) =>
        value >= 10 ? $"{value:N0}"
        : value >= 1 ? $"{value:F1}"
        : $"{value:F2}";
}
