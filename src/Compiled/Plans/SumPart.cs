namespace Compiled.Plans;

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
}
