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
    private readonly Diagrams _diagrams = new(int.MaxValue, default);
    private readonly Dictionary<int, Setting> _settings = [];
    private readonly ulong[]? _possible;
    private readonly int _wanted;
    private GraphBuilder _builder = null!;

    private Narrowing(Cells cells, int[] bits, NumberSet allowed, ulong[]? possible)
    {
        _possible = possible;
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
                    _settings[fact] = new Setting(
                        bit,
                        value,
                        _settings.TryGetValue(fact, out Setting? others) ? others : null
                    );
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
        few is null || rest is null ? few ?? rest : few with { Rest = Join(few.Rest, rest) };

    private Graph Narrow(Graph graph)
    {
        _builder = new GraphBuilder(graph.Facts);
        var outcomes = new Outcome[graph.Nodes][];
        List<Way> ways = [];
        for (int node = 0; node < graph.Nodes; node++)
        {
            ways.Clear();
            for (int arc = graph.Start[node]; arc < graph.Start[node + 1]; arc += graph.Content[arc] + 1)
            {
                ways.AddRange(Follow(graph, arc, outcomes));
            }

            outcomes[node] = Gather(ways);
        }

        return _builder.Build(outcomes[^1] is [var whole] ? whole.Item : GraphBuilder.None);
    }

    // The ways to take an arc. Nodes come before facts, so that the long list of settings is not gone through again.
    private List<Way> Follow(Graph graph, int arc, Outcome[][] outcomes)
    {
        int[] items = new int[graph.Content[arc]];
        Array.Copy(graph.Content, arc + 1, items, 0, items.Length);
        int[] facts = Array.FindAll(items, item => item < graph.Facts);
        if (_possible is not null && !Array.TrueForAll(facts, fact => Bits.Has(_possible, fact)))
        {
            return [];
        }

        List<Way> ways = [new Way(_wanted, null, facts)];
        foreach (int node in items.Where(item => item >= graph.Facts))
        {
            Outcome[] options = outcomes[node - graph.Facts];
            IEnumerable<Way> before =
                ways.Count > 1
                    ? Gather(ways).Select(outcome => new Way(outcome.Left, outcome.Example, [outcome.Item]))
                    : ways;
            ways =
            [
                .. before
                    .SelectMany(way => options.Select(option => Extend(way, option)))
                    .Where(way => way.Left != Diagrams.False),
            ];
        }

        foreach (int fact in facts.Where(_settings.ContainsKey))
        {
            Setting setting = _settings[fact];
            ways = ways.ConvertAll(way =>
                way with
                {
                    Left = Given(way.Left, setting),
                    Example = Join(setting, way.Example),
                }
            );
        }

        return ways.FindAll(way => way.Left != Diagrams.False);
    }

    private Way Extend(Way way, Outcome option)
    {
        int left = way.Example is null ? option.Left : Given(way.Left, option.Example);
        return new Way(left, Join(way.Example, option.Example), [.. way.Items, option.Item]);
    }

    private int Given(int diagram, Setting? settings)
    {
        for (; settings is not null; settings = settings.Rest)
        {
            diagram = _diagrams.Given(diagram, settings.Bit, settings.Value);
        }

        return diagram;
    }

    private Outcome[] Gather(List<Way> ways) =>
        [
            .. ways.GroupBy(way => way.Left)
                .Select(alike =>
                {
                    var arcs = new IntList();
                    foreach (Way way in alike)
                    {
                        arcs.Add(way.Items.Length);
                        arcs.AddRange(way.Items, 0, way.Items.Length);
                    }

                    return new Outcome(alike.Key, alike.First().Example, _builder.Pop(arcs, 0));
                }),
        ];

    /// <summary>Values of some bits, as a list.</summary>
    private sealed record Setting(int Bit, bool Value, Setting? Rest);

    /// <summary>
    /// Items that hold together, what they leave the other bits to do, and one setting of their own bits that does so.
    /// </summary>
    private readonly record struct Way(int Left, Setting? Example, int[] Items);

    /// <summary>The item for those of a node's solutions that leave the other bits the same to do.</summary>
    private readonly record struct Outcome(int Left, Setting? Example, int Item);
}
