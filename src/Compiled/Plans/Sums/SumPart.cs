using Compiled.Modelling.Theories;

namespace Compiled.Plans.Sums;

/// <summary>The totals from one to another, both included.</summary>
internal readonly record struct Band(long Lower, long Upper);

/// <summary>
/// A part of a plan with a sum whose partial sums are not stored, such as a cap on prices with cents. Its solutions are
/// the paths through a chain whose amounts add up to within the band that the path ends in.
/// </summary>
/// <param name="Chain">
/// A graph in which no arc lists more than one node. A path's last arc has a fact of the band's cell.
/// </param>
/// <param name="Amounts">The facts that add to the sum, each with its amount.</param>
/// <param name="FirstBand">The fact of the first band.</param>
/// <param name="Bands">The bands.</param>
internal sealed record SumPart(Graph Chain, (int Fact, long Amount)[] Amounts, int FirstBand, Band[] Bands)
{
    /// <summary>No total is further from zero. It stands for the open end of a band, and leaves room to add.</summary>
    public const long Far = 1L << 60;

    /// <summary>
    /// What each fact adds to a sum. The constant fact is in the rest of the plan, so its amount is given apart.
    /// </summary>
    public static (Dictionary<int, long> Amounts, long Constant) AmountsOf(
        BandedSum sum,
        Cells cells,
        Func<int, int> imageOf
    )
    {
        Dictionary<int, long> amounts = new() { [0] = 0 };
        foreach (Summand term in sum.Terms)
        {
            for (int at = 0; at < term.Literals.Length; at++)
            {
                foreach (int fact in cells.FactsOf(imageOf(term.Literals[at])))
                {
                    amounts[fact] = (amounts.TryGetValue(fact, out long known) ? known : 0) + (long)term.Amounts[at];
                }
            }
        }

        long constant = amounts[0];
        amounts.Remove(0);
        return (amounts, constant);
    }

    public static (int Fact, long Amount)[] List(Dictionary<int, long> amounts) =>
        [.. amounts.OrderBy(entry => entry.Key).Select(entry => (entry.Key, entry.Value))];

    /// <summary>A sum's bands, for its totals less a constant.</summary>
    public static Band[] BandsOf(BandedSum sum, long constant) =>
        [
            .. sum.Bands.Select(
                (totals, band) =>
                    new Band(
                        band == 0 ? -Far : (long)totals.First - constant,
                        band == sum.Bands.Length - 1 ? Far : (long)totals.Last - constant
                    )
            ),
        ];
}
