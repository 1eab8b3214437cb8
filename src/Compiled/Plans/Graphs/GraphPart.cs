using Compiled.Basics;
using Compiled.Basics.Numbers;

namespace Compiled.Plans.Graphs;

/// <summary>The part that is a decision graph: all that a search or a sweep has planned, and any unfolded tables.</summary>
internal sealed class GraphPart(Graph graph) : PlanPart
{
    public const int Number = 0;

    private Pool<Counter>? _counters;

    public override int Kind => Number;

    public override Graph Graph => graph;

    public Groups Parents => field ??= graph.FindParents();

    /// <summary>Each item's count with no choice made, once a query has needed those.</summary>
    public PartSums<Natural>? Counts { get; private set; }

    private GraphLayout Layout => field ??= new GraphLayout(graph);

    public static GraphPart Read(ByteReader reader, Cells cells) => new(GraphFormat.Read(reader, cells.Facts));

    // In the order in which a depth-first walk meets them.
    public override IEnumerable<int> ListCells(Cells cells)
    {
        bool[] isVisited = new bool[graph.Items];
        var pending = new IntList();
        pending.Add(graph.Root);
        while (pending.Count > 0)
        {
            int item = pending.Pop();
            if (isVisited[item])
            {
                continue;
            }

            isVisited[item] = true;
            if (item < graph.Facts)
            {
                yield return cells.CellOf[item];
                continue;
            }

            for (
                int arc = graph.Start[item - graph.Facts];
                arc < graph.Start[item - graph.Facts + 1];
                arc += graph.Content[arc] + 1
            )
            {
                for (int at = arc + graph.Content[arc]; at > arc; at--)
                {
                    pending.Add(graph.Content[at]);
                }
            }
        }
    }

    public override PartState Start(Cells cells, UndoableWords possible, CancellationToken cancellation) =>
        new GraphPropagation(Layout, possible);

    public override PartMeasures Measure(Plan plan, Restriction[] choices) => new GraphMeasures(this, plan, choices);

    public override void Write(ByteWriter writer, CancellationToken cancellation) => GraphFormat.Write(writer, graph);

    public override PlanPart With(Graph other) => new GraphPart(other);

    public override bool HasSolution(CancellationToken cancellation) => graph.HasSolution;

    /// <summary>What counts under choices start from.</summary>
    public Pool<Counter> Counters(Plan plan, CancellationToken cancellation) =>
        _counters ?? Once.Publish(ref _counters, NewCounters(plan, cancellation));

    private Pool<Counter> NewCounters(Plan plan, CancellationToken cancellation)
    {
        GraphSums<Natural, Counting> counts = new GraphMeasures(this, plan, []).Walk<Natural, Counting>(
            [],
            default,
            cancellation
        );
        Counts = counts;
        return new Pool<Counter>(() => new Counter(graph, Parents, counts.Values));
    }
}
