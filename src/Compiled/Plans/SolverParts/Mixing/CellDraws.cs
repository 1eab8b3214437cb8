using System.Runtime.CompilerServices;
using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Plans.SolverParts.Mixing;

/// <summary>Redraws one cell after another, each exactly given all the others (Gibbs sampling).</summary>
internal sealed class CellDraws(Terrain terrain, CellTables tables, OpenCells open, SplitMix random)
{
    private readonly int[][] _cells = terrain.Cells;
    private readonly byte[] _values = new byte[terrain.Cells.Length];
    private readonly long[] _totals = new long[tables.Bounds.Count];

    /// <summary>
    /// Gives the cells random values in a random order, keeping each table consistent. False at a dead end. It takes
    /// no account of totals.
    /// </summary>
    public bool TryStart()
    {
        ulong[] left = [.. open.Allowed];
        int[] order = [.. Enumerable.Range(0, left.Length)];
        random.Shuffle(order, 0, order.Length);
        var changed = new IntList(64);
        foreach (int cell in order)
        {
            left[cell] = 1UL << (_values[cell] = Pick(cell, left[cell]));
            changed.Add(cell);
            while (changed.Count > 0)
            {
                if (!TryNarrowAround(changed.Pop(), left, changed))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Takes the values of a solution, which is the set of the literals that hold.</summary>
    public void Read(ulong[] solution)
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
            foreach ((int total, long[] amounts) in tables.Shares[cell] ?? [])
            {
                _totals[total] += amounts[value];
            }
        }
    }

    /// <summary>Redraws all the cells some number of times, and writes the result over a solution.</summary>
    public void Run(int sweeps, ulong[] solution, CancellationToken cancellation)
    {
        for (; sweeps > 0; sweeps--)
        {
            cancellation.ThrowIfCancellationRequested();
            Sweep();
        }

        Array.Clear(solution, 0, solution.Length);
        Bits.Add(solution, Literal.True);
        for (int cell = 0; cell < _cells.Length; cell++)
        {
            int taken = _cells[cell][_values[cell]];
            foreach (int literal in _cells[cell])
            {
                Bits.Add(solution, literal == taken ? literal : Literal.Not(literal));
            }
        }
    }

    private bool TryNarrowAround(int cell, ulong[] left, IntList changed)
    {
        foreach (CellTables.Edge edge in tables.Edges[cell])
        {
            ulong supported = 0;
            for (ulong rest = left[cell]; rest != 0; rest &= rest - 1)
            {
                supported |= tables.Words[edge.Back + Bits.Lowest(rest)];
            }

            if ((left[edge.Neighbour] & ~supported) != 0)
            {
                changed.Add(edge.Neighbour);
                if ((left[edge.Neighbour] &= supported) == 0)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private unsafe void Sweep()
    {
        (ulong[] allowed, CellTables.Edge[][] edges, bool isPlain) = (open.Allowed, tables.Edges, tables.IsPlain);
        fixed (byte* values = _values)
        fixed (ulong* words = tables.Words)
        {
            foreach (int cell in open.Movable)
            {
                ulong mask = allowed[cell];
                foreach (CellTables.Edge edge in edges[cell])
                {
                    mask &= words[edge.Table + values[edge.Neighbour]];
                }

                if (isPlain)
                {
                    values[cell] = PickEvenly(mask);
                }
                else
                {
                    RedrawInTotals(cell, mask, tables.Shares[cell] ?? []);
                }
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
            (long lower, long upper) = tables.Bounds[total];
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
        tables.Weights[cell] is { } weights ? (byte)PickByWeight(weights, mask) : PickEvenly(mask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte PickEvenly(ulong mask) => (byte)Bits.Lowest(Bits.Deposit(1UL << random.Next(Bits.Count(mask)), mask));

    private int PickByWeight(double[] weights, ulong mask)
    {
        double point = 0;
        for (ulong rest = mask; rest != 0; rest &= rest - 1)
        {
            point += weights[Bits.Lowest(rest)];
        }

        point *= random.NextDouble();
        while ((mask & (mask - 1)) != 0 && (point -= weights[Bits.Lowest(mask)]) >= 0)
        {
            mask &= mask - 1;
        }

        return Bits.Lowest(mask);
    }
}
