using Compiled.Clauses;
using Compiled.Sat;
using Compiled.Support;

namespace Compiled.Mixing;

/// <summary>Redraws one cell after another, each exactly given all the others (Gibbs sampling).</summary>
internal sealed class CellDraws
{
    private readonly int[][] _cells;
    private readonly CellTables _tables;
    private readonly SplitMix _random;
    private readonly ulong[] _allowed;
    private readonly byte[] _values;
    private readonly long[] _totals;
    private readonly int[] _order;

    /// <param name="terrain">The terrain.</param>
    /// <param name="tables">Its tables.</param>
    /// <param name="trail">Has the values that the choices rule out, and no decision.</param>
    /// <param name="pinned">Literals whose cells are to stay as they are.</param>
    /// <param name="random">The source of randomness.</param>
    public CellDraws(Terrain terrain, CellTables tables, Trail trail, int[] pinned, SplitMix random)
    {
        (_cells, _tables, _random) = (terrain.Cells, tables, random);
        (_allowed, _values, _totals) = (new ulong[_cells.Length], new byte[_cells.Length], new long[tables.Bounds.Count]);
        bool[] isPinned = [.. tables.IsPinned];
        Array.ForEach(terrain.ScopeOf(pinned), cell => isPinned[cell] = true);
        var order = new IntList(_cells.Length);
        for (int cell = 0; cell < _cells.Length; cell++)
        {
            for (int value = 0; value < _cells[cell].Length; value++)
            {
                _allowed[cell] |= trail.Values[_cells[cell][value]] >= 0 ? 1UL << value : 0;
            }

            if (IsOpen(cell) && !isPinned[cell])
            {
                order.Add(cell);
            }
        }

        // Neighbours that follow each other would make the processor wait for each result.
        _order = order.ToArray();
        random.Shuffle(_order, 0, _order.Length);
    }

    /// <summary>Whether the choices leave a cell several values.</summary>
    public bool IsOpen(int cell) => (_allowed[cell] & (_allowed[cell] - 1)) != 0;

    /// <summary>Redraws all the cells of a solution some number of times.</summary>
    public void Run(ulong[] solution, int sweeps, CancellationToken cancellation)
    {
        Read(solution);
        for (; sweeps > 0; sweeps--)
        {
            cancellation.ThrowIfCancellationRequested();
            Sweep();
        }

        foreach (int cell in _order)
        {
            foreach (int literal in _cells[cell])
            {
                Bits.Remove(solution, literal);
                Bits.Add(solution, Literal.Not(literal));
            }

            Bits.Add(solution, _cells[cell][_values[cell]]);
            Bits.Remove(solution, Literal.Not(_cells[cell][_values[cell]]));
        }
    }

    private void Read(ulong[] solution)
    {
        Array.Clear(_totals, 0, _totals.Length);
        for (int cell = 0; cell < _cells.Length; cell++)
        {
            byte value = 0;
            while (!Bits.Has(solution, _cells[cell][value]))
            {
                value++;
            }

            _values[cell] = value;
            foreach ((int total, long[] amounts) in _tables.Shares[cell] ?? [])
            {
                _totals[total] += amounts[value];
            }
        }
    }

    private void Sweep()
    {
        (byte[] values, ulong[] words, CellTables.Edge[][] edges) = (_values, _tables.Words, _tables.Edges);
        foreach (int cell in _order)
        {
            ulong mask = _allowed[cell];
            foreach (CellTables.Edge edge in edges[cell])
            {
                mask &= words[edge.Table + values[edge.Neighbour]];
            }

            if (_tables.Shares[cell] is { } shares)
            {
                RedrawInTotals(cell, mask, shares);
            }
            else
            {
                values[cell] = Pick(cell, mask);
            }
        }
    }

    private void RedrawInTotals(int cell, ulong mask, CellTables.Share[] shares)
    {
        int old = _values[cell];
        mask &= ~(1UL << old);
        for (int at = 0; at < shares.Length && mask != 0; at++)
        {
            (int total, long[] amounts) = shares[at];
            (long lower, long upper) = _tables.Bounds[total];
            bool isWithin = _totals[total] >= lower && _totals[total] <= upper;
            for (ulong rest = mask; rest != 0; rest &= rest - 1)
            {
                long moved = _totals[total] - amounts[old] + amounts[Bits.Lowest(rest)];
                mask ^= (moved >= lower && moved <= upper) == isWithin ? 0 : rest & (0 - rest);
            }
        }

        if (mask != 0 && (_values[cell] = Pick(cell, mask | (1UL << old))) != old)
        {
            foreach ((int total, long[] amounts) in shares)
            {
                _totals[total] += amounts[_values[cell]] - amounts[old];
            }
        }
    }

    private byte Pick(int cell, ulong mask) =>
        (byte)(
            _tables.Weights[cell] is { } weights
                ? PickByWeight(weights, mask)
                : Bits.Lowest(Bits.Deposit(1UL << _random.Next(Bits.Count(mask)), mask))
        );

    private int PickByWeight(double[] weights, ulong mask)
    {
        double point = 0;
        for (ulong rest = mask; rest != 0; rest &= rest - 1)
        {
            point += weights[Bits.Lowest(rest)];
        }

        point *= _random.NextDouble();
        while ((mask & (mask - 1)) != 0 && (point -= weights[Bits.Lowest(mask)]) >= 0)
        {
            mask &= mask - 1;
        }

        return Bits.Lowest(mask);
    }
}
