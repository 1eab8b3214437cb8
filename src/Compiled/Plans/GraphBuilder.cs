using Compiled.Basics;

namespace Compiled.Plans;

/// <summary>Builds a <see cref="Graph"/> from the leaves up, keeping one copy of equal nodes.</summary>
internal sealed class GraphBuilder(int facts, CancellationToken cancellation = default)
{
    /// <summary>Stands for a node with no solution.</summary>
    public const int None = -1;

    private const int FanOut = 8;

    private readonly SequenceSet _nodes = new();

    public int Facts => facts;

    /// <summary>The total length of all arcs.</summary>
    public int Size => _nodes.Content.Count;

    public long Bytes => _nodes.Bytes;

    /// <summary>
    /// Takes the arcs from <paramref name="start"/> on off the end of a list, and returns the item for their node, or
    /// <see cref="None"/> if there are none.
    /// </summary>
    public int Pop(IntList arcs, int start)
    {
        cancellation.ThrowIfCancellationRequested();
        int length = arcs.Count - start;
        arcs.Count = start;
        if (length == 0)
        {
            return None;
        }

        return length == 2 && arcs[start] == 1 ? arcs[start + 1] : facts + _nodes.Add(arcs.Items, start, length);
    }

    /// <summary>
    /// The item for independent items that all hold. A balanced tree keeps products of long numbers cheap.
    /// </summary>
    public int AllOf(IReadOnlyList<int> items, int start, int count)
    {
        int share = (count + FanOut - 1) / FanOut;
        var arc = new IntList();
        arc.Add(0);
        for (int at = start; at < start + count; at += share)
        {
            arc.Add(share == 1 ? items[at] : AllOf(items, at, Math.Min(share, start + count - at)));
        }

        arc[0] = arc.Count - 1;
        return Pop(arc, 0);
    }

    /// <summary>Copies in a graph, with its facts renumbered, and returns the item for its root.</summary>
    public int Include(Graph graph, Func<int, int> factOf) => IncludeAll(graph, factOf)[graph.Nodes - 1];

    /// <summary>The same, with the item for each node.</summary>
    public int[] IncludeAll(Graph graph, Func<int, int> factOf)
    {
        int[] items = new int[graph.Nodes];
        var arcs = new IntList();
        for (int node = 0; node < graph.Nodes; node++)
        {
            int at = graph.Start[node];
            while (at < graph.Start[node + 1])
            {
                int length = graph.Content[at++];
                arcs.Add(length);
                for (; length > 0; length--)
                {
                    int item = graph.Content[at++];
                    arcs.Add(item < graph.Facts ? factOf(item) : items[item - graph.Facts]);
                }
            }

            items[node] = Pop(arcs, 0);
        }

        return items;
    }

    /// <summary>The graph of the nodes that an item reaches, under a new root.</summary>
    public Graph Build(int root)
    {
        if (root == None)
        {
            return Graph.Empty(facts);
        }

        int[] renumbered = FindReached(root);
        var start = new IntList();
        var content = new IntList();
        int[] old = _nodes.Content.Items;
        for (int node = 0; node < _nodes.Count; node++)
        {
            if (renumbered[node] == 0)
            {
                continue;
            }

            renumbered[node] = facts + start.Count;
            start.Add(content.Count);
            int at = _nodes.Start[node];
            while (at < _nodes.Start[node + 1])
            {
                content.Add(old[at]);
                for (int length = old[at++]; length > 0; length--, at++)
                {
                    content.Add(old[at] < facts ? old[at] : renumbered[old[at] - facts]);
                }
            }
        }

        start.Add(content.Count);
        content.Add(1);
        content.Add(root < facts ? root : renumbered[root - facts]);
        start.Add(content.Count);
        return new Graph(facts, start.ToArray(), content.ToArray());
    }

    private int[] FindReached(int root)
    {
        int[] reached = new int[_nodes.Count];
        int[] content = _nodes.Content.Items;
        if (root >= facts)
        {
            reached[root - facts] = 1;
        }

        for (int node = root - facts; node >= 0; node--)
        {
            int at = _nodes.Start[node];
            while (reached[node] != 0 && at < _nodes.Start[node + 1])
            {
                for (int length = content[at++]; length > 0; length--, at++)
                {
                    if (content[at] >= facts)
                    {
                        reached[content[at] - facts] = 1;
                    }
                }
            }
        }

        return reached;
    }
}
