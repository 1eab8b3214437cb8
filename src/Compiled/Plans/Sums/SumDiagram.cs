using Compiled.Basics;

namespace Compiled.Plans.Sums;

/// <summary>
/// A <see cref="SumPart"/> as flat arrays. Its stops are the ends, one for each band, and then the chain's nodes, each
/// after all that it leads to. The last is the root.
/// </summary>
internal sealed class SumDiagram
{
    /// <summary>A count keeps a few tables of this many partial sums, at about 24 bytes each.</summary>
    public const int MostEntries = 1 << 25;

    private readonly Graph _chain;
    private ulong[]? _facts;

    public SumDiagram(Graph chain, (int Fact, long Amount)[] listed, int firstBand, Band[] bands)
    {
        (_chain, Bands) = (chain, bands);
        Dictionary<int, long> amounts = listed.ToDictionary(entry => entry.Fact, entry => entry.Amount);
        Arcs = new Arc[Bands.Length + _chain.Nodes][];
        for (int stop = 0; stop < Arcs.Length; stop++)
        {
            Arcs[stop] = stop < Bands.Length ? [] : [.. ListArcs(stop - Bands.Length, amounts, firstBand)];
        }
    }

    private SumDiagram(Graph chain, Band[] bands, Arc[][] arcs) => (_chain, Bands, Arcs) = (chain, bands, arcs);

    public Band[] Bands { get; }

    /// <summary>For each stop, the ways on.</summary>
    public Arc[][] Arcs { get; }

    public int Root => Arcs.Length - 1;

    public int ArcCount => Arcs.Sum(arcs => arcs.Length);

    /// <summary>The set of the facts that the part can have.</summary>
    public ulong[] Facts => _facts ?? Once.Publish(ref _facts, ListFacts());

    /// <summary>The same paths with other bands.</summary>
    public SumDiagram With(Band[] bands) => new(_chain, bands, Arcs) { _facts = Facts };

    /// <summary>
    /// Whether its tables fit. Under a narrow band even a choice takes the partial sums, of all the stops at once.
    /// </summary>
    public bool HasSmallTables()
    {
        double[] sizes = EstimateTables();
        HashSet<int> ends =
        [
            .. Arcs.SelectMany(arcs => arcs).Select(arc => arc.Next).Where(stop => stop > 0 && stop < Bands.Length - 1),
        ];
        double spans = ends.Select(end => sizes.Sum() / (Bands[end].Upper - Bands[end].Lower + 1))
            .DefaultIfEmpty()
            .Max();
        return sizes.Max() <= MostEntries && spans <= MostEntries;
    }

    /// <summary>
    /// The same paths with the amounts rounded down to multiples of a unit, and bands wide enough to keep every
    /// solution.
    /// </summary>
    public SumDiagram Coarsen(int unitBits)
    {
        long[] lost = new long[Arcs.Length];
        for (int stop = Bands.Length; stop < Arcs.Length; stop++)
        {
            lost[stop] = Arcs[stop]
                .Select(arc => lost[arc.Next] + (arc.Amount & ((1L << unitBits) - 1)))
                .DefaultIfEmpty()
                .Max();
        }

        Band[] bands = Array.ConvertAll(Bands, band => new Band(
            (band.Lower - lost[Root]) >> unitBits,
            band.Upper >> unitBits
        ));
        return new SumDiagram(
            _chain,
            bands,
            Array.ConvertAll(Arcs, arcs => Array.ConvertAll(arcs, arc => arc with { Amount = arc.Amount >> unitBits }))
        );
    }

    /// <summary>An upper bound on the entries of each stop's table of partial sums.</summary>
    public double[] EstimateTables()
    {
        (double[] before, double[] after) = (new double[Arcs.Length], new double[Arcs.Length]);
        var reached = new Band?[Arcs.Length];
        var open = new Band[Arcs.Length];
        (before[Root], reached[Root]) = (1, new Band(0, 0));
        for (int stop = Root; stop >= 0; stop--)
        {
            foreach (Arc arc in reached[stop] is null ? [] : Arcs[stop])
            {
                before[arc.Next] += before[stop];
                reached[arc.Next] = Join(reached[arc.Next], Shift(reached[stop]!.Value, arc.Amount));
            }
        }

        double[] sizes = new double[Arcs.Length];
        for (int stop = 0; stop < Arcs.Length; stop++)
        {
            after[stop] = stop < Bands.Length ? 2 : Arcs[stop].Sum(arc => after[arc.Next]);
            open[stop] =
                stop < Bands.Length
                    ? EdgesOf(Bands[stop])
                    : Arcs[stop].Aggregate((Band?)null, (all, arc) => Join(all, Shift(open[arc.Next], -arc.Amount)))
                        ?? default;
            double window = reached[stop] is { } totals
                ? Math.Min(totals.Upper, open[stop].Upper) - Math.Max(totals.Lower, open[stop].Lower)
                : 0;
            sizes[stop] =
                2
                + Math.Max(
                    0,
                    Math.Min(window, Math.Min(after[stop], before[stop] <= Spans.MostExact ? before[stop] : window))
                );
        }

        return sizes;

        static Band EdgesOf(Band band) =>
            new(
                band.Lower < -SumPart.Far / 2 ? band.Upper : band.Lower,
                band.Upper > SumPart.Far / 2 ? band.Lower : band.Upper
            );

        static Band Shift(Band band, long amount) => new(band.Lower + amount, band.Upper + amount);

        static Band Join(Band? all, Band next) =>
            all is { } some ? new Band(Math.Min(some.Lower, next.Lower), Math.Max(some.Upper, next.Upper)) : next;
    }

    private ulong[] ListFacts()
    {
        ulong[] facts = Bits.NewSet(_chain.Facts);
        foreach (int fact in Arcs.SelectMany(arcs => arcs).SelectMany(arc => arc.Facts))
        {
            Bits.Add(facts, fact);
        }

        return facts;
    }

    private IEnumerable<Arc> ListArcs(int node, Dictionary<int, long> amounts, int firstBand)
    {
        for (int at = _chain.Start[node]; at < _chain.Start[node + 1]; at += _chain.Content[at] + 1)
        {
            var items = new ArraySegment<int>(_chain.Content, at + 1, _chain.Content[at]);
            int[] facts = [.. items.Where(item => item < _chain.Facts)];
            int next =
                facts.Length < items.Count
                    ? Bands.Length + items.Max() - _chain.Facts
                    : facts.First(fact => fact >= firstBand && fact < firstBand + Bands.Length) - firstBand;
            yield return new Arc(
                facts,
                facts.Sum(fact => amounts.TryGetValue(fact, out long amount) ? amount : 0),
                next
            );
        }
    }

    /// <summary>Some facts, what they add to the sum, and the stop after them.</summary>
    public readonly record struct Arc(int[] Facts, long Amount, int Next)
    {
        /// <summary>Whether all its facts are in a set, which null stands for all.</summary>
        public bool IsWithin(ulong[]? allowed)
        {
            foreach (int fact in Facts)
            {
                if (allowed is not null && !Bits.Has(allowed, fact))
                {
                    return false;
                }
            }

            return true;
        }
    }
}
