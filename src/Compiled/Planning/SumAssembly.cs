using System.Numerics;
using Compiled.Clauses;
using Compiled.Models;
using Compiled.Parts;
using Compiled.Plans;
using Compiled.Simplification;
using Compiled.Support;

namespace Compiled.Planning;

/// <summary>Lays the parts that a deferred sum reads end to end, as one chain for each of the sum's bands.</summary>
internal sealed class SumAssembly(BandedSum sum, Cells cells, CancellationToken cancellation)
{
    // A count keeps a few tables of this many partial sums, at about 24 bytes each.
    private const double MostEntries = 1 << 25;

    private readonly GraphBuilder _chains = new(cells.Facts, cancellation);
    private readonly Dictionary<(int Node, int Next), int> _laid = [];
    private readonly Dictionary<int, long> _amounts = [];
    private HashSet<int> _excluded = [];
    private Graph _graph = null!;
    private int[] _lengths = [];
    private long[] _largest = [];
    private long _bytes;

    public BandedSum Sum => sum;

    /// <summary>Takes the parts' graphs.</summary>
    public GraphBuilder Builder { get; } = new(cells.Facts, cancellation);

    /// <summary>The item of each part.</summary>
    public List<int> Roots { get; } = [];

    /// <summary>The sum of each part that one reads. A wide variable's bits stay together.</summary>
    public static Dictionary<Part, SumAssembly> Claim(
        List<SumAssembly> sums,
        List<Part> parts,
        ModelDefinition model,
        Problem problem
    )
    {
        Dictionary<Part, SumAssembly> claimed = [];
        Dictionary<int, Part> partOf = parts
            .Where(_ => sums.Count > 0)
            .SelectMany(part => part.Component.Variables.Skip(1).Select(variable => (variable, part)))
            .ToDictionary(entry => entry.variable, entry => entry.part);
        List<Part[]> words = model.Theory.Words.ConvertAll(PartsOf);
        foreach (SumAssembly assembly in sums)
        {
            var pending = new Stack<Part>(PartsOf([.. assembly.Sum.Literals]));
            while (pending.Count > 0)
            {
                Part part = pending.Pop();
                if (!claimed.ContainsKey(part))
                {
                    claimed.Add(part, assembly);
                    words
                        .Where(word => word.Contains(part))
                        .ToList()
                        .ForEach(word => Array.ForEach(word, pending.Push));
                }
            }
        }

        return claimed;

        Part[] PartsOf(int[] literals) =>
            [
                .. literals
                    .Select(literal => Literal.Variable(problem.Resolve(literal)))
                    .Where(partOf.ContainsKey)
                    .Select(variable => partOf[variable]),
            ];
    }

    /// <summary>Whether it fits, and the part; which is null if there is no solution.</summary>
    /// <param name="firstBand">The first fact of the cell for the bands.</param>
    /// <param name="imageOf">Gives the plan's literal for one of the theory's.</param>
    /// <param name="bytes">The room that the chains may take.</param>
    public (bool Fits, SumPart? Part) Build(int firstBand, Func<int, int> imageOf, long bytes)
    {
        _bytes = bytes;
        foreach (
            (int literal, BigInteger amount) in sum.Terms.SelectMany(term =>
                term.Literals.Zip(term.Amounts, (literal, amount) => (literal, amount))
            )
        )
        {
            foreach (int fact in cells.FactsOf(imageOf(literal)))
            {
                _amounts[fact] = AmountOf(fact) + (long)amount;
            }
        }

        // The constant fact is in the rest of the plan, so what it adds moves the bands.
        long constant = AmountOf(0);
        _amounts.Remove(0);
        _graph = Builder.Build(Builder.AllOf(Roots, 0, Roots.Count));
        Measure();
        var arcs = new IntList();
        for (int band = 0; band < sum.Bands.Length; band++)
        {
            _excluded = [.. sum.OutcomesIn(band).SelectMany(outcome => cells.FactsOf(Literal.Not(imageOf(outcome))))];
            _laid.Clear();
            int chain = _excluded.Contains(0)
                ? GraphBuilder.None
                : DeepStack.Run(() => Lay(_graph.Root, firstBand + band));
            arcs.AddRange([1, chain], 0, chain == GraphBuilder.None ? 0 : 2);
        }

        Band[] bands =
        [
            .. sum.Bands.Select(
                (totals, band) =>
                    new Band(
                        band == 0 ? -SumPart.Far : (long)totals.First - constant,
                        band == sum.Bands.Length - 1 ? SumPart.Far : (long)totals.Last - constant
                    )
            ),
        ];
        var part = new SumPart(
            _chains.Build(_chains.Pop(arcs, 0)),
            [.. _amounts.OrderBy(entry => entry.Key).Select(entry => (entry.Key, entry.Value))],
            firstBand,
            bands
        );
        var diagram = new SumDiagram(part);
        return _bytes < _chains.Bytes || !AreTablesSmall(diagram)
            ? (false, null)
            : (true, new SumReach(diagram, null).HasSolution ? part : null);
    }

    // Under a narrow band even a choice takes the partial sums, and of all the stops at once.
    private static bool AreTablesSmall(SumDiagram diagram)
    {
        double[] sizes = diagram.EstimateTables();
        HashSet<int> ends =
        [
            .. diagram
                .Arcs.SelectMany(arcs => arcs)
                .Select(arc => arc.Next)
                .Where(stop => stop > 0 && stop < diagram.Bands.Length - 1),
        ];
        double spans = ends.Select(end => sizes.Sum() / (diagram.Bands[end].Upper - diagram.Bands[end].Lower + 1))
            .DefaultIfEmpty()
            .Max();
        return sizes.Max() <= MostEntries && spans <= MostEntries;
    }

    private long AmountOf(int fact) => _amounts.TryGetValue(fact, out long amount) ? amount : 0;

    private IEnumerable<ArraySegment<int>> ArcsOf(int item)
    {
        for (
            int arc = _graph.Start[item - cells.Facts];
            arc < _graph.Start[item - cells.Facts + 1];
            arc += _graph.Content[arc] + 1
        )
        {
            yield return new ArraySegment<int>(_graph.Content, arc + 1, _graph.Content[arc]);
        }
    }

    // For each item, how many cells it covers and its largest amount.
    private void Measure()
    {
        (_lengths, _largest) = (new int[_graph.Items], new long[_graph.Items]);
        for (int item = 0; item < _graph.Items; item++)
        {
            bool isFact = item < cells.Facts;
            _lengths[item] = isFact ? 1 : ArcsOf(item).First().Sum(part => _lengths[part]);
            _largest[item] = isFact
                ? Math.Abs(AmountOf(item))
                : ArcsOf(item).SelectMany(arc => arc).Select(part => _largest[part]).DefaultIfEmpty().Max();
        }
    }

    // A node's solutions, each followed by another item's.
    private int Lay(int node, int next)
    {
        if (!_laid.TryGetValue((node, next), out int laid))
        {
            _bytes -= sizeof(int);
            var arcs = new IntList();
            foreach (
                ArraySegment<int> arc in ArcsOf(node)
                    .Where(arc => _bytes >= _chains.Bytes && !arc.Any(_excluded.Contains))
            )
            {
                // The longest goes last, where all arcs share what follows it. Otherwise the largest amounts come
                // first.
                IEnumerable<int> lastFirst = arc.Where(item => item >= cells.Facts)
                    .OrderByDescending(item => _lengths[item])
                    .ThenBy(item => _largest[item]);
                int rest = lastFirst.Aggregate(next, (after, item) =>
                    after == GraphBuilder.None ? after : Lay(item, after)
                );
                int[] items = [.. arc.Where(item => item < cells.Facts), rest];
                arcs.AddRange([items.Length, .. items], 0, rest == GraphBuilder.None ? 0 : items.Length + 1);
            }

            laid = _laid[(node, next)] = _chains.Pop(arcs, 0);
        }

        return laid;
    }
}
