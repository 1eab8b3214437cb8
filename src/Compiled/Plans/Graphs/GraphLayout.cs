using Compiled.Basics;

namespace Compiled.Plans.Graphs;

/// <summary>A search graph with its arcs numbered, and the way back from each item to the arcs that list it.</summary>
internal sealed class GraphLayout
{
    public GraphLayout(Graph graph)
    {
        Graph = graph;
        FirstArc = new int[graph.Nodes + 1];
        var position = new IntList();
        var owner = new IntList();
        for (int node = 0; node < graph.Nodes; node++)
        {
            for (int at = graph.Start[node]; at < graph.Start[node + 1]; at += graph.Content[at] + 1)
            {
                position.Add(at);
                owner.Add(node);
            }

            FirstArc[node + 1] = owner.Count;
        }

        position.Add(graph.Content.Length);
        Position = position.ToArray();
        Owner = owner.ToArray();
        Users = new Groups(graph.Items, add =>
        {
            for (int arc = 0; arc < Owner.Length; arc++)
            {
                for (int at = Position[arc] + 1; at < Position[arc + 1]; at++)
                {
                    add(graph.Content[at], arc);
                }
            }
        });
    }

    public readonly Graph Graph;

    /// <summary>For each node, its first arc.</summary>
    public readonly int[] FirstArc;

    /// <summary>For each arc, where it is in the graph's content.</summary>
    public readonly int[] Position;

    /// <summary>For each arc, its node.</summary>
    public readonly int[] Owner;

    /// <summary>For each item, the arcs that list it.</summary>
    public readonly Groups Users;
}
