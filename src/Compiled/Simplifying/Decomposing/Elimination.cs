using Compiled.Basics;
using Compiled.Basics.BitTables;

namespace Compiled.Simplifying.Decomposing;

/// <summary>
/// An order in which to delete variables, with the join tree that it gives and what that tree's tables would cost.
/// </summary>
internal sealed class Elimination
{
    private Elimination(int count)
    {
        Order = new int[count];
        Position = new int[count];
        Separators = new int[count][];
    }

    public int[] Order { get; }

    /// <summary>For each vertex, its place in the order.</summary>
    public int[] Position { get; }

    /// <summary>For each vertex, its neighbours when it is deleted.</summary>
    public int[][] Separators { get; }

    /// <summary>The rows of all the tables together.</summary>
    public double Cost { get; private set; }

    /// <summary>The variables of the widest table, in bits.</summary>
    public int Width { get; private set; }

    /// <summary>The vertex at which the widest table is.</summary>
    public int Widest { get; private set; }

    public long Work { get; private set; }

    /// <summary>
    /// A greedy order. Attempt 0 is min-fill, attempt 1 min-degree, and each later one is min-fill with its own noise.
    /// Null once the cost passes <paramref name="maxCost"/> or the work <paramref name="maxWork"/>.
    /// </summary>
    /// <param name="weights">For each vertex, its width in bits.</param>
    /// <param name="scopes">The sets of vertices that have a rule in common.</param>
    /// <param name="isEarly">The vertices that must come before all the others, if any must.</param>
    /// <param name="attempt">Which heuristic to use.</param>
    /// <param name="maxCost">The cost at which to give up.</param>
    /// <param name="maxWork">The work at which to give up.</param>
    /// <param name="cancellation">Ends the work early.</param>
    public static Elimination? Find(
        int[] weights,
        IReadOnlyList<int[]> scopes,
        bool[]? isEarly,
        int attempt,
        double maxCost,
        long maxWork,
        CancellationToken cancellation
    )
    {
        if (
            scopes.Any(scope =>
                Word.Rows(scope.Length) > maxCost || (double)scope.Length * scope.Length * scope.Length > 8.0 * maxWork
            )
        )
        {
            return null;
        }

        var graph = new EliminationGraph(weights, scopes, cancellation);
        var result = new Elimination(weights.Length);
        var queue = new PriorityHeap(weights.Length);
        var random = new SplitMix((ulong)attempt);
        double[] noise = Array.ConvertAll(weights, _ => attempt < 2 ? 0 : random.Next(1024) / 1024.0);
        for (int vertex = 0; vertex < weights.Length; vertex++)
        {
            queue.Add(vertex, Score(vertex));
        }

        for (int position = 0; queue.Count > 0; position++)
        {
            cancellation.ThrowIfCancellationRequested();
            int vertex = queue.Pop();
            result.Note(vertex, position, weights[vertex] + graph.Degree[vertex]);
            if (result.Cost > maxCost || graph.Work > maxWork)
            {
                return null;
            }

            result.Separators[vertex] = graph.Eliminate(vertex);
            while (graph.Changed.Count > 0)
            {
                int changed = graph.TakeChanged();
                queue.SetKey(changed, Score(changed));
            }
        }

        result.Work = graph.Work + (20L * weights.Length);
        return result;

        double Score(int vertex)
        {
            double fill = graph.Fill[vertex];
            double degree = graph.Degree[vertex];
            double noisyFill = fill * (1 + (noise[vertex] / 2));
            double score = attempt switch
            {
                0 => fill + (degree / (degree + 1)),
                1 => degree + (fill / (fill + 1)),
                _ => (attempt % 2 == 0 ? noisyFill : noisyFill / (degree + 1)) + (noise[vertex] / 64),
            };
            return isEarly is null || isEarly[vertex] ? score : score + 1e10;
        }
    }

    /// <summary>For each vertex, the one of its separator that is deleted first, or -1.</summary>
    public int[] FindParents() => Array.ConvertAll(Separators, separator =>
        {
            int parent = -1;
            foreach (int vertex in separator)
            {
                parent = parent < 0 || Position[vertex] < Position[parent] ? vertex : parent;
            }

            return parent;
        });

    /// <summary>
    /// For each vertex, its place in an order that gives the same tables but finishes each subtree before it starts the
    /// next, so that related vertices are close.
    /// </summary>
    public int[] FindPostorder()
    {
        int[] parents = FindParents();
        int[] sizes = new int[Order.Length];
        foreach (int vertex in Order)
        {
            sizes[vertex]++;
            if (parents[vertex] >= 0)
            {
                sizes[parents[vertex]] += sizes[vertex];
            }
        }

        // From the roots down, each vertex takes the last place still free in its parent's range.
        int[] places = new int[Order.Length];
        int[] free = new int[Order.Length];
        for (int position = Order.Length - 1, top = position; position >= 0; position--)
        {
            int vertex = Order[position];
            ref int last = ref parents[vertex] < 0 ? ref top : ref free[parents[vertex]];
            places[vertex] = last;
            free[vertex] = last - 1;
            last -= sizes[vertex];
        }

        return places;
    }

    private void Note(int vertex, int position, int width)
    {
        Order[position] = vertex;
        Position[vertex] = position;
        Cost += Word.Rows(width);
        if (width > Width)
        {
            (Width, Widest) = (width, vertex);
        }
    }
}
