using Compiled.Basics;
using Compiled.Basics.Diagrams;
using Compiled.Compiler;
using Compiled.Modelling.Theories;
using Compiled.Plans.Sums;

namespace Compiled.Plans.Graphs;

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

    // A split gives up once it has this many ways for each item of the graph, and some more.
    private const int MostWaysPerItem = 16;
    private const int MostWaysBeside = 1 << 17;

    // Ranges have no other way to be answered, and so get more.
    private const long MostWaysPerMegabyte = 1 << 16;
    private const int LeastBudget = 16;

    private readonly Diagrams _diagrams;
    private readonly Setting?[] _settings;
    private readonly ulong[]? _possible;
    private readonly int _wanted;
    private readonly List<Way> _ways = [];
    private readonly List<Outcome> _outcomes = [];
    private readonly IntList _arcs = new();

    // The ways' items, as lists that share their tails: each entry is an item and the place of the entry before.
    private readonly IntList _links = new();
    private GraphBuilder _builder = null!;

    // What is left to do in a way that is dropped; or -1 if none is, since the solutions are only split.
    private int _dropped = Diagrams.False;
    private long _waysLeft = long.MaxValue;

    private Narrowing(Cells cells, int[] bits, Diagrams diagrams, int wanted, ulong[]? possible)
    {
        (_diagrams, _possible) = (diagrams, possible);
        _settings = new Setting?[cells.Facts];
        _wanted = wanted;
        for (int bit = 0; bit < bits.Length; bit++)
        {
            if (bits[bit] < 0)
            {
                continue;
            }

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

    /// <summary>The plan's solutions that are within some ranges.</summary>
    /// <param name="plan">A plan with no tables.</param>
    /// <param name="ranges">The ranges, at most one for each variable.</param>
    /// <param name="possible">The facts to keep; all if null.</param>
    /// <param name="mostWays">How many ways to take an arc each range may make, from <see cref="LimitFor"/>.</param>
    /// <param name="cancellation">Ends the work early.</param>
    /// <exception cref="BudgetExceededException">They make more.</exception>
    public static Plan Apply(
        Plan plan,
        BitRange[] ranges,
        ulong[]? possible,
        long mostWays,
        CancellationToken cancellation
    )
    {
        if (Array.Exists(ranges, range => range.Allowed.IsEmpty))
        {
            return WithoutSolutions(plan);
        }

        foreach (BitRange range in ranges)
        {
            plan = plan.HasSolution ? Apply(plan, range, possible, mostWays, cancellation) : plan;
        }

        return plan;
    }

    /// <summary>The limit on narrowing a plan. It follows the plan's size and budget, and the size of the ranges.</summary>
    public static long LimitFor(Plan plan, BitRange[] ranges)
    {
        long share = MostWaysPerMegabyte * Math.Max(plan.Budget, LeastBudget);
        long asked = ranges.Sum(range => (long)range.Allowed.Intervals.Length * range.Bits.Length);
        return share + Math.Min(share, MostWaysPerItem * asked) + (MostWaysPerItem * plan.GraphLength);
    }

    /// <summary>
    /// A graph with the same solutions, each with one more fact that says whether a function holds in it.
    /// </summary>
    /// <param name="graph">The graph.</param>
    /// <param name="cells">The plan's cells.</param>
    /// <param name="literals">The plan's literal for each of the function's levels, or -1 if that is not used.</param>
    /// <param name="diagrams">Has the function, and says what to throw if the graph grows too much.</param>
    /// <param name="function">The function.</param>
    /// <param name="first">The fact that it is false, which the fact that it is true follows.</param>
    public static Graph Split(Graph graph, Cells cells, int[] literals, Diagrams diagrams, int function, int first)
    {
        var narrowing = new Narrowing(cells, literals, diagrams, function, null)
        {
            _dropped = -1,
            _waysLeft = MostWaysBeside + ((long)MostWaysPerItem * graph.Content.Length),
        };
        var arcs = new IntList();
        narrowing.Walk(graph).ForEach(outcome => arcs.AddRange([2, first + outcome.Left, outcome.Item], 0, 3));
        return narrowing._builder.Build(narrowing._builder.Pop(arcs, 0));
    }

    private static Plan Apply(
        Plan plan,
        BitRange range,
        ulong[]? possible,
        long mostWays,
        CancellationToken cancellation
    )
    {
        var diagrams = new Diagrams((int)Math.Min(mostWays, int.MaxValue), cancellation)
        {
            Refuse = () =>
                new BudgetExceededException(
                    $"The values chosen for {plan.Model.Variables[range.Variable].Name} are too scattered, beside those of the wide numbers "
                        + "that rules tie it to. Choose fewer separate ranges, or raise the model's budget."
                ),
        };
        var narrowing = new Narrowing(
            plan.Cells,
            range.Bits,
            diagrams,
            diagrams.Of(range.Allowed, range.Bits.Length),
            possible
        )
        {
            _waysLeft = mostWays,
        };

        // All of a variable's bits are in one graph, and the others only lose the facts that are not kept.
        PlanPart[] parts = Array.ConvertAll(plan.Parts, part =>
            part.Graph is null ? part : part.With(narrowing.Narrow(part.Graph))
        );
        bool hasSolution =
            narrowing._wanted != Diagrams.False && Array.TrueForAll(parts, part => part.HasSolution(cancellation));
        return hasSolution ? plan.With(parts) : WithoutSolutions(plan);
    }

    private static Plan WithoutSolutions(Plan plan) =>
        plan.With([new GraphPart(Graph.Empty(plan.Cells.Facts)), .. plan.OnDemand]);

    private static Setting? Join(Setting? few, Setting? rest) =>
        few is null || rest is null ? few ?? rest : new Setting(few.Bit, few.Value, Join(few.Rest, rest));

    private Graph Narrow(Graph graph) =>
        Walk(graph) is [.., var last] ? _builder.Build(last.Item) : _builder.Build(GraphBuilder.None);

    // The outcomes of the root.
    private List<Outcome> Walk(Graph graph)
    {
        _builder = new GraphBuilder(_settings.Length, _diagrams.Cancellation);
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

        return _outcomes.GetRange(firstOutcome[graph.Nodes - 1], _outcomes.Count - firstOutcome[graph.Nodes - 1]);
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
            if (Given(way.Left, own) is int left && left != _dropped)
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
        if ((_waysLeft -= (long)(end - first) * (endOfOutcomes - firstOutcome)) < 0)
        {
            throw _diagrams.Refuse();
        }

        for (int at = first; at < end; at++)
        {
            for (int option = firstOutcome; option < endOfOutcomes; option++)
            {
                (Way way, Outcome outcome) = (_ways[at], _outcomes[option]);
                int left = way.Example is null ? outcome.Left : Given(way.Left, outcome.Example);
                if (left != _dropped)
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
