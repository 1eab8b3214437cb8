using System.Numerics;
using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts.Mixing;

/// <summary>
/// For each cell of a terrain, what the other cells leave it. A constraint on two cells is a bit table, with a word of
/// this cell's values for each value of the other. Any other is a total that has to stay on its side of two bounds.
/// </summary>
internal sealed class CellTables
{
    private readonly Terrain _terrain;
    private readonly List<Share>[] _shares;
    private readonly SortedDictionary<int, ulong[]>[] _pairs;

    public CellTables(Terrain terrain, CancellationToken cancellation)
    {
        _terrain = terrain;
        _shares = Array.ConvertAll(terrain.Cells, _ => new List<Share>());
        _pairs = Array.ConvertAll(terrain.Cells, _ => new SortedDictionary<int, ulong[]>());
        IsPinned = new bool[terrain.Cells.Length];
        foreach (int[] clause in terrain.Theory.Clauses)
        {
            cancellation.ThrowIfCancellationRequested();
            AddClause(clause);
        }

        foreach (
            int[] group in terrain.Theory.Groups.Where(group =>
                !group.SequenceEqual(terrain.Cells[terrain.CellOf(group[0])])
            )
        )
        {
            AddTotal(group.Select(literal => new Addend(literal, 1)), 0, 1);
        }

        terrain.Theory.Sums.ForEach(AddSum);
        Shares = Array.ConvertAll(_shares, shares => shares.Count == 0 ? null : shares.ToArray());
        Weights = Array.ConvertAll(terrain.Cells, terrain.WeightsOf);
        (Edges, Words) = Flatten();
        HasOnlyPairs = Bounds.Count == 0 && !IsPinned.Contains(true);
        IsPlain = HasOnlyPairs && Array.TrueForAll(Weights, weights => weights is null);
    }

    /// <summary>Whether the tables are all the constraints.</summary>
    public bool HasOnlyPairs { get; }

    /// <summary>Whether they are, and there are no weights either.</summary>
    public bool IsPlain { get; }

    /// <summary>The cells that cannot change alone.</summary>
    public bool[] IsPinned { get; }

    /// <summary>
    /// For each cell, its neighbours, each with where in <see cref="Words"/> its table starts, and the one the other
    /// way.
    /// </summary>
    public Edge[][] Edges { get; }

    public ulong[] Words { get; }

    /// <summary>For each cell, its part in each total, or null.</summary>
    public Share[]?[] Shares { get; }

    public List<(long Lower, long Upper)> Bounds { get; } = [];

    /// <inheritdoc cref="Terrain.WeightsOf"/>
    public double[]?[] Weights { get; }

    /// <summary>About how many steps it takes to redraw every cell.</summary>
    public long Cost =>
        Edges.Sum(edges => 4L + edges.Length)
        + Shares.Sum(shares => shares?.Sum(share => 2L + share.Amounts.Length) ?? 0);

    // The values of its cell under which a literal holds.
    private ulong MaskOf(int literal)
    {
        int[] values = _terrain.Cells[_terrain.CellOf(literal)];
        return Array.BinarySearch(values, literal) is int at and >= 0
            ? 1UL << at
            : Bits.Low(values.Length) ^ (1UL << Array.BinarySearch(values, Literal.Not(literal)));
    }

    private void AddClause(int[] clause)
    {
        int[] scope = _terrain.ScopeOf(clause);
        ulong[] masks = new ulong[scope.Length];
        Array.ForEach(clause, literal => masks[Array.BinarySearch(scope, _terrain.CellOf(literal))] |= MaskOf(literal));
        if (scope.Length == 2)
        {
            AddPair(scope[0], masks[0], scope[1], masks[1]);
            AddPair(scope[1], masks[1], scope[0], masks[0]);
        }
        else if (scope.Length > 2 || masks[0] != Bits.Low(_terrain.Cells[scope[0]].Length))
        {
            AddTotal(clause.Select(literal => new Addend(literal, 1)), 1, clause.Length);
        }
    }

    private void AddPair(int cell, ulong mask, int other, ulong otherMask)
    {
        if (!_pairs[cell].TryGetValue(other, out ulong[]? table))
        {
            _pairs[cell].Add(other, table = Array.ConvertAll(_terrain.Cells[other], _ => ulong.MaxValue));
        }

        for (int value = 0; value < table.Length; value++)
        {
            table[value] &= ((otherMask >> value) & 1) != 0 ? ulong.MaxValue : mask;
        }
    }

    private void AddSum(BoundedSum sum)
    {
        bool fits =
            SumEncoding.Fits(sum.Terms)
            && sum.Terms.Sum(term => (double)term.Amounts.Sum(amount => Math.Abs((double)amount))) < Tallies.MostTotal;
        Array.ForEach(_terrain.ScopeOf(fits ? [sum.Output] : sum.Literals), cell => IsPinned[cell] = true);
        if (fits)
        {
            AddTotal(
                sum.Terms.SelectMany(term =>
                    term.Literals.Select((literal, at) => new Addend(literal, (long)term.Amounts[at]))
                ),
                Clamp(sum.Lower),
                Clamp(sum.Upper)
            );
        }

        static long Clamp(BigInteger bound) =>
            (long)BigInteger.Max(-Tallies.MostTotal, BigInteger.Min(bound, Tallies.MostTotal));
    }

    private void AddTotal(IEnumerable<Addend> addends, long lower, long upper)
    {
        foreach (IGrouping<int, Addend> same in addends.GroupBy(addend => _terrain.CellOf(addend.Literal)))
        {
            long[] amounts = new long[_terrain.Cells[same.Key].Length];
            foreach ((int literal, long amount) in same)
            {
                for (ulong mask = MaskOf(literal); mask != 0; mask &= mask - 1)
                {
                    amounts[Bits.Lowest(mask)] += amount;
                }
            }

            _shares[same.Key].Add(new Share(Bounds.Count, amounts));
        }

        Bounds.Add((lower, upper));
    }

    // Equal tables are kept once, so that those of a grid stay in the processor's cache.
    private (Edge[][], ulong[]) Flatten()
    {
        List<ulong> words = [];
        Dictionary<int[], int> starts = new(SequenceComparer.Instance);
        return (
            [
                .. _pairs.Select(
                    (pairs, cell) =>
                        pairs
                            .Select(pair => new Edge(pair.Key, StartOf(pair.Value), StartOf(_pairs[pair.Key][cell])))
                            .ToArray()
                ),
            ],
            [.. words]
        );

        int StartOf(ulong[] table)
        {
            int[] key = new int[2 * table.Length];
            Buffer.BlockCopy(table, 0, key, 0, sizeof(ulong) * table.Length);
            if (!starts.TryGetValue(key, out int start))
            {
                starts.Add(key, start = words.Count);
                words.AddRange(table);
            }

            return start;
        }
    }

    public readonly record struct Edge(int Neighbour, int Table, int Back);

    /// <summary>What each of a cell's values adds to a total.</summary>
    public readonly record struct Share(int Total, long[] Amounts);
}
