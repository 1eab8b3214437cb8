using System.Runtime.CompilerServices;
using Compiled.Basics;

namespace Compiled.Plans.Graphs;

/// <summary>
/// Sums of products over a graph, in any semiring (Bacchus, Dalmao and Pitassi, section 2.1). Counts, probabilities,
/// best solutions and supports are all this one walk. Values are held by item: the facts' first, then the nodes'.
/// </summary>
internal readonly struct Walk<T, TRing>(Graph graph, TRing ring = default)
    where TRing : struct, ISemiring<T>
{
    /// <summary>Works out every node's value from those of the facts.</summary>
    public T[] Up(T[] values, CancellationToken cancellation)
    {
        for (int node = 0; node < graph.Nodes; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            values[graph.Facts + node] = Node(node, values);
        }

        return values;
    }

    /// <summary>
    /// The root's value alone. Each node's is dropped after its last use, which matters when they are long numbers.
    /// </summary>
    public T Total(T[] values, Groups parents, CancellationToken cancellation)
    {
        Groups expiring = new(graph.Nodes, AddExpiries(graph, parents));
        for (int node = 0; node < graph.Nodes; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            values[graph.Facts + node] = Node(node, values);
            foreach (int item in expiring[node])
            {
                values[item] = ring.Zero;
            }
        }

        return values[graph.Root];
    }

    public T Node(int node, T[] values)
    {
        int[] content = graph.Content;
        T sum = ring.Zero;
        for (int arc = graph.Start[node], end = graph.Start[node + 1]; arc < end; arc += content[arc] + 1)
        {
            sum = ring.Add(sum, Arc(arc, values));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Arc(int arc, T[] values)
    {
        int[] content = graph.Content;
        int end = arc + content[arc];
        T product = end == arc ? ring.One : values[content[arc + 1]];
        for (int at = arc + 2; at <= end; at++)
        {
            product = ring.Multiply(product, values[content[at]]);
        }

        return product;
    }

    /// <summary>After <see cref="Up"/>: for each fact, the sum over the solutions that have it.</summary>
    public T[] Down(T[] values, CancellationToken cancellation)
    {
        // An item's context is the sum, over the solutions that use it, of everything outside it.
        var context = new T[graph.Items];
        for (int item = 0; item < context.Length; item++)
        {
            context[item] = item == graph.Root ? ring.One : ring.Zero;
        }

        List<T> before = [];
        for (int node = graph.Nodes - 1; node >= 0; node--)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int arc = graph.Start[node]; arc < graph.Start[node + 1]; arc += graph.Content[arc] + 1)
            {
                HandDown(arc, context[graph.Facts + node], values, context, before);
            }

            context[graph.Facts + node] = ring.Zero;
        }

        var totals = new T[graph.Facts];
        for (int fact = 0; fact < totals.Length; fact++)
        {
            totals[fact] = ring.Multiply(context[fact], values[fact]);
        }

        return totals;
    }

    /// <summary>
    /// After <see cref="Up"/>: adds to a set the facts of the solution that some picks lead to, each among a node's arcs.
    /// </summary>
    public void Descend(T[] values, Func<T[], int> pick, ulong[] facts)
    {
        (IntList pending, IntList arcs) = (new(), new());
        pending.Add(graph.Root);
        while (pending.Count > 0)
        {
            int node = pending.Pop() - graph.Facts;
            arcs.Clear();
            for (int arc = graph.Start[node]; arc < graph.Start[node + 1]; arc += graph.Content[arc] + 1)
            {
                arcs.Add(arc);
            }

            var shares = new T[arcs.Count > 1 ? arcs.Count : 0];
            for (int at = 0; at < shares.Length; at++)
            {
                shares[at] = Arc(arcs[at], values);
            }

            graph.Follow(arcs[arcs.Count > 1 ? pick(shares) : 0], facts, pending);
        }
    }

    private static Action<Action<int, int>> AddExpiries(Graph graph, Groups parents) =>
        add =>
        {
            for (int item = graph.Facts; item < graph.Root; item++)
            {
                if (parents.Count(item) > 0)
                {
                    add(parents.Items[parents.Start[item + 1] - 1], item);
                }
            }
        };

    private void HandDown(int arc, T outside, T[] values, T[] context, List<T> before)
    {
        int[] content = graph.Content;
        int length = content[arc];
        before.Clear();
        for (int i = 0; i < length; i++)
        {
            before.Add(i == 0 ? outside : ring.Multiply(before[i - 1], values[content[arc + i]]));
        }

        T after = ring.One;
        for (int i = length - 1; i >= 0; i--)
        {
            int item = content[arc + 1 + i];
            context[item] = ring.Add(context[item], ring.Multiply(before[i], after));
            after = i == 0 ? after : ring.Multiply(after, values[item]);
        }
    }
}
