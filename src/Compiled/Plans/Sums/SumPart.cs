using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Plans.Sums;

/// <summary>The totals from one to another, both included.</summary>
internal readonly record struct Band(long Lower, long Upper);

/// <summary>
/// A part of a plan with a sum whose partial sums are not stored, such as a cap on prices with cents. Its solutions are
/// the paths through a chain whose amounts add up to within the band that the path ends in.
/// </summary>
/// <param name="chain">
/// A graph in which no arc lists more than one node. A path's last arc has a fact of the band's cell.
/// </param>
/// <param name="amounts">The facts that add to the sum, each with its amount.</param>
/// <param name="firstBand">The fact of the first band.</param>
/// <param name="bands">The bands.</param>
internal sealed class SumPart(Graph chain, (int Fact, long Amount)[] amounts, int firstBand, Band[] bands) : PlanPart
{
    public const int Number = 2;

    /// <summary>No total is further from zero. It stands for the open end of a band, and leaves room to add.</summary>
    public const long Far = 1L << 60;

    private SumDiagram? _diagram;

    public override int Kind => Number;

    public override bool IsLinear => false;

    public override Graph Graph => chain;

    public override string Summary =>
        $"a sum of {Wording.Plural(amounts.Length, "amount")} over {Wording.Plural(chain.Nodes, "node")}, whose partial sums are not stored";

    public int FirstBand => firstBand;

    public SumDiagram Diagram => _diagram ??= new SumDiagram(chain, amounts, firstBand, bands);

    public static SumPart Read(ByteReader reader, Cells cells) =>
        new(
            GraphFormat.Read(reader, cells.Facts),
            reader.List(() => (reader.Number(), reader.Signed())),
            reader.Number(),
            reader.List(() => new Band(reader.Signed(), reader.Signed()))
        );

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

    public override IEnumerable<int> ListCells(Cells cells) =>
        Diagram.Arcs.SelectMany(arcs => arcs).SelectMany(arc => arc.Facts).Select(fact => cells.CellOf[fact]);

    public override PartState Start(Cells cells, UndoableWords possible, CancellationToken cancellation)
    {
        SumReach.AddPossible(Diagram, null, possible.Words, cancellation);
        return new SumPropagation(Diagram, possible);
    }

    public override PartMeasures Measure(Plan plan, Restriction[] choices) => new SumMeasures(this, plan, choices);

    public override void Write(ByteWriter writer, CancellationToken cancellation)
    {
        GraphFormat.Write(writer, chain);
        writer.List(amounts, entry =>
        {
            writer.Number(entry.Fact);
            writer.Signed(entry.Amount);
        });
        writer.Number(firstBand);
        writer.List(bands, band =>
        {
            writer.Signed(band.Lower);
            writer.Signed(band.Upper);
        });
    }

    public override PlanPart With(Graph graph) => new SumPart(graph, amounts, firstBand, bands);

    /// <summary>The same paths with as many other bands.</summary>
    public SumPart With(Band[] others) => new(chain, amounts, firstBand, others) { _diagram = Diagram.With(others) };

    public override bool HasSolution(CancellationToken cancellation) =>
        new SumReach(Diagram, null, cancellation).HasSolution;
}
