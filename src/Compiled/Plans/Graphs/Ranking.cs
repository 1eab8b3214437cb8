using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;

namespace Compiled.Plans.Graphs;

/// <summary>
/// Finds a solution by its number. A node's solutions are its arcs' in turn; an arc's items are digits.
/// </summary>
internal static class Ranking
{
    public static void Take(Graph graph, Natural[] counts, BigInteger index, ulong[] facts)
    {
        var pending = new Stack<(int Item, BigInteger Index)>();
        pending.Push((graph.Root, index));
        while (pending.Count > 0)
        {
            (int item, index) = pending.Pop();
            if (item < graph.Facts)
            {
                Bits.Add(facts, item);
                continue;
            }

            int arc = FindArc(graph, counts, item, ref index);
            for (int at = arc + graph.Content[arc]; at > arc; at--)
            {
                index = BigInteger.DivRem(index, counts[graph.Content[at]].Value, out BigInteger digit);
                pending.Push((graph.Content[at], digit));
            }
        }
    }

    /// <summary>The arc that has a node's solution of some number, which becomes its number within the arc.</summary>
    public static int FindArc(Graph graph, Natural[] counts, int item, ref BigInteger index)
    {
        var walk = new Walk<Natural, Counting>(graph);
        for (int arc = graph.Start[item - graph.Facts]; ; arc += graph.Content[arc] + 1)
        {
            BigInteger count = walk.Arc(arc, counts).Value;
            if (index < count)
            {
                return arc;
            }

            index -= count;
        }
    }
}
