using Compiled.Basics;
using Compiled.Basics.BitTables;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Plans.JoinTrees;

/// <summary>
/// Writes clauses over cells into bit tables. A clause forbids a set of values of each of its cells; each set is cut
/// into aligned blocks of codes, and each combination of blocks is cleared in one pass.
/// </summary>
internal sealed class ClauseWriter(Cells cells, int[] firstBit)
{
    private readonly List<(ulong Places, ulong Values)> _blocks = [];
    private readonly IntList _ends = new();

    /// <summary>Forbids the codes that a cell's bits can spell but that are none of its values.</summary>
    public void ForbidSpareCodes(BitTable table, int cell)
    {
        Start();
        AddRange(table, cell, cells.Sizes[cell], 1 << cells.Widths[cell]);
        _ends.Add(_blocks.Count);
        Clear(table, 1, 0, 0);
    }

    /// <summary>Forbids the rows in which all the literals, sorted by cell and value, are false.</summary>
    public void Forbid(BitTable table, CellLiteral[] literals)
    {
        Start();
        for (int start = 0, end; start < literals.Length; start = end)
        {
            end = start + 1;
            while (end < literals.Length && literals[end].Cell == literals[start].Cell)
            {
                end++;
            }

            AddForbiddenValues(table, literals, start, end);
            _ends.Add(_blocks.Count);
        }

        Clear(table, 1, 0, 0);
    }

    private void Start()
    {
        _blocks.Clear();
        _ends.Clear();
        _ends.Add(0);
    }

    // No two of the literals have the same value, since each value is a variable of its own.
    private void AddForbiddenValues(BitTable table, CellLiteral[] literals, int start, int end)
    {
        int cell = literals[start].Cell;
        int negated = -1;
        for (int at = start; at < end; at++)
        {
            CellLiteral literal = literals[at];
            if (!literal.IsPositive && negated >= 0)
            {
                return;
            }

            negated = literal.IsPositive ? negated : literal.Value;
        }

        if (negated >= 0)
        {
            AddRange(table, cell, negated, negated + 1);
            return;
        }

        int from = 0;
        for (int at = start; at < end; at++)
        {
            AddRange(table, cell, from, literals[at].Value);
            from = literals[at].Value + 1;
        }

        AddRange(table, cell, from, 1 << cells.Widths[cell]);
    }

    private void AddRange(BitTable table, int cell, int from, int end)
    {
        int position = table.PositionOf(firstBit[cell]);
        while (from < end)
        {
            int free = Math.Min(Bits.Lowest((ulong)from), Bits.Needed(end - from + 1) - 1);
            _blocks.Add(((Bits.Low(cells.Widths[cell]) ^ Bits.Low(free)) << position, (ulong)from << position));
            from += 1 << free;
        }
    }

    private void Clear(BitTable table, int cell, ulong places, ulong values)
    {
        if (cell == _ends.Count)
        {
            table.ForbidInPlace(places, values);
            return;
        }

        for (int block = _ends[cell - 1]; block < _ends[cell]; block++)
        {
            Clear(table, cell + 1, places | _blocks[block].Places, values | _blocks[block].Values);
        }
    }
}
