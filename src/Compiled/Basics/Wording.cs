using System.Globalization;

namespace Compiled.Basics;

/// <summary>Sizes and lists as messages give them.</summary>
internal static class Wording
{
    public static string Size(double bytes)
    {
        FormattableString text = bytes switch
        {
            < 1 << 10 => $"{bytes:F0} bytes",
            < 1 << 20 => $"{bytes / (1 << 10):F1} KB",
            < 1 << 30 => $"{bytes / (1 << 20):F1} MB",
            _ => $"{bytes / (1 << 30):F1} GB",
        };
        return text.ToString(CultureInfo.InvariantCulture);
    }

    public static string Plural(int count, string noun) =>
        FormattableString.Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>The first few of some names, and how many more there are.</summary>
    public static string Some(IReadOnlyList<string> names, int most)
    {
        string rest = names.Count > most ? $" and {names.Count - most} more" : "";
        return names.Count == 0 ? "none" : string.Join(", ", names.Take(most)) + rest;
    }
}
