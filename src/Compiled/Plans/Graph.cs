using System.Runtime.CompilerServices;
using Compiled.Basics;

namespace Compiled.Plans;

/// <summary>
/// Solutions as a graph of decisions and independent parts. A node is a choice among arcs that share no solution. An
/// arc lists items that hold together and share no cell: facts, and earlier nodes. All arcs of a node cover the same
/// cells, and the last node is the root.
/// </summary>
/// <param name="Facts">Items below this are facts; node n is the item <c>Facts + n</c>.</param>
/// <param name="Start">Where each node begins in the content, and where the last one ends.</param>
/// <param name="Content">For each arc, its length and then its items.</param>
internal sealed record Graph(int Facts, int[] Start, int[] Content)
{
    public int Nodes => Start.Length - 1;

    public int Items => Facts + Nodes;

    public int Root => Items - 1;

    public bool HasSolution => Start[Nodes] > Start[Nodes - 1];

    /// <summary>The graph with no solution.</summary>
    public static Graph Empty(int facts) => new(facts, [0, 0], []);

    /// <summary>Takes the arc at a place in the content: its facts go into a set, and its nodes on a stack.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Follow(int arc, ulong[] facts, IntList pending)
    {
        for (int at = arc + 1, end = at + Content[arc]; at < end; at++)
        {
            if (Content[at] < Facts)
            {
                Bits.Add(facts, Content[at]);
            }
            else
            {
                pending.Add(Content[at]);
            }
        }
    }

    /// <summary>The items of each of a node's arcs.</summary>
    public IEnumerable<ArraySegment<int>> ArcsOf(int item)
    {
        for (int arc = Start[item - Facts]; arc < Start[item - Facts + 1]; arc += Content[arc] + 1)
        {
            yield return new ArraySegment<int>(Content, arc + 1, Content[arc]);
        }
    }

    /// <summary>For each item, the nodes that list it, in ascending order.</summary>
    public Groups FindParents() => new(Items, add =>
        {
            for (int node = 0; node < Nodes; node++)
            {
                int at = Start[node];
                while (at < Start[node + 1])
                {
                    for (int length = Content[at++]; length > 0; length--)
                    {
                        add(Content[at++], node);
                    }
                }
            }
        });
}
