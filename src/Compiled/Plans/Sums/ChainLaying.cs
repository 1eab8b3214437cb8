using Compiled.Basics;

namespace Compiled.Plans.Sums;

/// <summary>Lays the independent items of a graph end to end, so that no arc lists more than one node.</summary>
internal sealed class ChainLaying
{
    private readonly Graph _graph;
    private readonly Dictionary<(int Node, int Next), int> _laid = [];

    // For each item, how many cells it covers and its largest amount.
    private readonly int[] _lengths;
    private readonly long[] _largest;
    private HashSet<int> _excluded = [];
    private long _bytes;

    /// <param name="graph">The graph.</param>
    /// <param name="amounts">What some facts add to the sum that the chains are for.</param>
    /// <param name="bytes">The room that the chains may take.</param>
    /// <param name="cancellation">Ends the work early.</param>
    public ChainLaying(Graph graph, Dictionary<int, long> amounts, long bytes, CancellationToken cancellation)
    {
        (_graph, _bytes, Builder) = (graph, bytes, new GraphBuilder(graph.Facts, cancellation));
        (_lengths, _largest) = (new int[graph.Items], new long[graph.Items]);
        for (int item = 0; item < graph.Items; item++)
        {
            bool isFact = item < graph.Facts;
            _lengths[item] = isFact ? 1 : graph.ArcsOf(item).First().Sum(part => _lengths[part]);
            _largest[item] = isFact
                ? amounts.TryGetValue(item, out long amount)
                    ? Math.Abs(amount)
                    : 0
                : graph.ArcsOf(item).SelectMany(arc => arc).Select(part => _largest[part]).DefaultIfEmpty().Max();
        }
    }

    /// <summary>Has the chains.</summary>
    public GraphBuilder Builder { get; }

    public bool Fits => _bytes >= Builder.Bytes;

    /// <summary>
    /// The item for the graph's solutions that have none of some facts, each followed by another item's.
    /// </summary>
    public int Lay(HashSet<int> excluded, int next)
    {
        _excluded = excluded;
        _laid.Clear();
        return DeepStack.Run(() => Lay(_graph.Root, next));
    }

    private int Lay(int node, int next)
    {
        if (!_laid.TryGetValue((node, next), out int laid))
        {
            _bytes = DeepStack.HasRoom ? _bytes - sizeof(int) : -1;
            var arcs = new IntList();
            foreach (ArraySegment<int> arc in _graph.ArcsOf(node).Where(arc => Fits && !arc.Any(_excluded.Contains)))
            {
                // The longest goes last, where all arcs share what follows it. Otherwise the largest amounts come
                // first.
                IEnumerable<int> lastFirst = arc.Where(item => item >= _graph.Facts)
                    .OrderByDescending(item => _lengths[item])
                    .ThenBy(item => _largest[item]);
                int rest = lastFirst.Aggregate(next, (after, item) =>
                    after == GraphBuilder.None ? after : Lay(item, after)
                );
                int[] items = [.. arc.Where(item => item < _graph.Facts), rest];
                arcs.AddRange([items.Length, .. items], 0, rest == GraphBuilder.None ? 0 : items.Length + 1);
            }

            laid = _laid[(node, next)] = Builder.Pop(arcs, 0);
        }

        return laid;
    }
}
