using Compiled.Clauses;
using Compiled.Numbers;
using Compiled.Support;

namespace Compiled.Plans;

/// <summary>
/// Keeps the solutions of a graph in which some bits spell one of a set of numbers, as a new graph. From the leaves up,
/// each node is split by what its bits leave the other bits to do, which is a decision diagram. That needs no order of
/// the bits in the graph; and a bound splits a node in at most three where it has neighbouring bits.
/// </summary>
internal sealed class Narrowing
{
    private static readonly Comparer<Way> ByWhatIsLeft = Comparer<Way>.Create(
        (one, other) => one.Left != other.Left ? one.Left - other.Left : one.Items - other.Items
    );

    private readonly Diagrams _diagrams = new(int.MaxValue, default);
    private readonly Setting?[] _settings;
    private readonly ulong[]? _possible;
    private readonly int _wanted;
    private readonly List<Way> _ways = [];
    private readonly List<Outcome> _outcomes = [];
    private readonly IntList _arcs = new();

    // The ways' items, as lists that share their tails: each entry is an item and the place of the entry before.
    private readonly IntList _links = new();
    private GraphBuilder _builder = null!;

    private Narrowing(Cells cells, int[] bits, NumberSet allowed, ulong[]? possible)
    {
        _possible = possible;
        _settings = new Setting?[cells.Facts];
        _wanted = _diagrams.Of(allowed, bits.Length);
        for (int bit = 0; bit < bits.Length; bit++)
        {
            if (Literal.Variable(bits[bit]) == 0)
            {
                _wanted = _diagrams.Given(_wanted, bit, bits[bit] == Literal.True);
                continue;
            }

            foreach (bool value in (bool[])[false, true])
            {
                foreach (int fact in cells.FactsOf(value ? bits[bit] : Literal.Not(bits[bit])))
                {
                    _settings[fact] = new Setting(bit, value, _settings[fact]);
                }
            }
        }
    }

    /// <param name="plan">A plan with no join trees.</param>
    /// <param name="bits">The plan's literal for each bit, the lowest first.</param>
    /// <param name="allowed">The numbers that they may spell.</param>
    /// <param name="possible">The facts to keep; all if null.</param>
    public static Plan Apply(Plan plan, int[] bits, NumberSet allowed, ulong[]? possible)
    {
        var narrowing = new Narrowing(plan.Cells, bits, allowed, possible);

        // All of a variable's bits are in one graph, and the others only lose the facts that are not kept.
        Graph search = narrowing.Narrow(plan.Search);
        SumPart[] sums = Array.ConvertAll(plan.Sums, part => part with { Chain = narrowing.Narrow(part.Chain) });
        bool hasSolution =
            narrowing._wanted != Diagrams.False
            && Array.TrueForAll(sums, part => new SumReach(new SumDiagram(part), null).HasSolution);
        return hasSolution
            ? plan with
            {
                Search = search,
                Sums = sums,
            }
            : plan with
            {
                Search = Graph.Empty(plan.Cells.Facts),
                Sums = [],
            };
    }

    private static Setting? Join(Setting? few, Setting? rest) =>
        few is null || rest is null ? few ?? rest : new Setting(few.Bit, few.Value, Join(few.Rest, rest));

    private Graph Narrow(Graph graph)
    {
        _builder = new GraphBuilder(graph.Facts);
        _outcomes.Clear();
        int[] firstOutcome = new int[graph.Nodes + 1];
        for (int node = 0; node < graph.Nodes; node++)
        {
            _links.Clear();
            for (int arc = graph.Start[node]; arc < graph.Start[node + 1]; arc += graph.Content[arc] + 1)
            {
                Follow(graph, arc, firstOutcome);
            }

            Gather(0);
            _ways.ForEach(way => _outcomes.Add(new Outcome(way.Left, way.Example, _links[way.Items])));
            _ways.Clear();
            firstOutcome[node + 1] = _outcomes.Count;
        }

        return _builder.Build(_outcomes.Count > firstOutcome[graph.Nodes - 1] ? _outcomes[^1].Item : GraphBuilder.None);
    }

    // Adds the ways to take an arc. Nodes come before facts, so that the long list of settings is not gone through
    // again.
    private void Follow(Graph graph, int arc, int[] firstOutcome)
    {
        (int first, int end, int facts) = (_ways.Count, arc + 1 + graph.Content[arc], -1);
        Setting? own = null;
        for (int at = arc + 1; at < end; at++)
        {
            int item = graph.Content[at];
            if (item < graph.Facts)
            {
                if (_possible is not null && !Bits.Has(_possible, item))
                {
                    return;
                }

                (facts, own) = (Link(item, facts), Join(_settings[item], own));
            }
        }

        _ways.Add(new Way(_wanted, null, facts));
        for (int at = arc + 1; at < end; at++)
        {
            if (graph.Content[at] - graph.Facts is >= 0 and int node)
            {
                Extend(first, firstOutcome[node], firstOutcome[node + 1]);
            }
        }

        int kept = first;
        for (int at = first; at < _ways.Count; at++)
        {
            Way way = _ways[at];
            if (Given(way.Left, own) is not Diagrams.False and int left)
            {
                _ways[kept++] = new Way(left, Join(own, way.Example), way.Items);
            }
        }

        _ways.RemoveRange(kept, _ways.Count - kept);
    }

    // Replaces the ways from some first one on by each with each of a node's outcomes.
    private void Extend(int first, int firstOutcome, int endOfOutcomes)
    {
        if (_ways.Count > first + 1)
        {
            Gather(first);
        }

        int end = _ways.Count;
        for (int at = first; at < end; at++)
        {
            for (int option = firstOutcome; option < endOfOutcomes; option++)
            {
                (Way way, Outcome outcome) = (_ways[at], _outcomes[option]);
                int left = way.Example is null ? outcome.Left : Given(way.Left, outcome.Example);
                if (left != Diagrams.False)
                {
                    _ways.Add(new Way(left, Join(way.Example, outcome.Example), Link(outcome.Item, way.Items)));
                }
            }
        }

        _ways.RemoveRange(first, end - first);
    }

    private int Link(int item, int before)
    {
        _links.Add(item);
        _links.Add(before);
        return _links.Count - 2;
    }

    private int Given(int diagram, Setting? settings)
    {
        for (; settings is not null; settings = settings.Rest)
        {
            diagram = _diagrams.Given(diagram, settings.Bit, settings.Value);
        }

        return diagram;
    }

    // Of the ways from some first one on, those that leave the same to do become one, whose only item is their node.
    private void Gather(int first)
    {
        _ways.Sort(first, _ways.Count - first, ByWhatIsLeft);
        int kept = first;
        for (int at = first; at < _ways.Count; at++)
        {
            Way way = _ways[at];
            int start = _arcs.Count;
            _arcs.Add(0);
            for (int link = way.Items; link >= 0; link = _links[link + 1])
            {
                _arcs.Add(_links[link]);
            }

            _arcs[start] = _arcs.Count - start - 1;
            if (at + 1 == _ways.Count || _ways[at + 1].Left != way.Left)
            {
                _ways[kept++] = way with { Items = Link(_builder.Pop(_arcs, 0), -1) };
            }
        }

        _ways.RemoveRange(kept, _ways.Count - kept);
    }

    /// <summary>Values of some bits, as a list.</summary>
    private sealed record Setting(int Bit, bool Value, Setting? Rest);

    /// <summary>
    /// Items that hold together, what they leave the other bits to do, and one setting of their own bits that does so.
    /// </summary>
    private readonly record struct Way(int Left, Setting? Example, int Items);

    /// <summary>The item for those of a node's solutions that leave the other bits the same to do.</summary>
    private readonly record struct Outcome(int Left, Setting? Example, int Item);
}
