using Compiled.Basics;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Plans.Graphs.Search;

/// <summary>
/// Turns an elimination order into guidance for the search, as sharpSAT-TD does (Korhonen and Järvisalo): the join tree
/// is hung from its centre, and variables near the top are decided first, so that what is left falls apart.
/// </summary>
internal sealed class Branching
{
    public Branching(Elimination order)
    {
        int count = order.Order.Length;
        int[] parents = order.FindParents();
        Groups children = Groups.Invert(count, parents);
        Ranks = [.. Enumerable.Repeat(-1, count)];
        bool[] isVisited = new bool[count];
        var pending = new Stack<int>([
            .. Enumerable.Range(0, count).Where(vertex => parents[vertex] < 0),
            FindCentre(order, parents),
        ]);
        while (pending.Count > 0)
        {
            int bag = pending.Pop();
            if (bag < 0 || isVisited[bag])
            {
                continue;
            }

            isVisited[bag] = true;
            Place([bag, .. order.Separators[bag]]);
            pending.Push(parents[bag]);
            foreach (int child in children[bag])
            {
                pending.Push(child);
            }
        }
    }

    /// <summary>
    /// The vertices from the top down, each subtree together, so that a component is a few runs of this order.
    /// </summary>
    public List<int> Preorder { get; } = [];

    /// <summary>For each vertex, where in that order the bag in which it first appears begins.</summary>
    public int[] Ranks { get; }

    // The lowest bag that has more than half of the vertices at or below it.
    private static int FindCentre(Elimination order, int[] parents)
    {
        int[] sizes = new int[parents.Length];
        foreach (int vertex in order.Order)
        {
            if (2 * ++sizes[vertex] > sizes.Length)
            {
                return vertex;
            }

            if (parents[vertex] >= 0)
            {
                sizes[parents[vertex]] += sizes[vertex];
            }
        }

        return order.Order[^1];
    }

    private void Place(int[] bag)
    {
        int rank = Preorder.Count;
        foreach (int vertex in bag.Where(vertex => Ranks[vertex] < 0))
        {
            Ranks[vertex] = rank;
            Preorder.Add(vertex);
        }
    }
}
