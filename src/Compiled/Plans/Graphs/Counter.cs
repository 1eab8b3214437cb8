using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;

namespace Compiled.Plans.Graphs;

/// <summary>
/// Counts under excluded facts by redoing only the nodes above them, starting from the counts with none excluded.
/// </summary>
internal sealed class Counter(Graph graph, Groups parents, Natural[] baseline)
{
    private readonly Natural[] _values = (Natural[])baseline.Clone();
    private readonly ulong[] _stale = Bits.NewSet(graph.Nodes);

    /// <summary>The facts to exclude from the next count, which empties the list.</summary>
    public IntList Excluded { get; } = new();

    public BigInteger Count(CancellationToken cancellation)
    {
        var walk = new Walk<Natural, Counting>(graph);
        IntList changed = Excluded;
        for (int i = 0; i < changed.Count; i++)
        {
            Change(changed[i], default);
        }

        int node = 0;
        while ((node = (int)Bits.Next(_stale, node, graph.Nodes)) < graph.Nodes)
        {
            cancellation.ThrowIfCancellationRequested();
            Bits.Remove(_stale, node);
            Change(graph.Facts + node, walk.Node(node, _values));
            changed.Add(graph.Facts + node);
        }

        BigInteger count = _values[graph.Root].Value;
        while (changed.Count > 0)
        {
            int item = changed.Pop();
            _values[item] = baseline[item];
        }

        return count;
    }

    private void Change(int item, Natural value)
    {
        _values[item] = value;
        foreach (int parent in parents[item])
        {
            Bits.Add(_stale, parent);
        }
    }
}
