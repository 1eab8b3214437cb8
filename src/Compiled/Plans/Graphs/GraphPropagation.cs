using Compiled.Basics;

namespace Compiled.Plans.Graphs;

/// <summary>
/// Keeps a search graph to the arcs that some solution still uses. An arc is cut when one of its items is gone, or
/// when nothing leads to its node any more; a fact is possible while an arc lists it. Each arc is cut at most once, so
/// a choice costs what it cuts.
/// </summary>
internal sealed class GraphPropagation : ListedState
{
    private readonly GraphLayout _layout;
    private readonly UndoableWords _possible;
    private readonly bool[] _isCut;
    private readonly int[] _cut;
    private readonly int[] _users;
    private readonly int[] _arcs;
    private readonly IntList _pending = new();
    private int _mark;

    public GraphPropagation(GraphLayout layout, UndoableWords possible)
    {
        _layout = layout;
        _possible = possible;
        _isCut = new bool[layout.Owner.Length];
        _cut = new int[layout.Owner.Length];
        _users = new int[layout.Graph.Items];
        _arcs = new int[layout.Graph.Nodes];
        for (int item = 0; item < _users.Length; item++)
        {
            _users[item] = layout.Users.Count(item);
            if (item >= layout.Graph.Facts)
            {
                int node = item - layout.Graph.Facts;
                _arcs[node] = layout.FirstArc[node + 1] - layout.FirstArc[node];
            }
            else if (_users[item] > 0)
            {
                Bits.Add(possible.Words, item);
            }
        }
    }

    public override bool IsConstant => _layout.Graph.Content is [] or [1, 0];

    public override int Mark => _mark;

    public override bool Exclude(int cell, int first, int end, int kept)
    {
        for (int fact = first; fact < end; fact++)
        {
            if (fact != kept && Bits.Has(_possible.Words, fact))
            {
                Remove(fact);
            }
        }

        return false;
    }

    public override void Restore(int mark)
    {
        int[] content = _layout.Graph.Content;
        int[] position = _layout.Position;
        for (int i = mark; i < _mark; i++)
        {
            int arc = _cut[i];
            _isCut[arc] = false;
            _arcs[_layout.Owner[arc]]++;
            for (int at = position[arc] + 1, end = position[arc + 1]; at < end; at++)
            {
                _users[content[at]]++;
            }
        }

        _mark = mark;
    }

    /// <summary>Adds the facts of one solution to a set, following each node's first remaining arc.</summary>
    public override void Solve(ulong[] facts, CancellationToken cancellation)
    {
        Graph graph = _layout.Graph;
        _pending.Add(graph.Root);
        while (_pending.Count > 0)
        {
            int arc = _layout.FirstArc[_pending.Pop() - graph.Facts];
            while (_isCut[arc])
            {
                arc++;
            }

            graph.Follow(_layout.Position[arc], facts, _pending);
        }
    }

    // Takes out a fact that is not its cell's last, and all that depends on it.
    private void Remove(int fact)
    {
        int facts = _layout.Graph.Facts;
        int[] content = _layout.Graph.Content;
        int[] position = _layout.Position;
        int next = _mark;
        CutUsers(fact);
        for (; next < _mark; next++)
        {
            int arc = _cut[next];
            int node = _layout.Owner[arc];
            if (--_arcs[node] == 0 && _users[facts + node] > 0)
            {
                CutUsers(facts + node);
            }

            for (int at = position[arc] + 1, end = position[arc + 1]; at < end; at++)
            {
                int item = content[at];
                if (--_users[item] > 0)
                {
                    continue;
                }

                if (item < facts)
                {
                    _possible.Set(item >> 6, _possible.Words[item >> 6] & ~(1UL << item));
                }
                else if (_arcs[item - facts] > 0)
                {
                    CutArcs(item - facts);
                }
            }
        }
    }

    private void CutUsers(int item)
    {
        foreach (int arc in _layout.Users[item])
        {
            Cut(arc);
        }
    }

    private void CutArcs(int node)
    {
        for (int arc = _layout.FirstArc[node]; arc < _layout.FirstArc[node + 1]; arc++)
        {
            Cut(arc);
        }
    }

    private void Cut(int arc)
    {
        if (!_isCut[arc])
        {
            _isCut[arc] = true;
            _cut[_mark++] = arc;
        }
    }
}
