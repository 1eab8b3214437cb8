namespace Compiled.Plans.Sums;

/// <summary>Sets of partial sums, each as ascending bands with gaps between them.</summary>
internal static class Spans
{
    /// <summary>Where a set only has to hold all of some totals, it becomes one band past this many.</summary>
    public const int MostExact = 1 << 16;

    /// <summary>The union of one set with another moved by an amount. Gaps of up to some length are filled.</summary>
    public static Band[] Unite(Band[] first, Band[] second, long amount, long gap = 0)
    {
        List<Band> union = new(first.Length + second.Length);
        (int left, int right) = (0, 0);
        while (left < first.Length || right < second.Length)
        {
            bool isLeft =
                right == second.Length || (left < first.Length && first[left].Lower <= second[right].Lower + amount);
            Band next = isLeft ? first[left++] : new Band(second[right].Lower + amount, second[right++].Upper + amount);
            if (union is [.., var last] && next.Lower - last.Upper - 1 <= gap)
            {
                union[^1] = last with { Upper = Math.Max(last.Upper, next.Upper) };
            }
            else
            {
                union.Add(next);
            }
        }

        return [.. union];
    }

    /// <summary>The totals of a set that are in another once the first is moved by an amount.</summary>
    public static Band[] Intersect(Band[] first, long amount, Band[] second)
    {
        List<Band> common = [];
        (int left, int right) = (0, 0);
        while (left < first.Length && right < second.Length)
        {
            long upper = first[left].Upper + amount;
            var overlap = new Band(
                Math.Max(first[left].Lower + amount, second[right].Lower),
                Math.Min(upper, second[right].Upper)
            );
            if (overlap.Lower <= overlap.Upper)
            {
                common.Add(overlap);
            }

            (left, right) = upper < second[right].Upper ? (left + 1, right) : (left, right + 1);
        }

        return [.. common];
    }
}
