using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;

namespace Compiled.Plans.Graphs;

/// <summary>
/// Draws solutions from the root down, taking each arc in proportion to its share of its node. A draw is a real number
/// of which only the first 30 bits are taken from the generator. They nearly always settle the arc against shares that
/// were rounded in advance; when they fall too near a boundary, more bits and the exact counts decide.
/// </summary>
internal sealed class Sampler
{
    private const int DrawBits = 30;

    private readonly Graph _graph;
    private readonly Scaled[] _weights;
    private readonly Func<Natural[]>? _exactCounts;
    private readonly int _margin;

    // For each node, its first entry below. For each arc with solutions, its place and where its share ends.
    private readonly int[] _first;
    private readonly int[] _arcs;
    private readonly int[] _limits;

    /// <param name="graph">The graph to draw from.</param>
    /// <param name="weights">The weight of each item.</param>
    /// <param name="exactCounts">Gives the exact counts, if the weights are counts.</param>
    /// <param name="cancellation">Ends the work early.</param>
    /// <param name="margin">How near a boundary is too near; at least what rounding can add up to.</param>
    public Sampler(
        Graph graph,
        Scaled[] weights,
        Func<Natural[]>? exactCounts,
        CancellationToken cancellation,
        int margin = 2
    )
    {
        _graph = graph;
        _weights = weights;
        _exactCounts = exactCounts;
        _margin = margin + (graph.Content.Length >> 20);
        _first = new int[graph.Nodes + 1];
        var arcs = new IntList();
        var limits = new IntList();
        for (int node = 0; node < graph.Nodes; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach ((int arc, double end) in Shares(node))
            {
                arcs.Add(arc);
                limits.Add((int)(end * (1 << DrawBits)));
            }

            _first[node + 1] = arcs.Count;
        }

        _arcs = arcs.ToArray();
        _limits = limits.ToArray();
    }

    /// <summary>Adds the facts of a random solution to an empty set.</summary>
    public void Draw(Random random, ulong[] facts, IntList pending)
    {
        pending.Add(_graph.Root);
        while (pending.Count > 0)
        {
            int node = pending.Pop() - _graph.Facts;
            int first = _first[node];
            int last = _first[node + 1] - 1;
            _graph.Follow(first == last ? _arcs[first] : Pick(node, first, last, random), facts, pending);
        }
    }

    private IEnumerable<(int Arc, double End)> Shares(int node)
    {
        var walk = new Walk<Scaled, Weighing>(_graph);
        Scaled sum = default;
        for (int arc = _graph.Start[node]; arc < _graph.Start[node + 1]; arc += _graph.Content[arc] + 1)
        {
            Scaled weight = walk.Arc(arc, _weights);
            if (!weight.IsZero)
            {
                sum += weight;
                yield return (arc, (sum / _weights[_graph.Facts + node]).ToDouble());
            }
        }
    }

    private int Pick(int node, int first, int last, Random random)
    {
        int draw = random.Next(1 << DrawBits);
        int at = first;
        for (int span = last - first + 1; span > 1; span -= span >> 1)
        {
            at += (span >> 1) & ((_limits[at + (span >> 1) - 1] - draw - 1) >> 31);
        }

        bool isClear = _limits[at] - draw > _margin && (at == first || draw - _limits[at - 1] > _margin);
        return isClear ? _arcs[at] : PickExactly(node, draw, random);
    }

    private int PickExactly(int node, int draw, Random random)
    {
        if (_exactCounts is null)
        {
            double point = (draw + random.NextDouble()) / (1 << DrawBits);
            return Shares(node).First(share => point < share.End || share.End >= 1).Arc;
        }

        Natural[] counts = _exactCounts();
        BigInteger total = counts[_graph.Facts + node].Value;
        BigInteger index = ((draw * total) + Integers.Below(total, random)) >> DrawBits;
        return Ranking.FindArc(_graph, counts, _graph.Facts + node, ref index);
    }
}
