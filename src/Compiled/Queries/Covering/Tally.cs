using Compiled.Basics;

namespace Compiled.Queries.Covering;

/// <summary>A combination that has been in no row at some time, with a weight that grows while it is in none.</summary>
internal sealed class Gap(int[] items)
{
    public int[] Items { get; } = items;

    public int Weight { get; set; } = 1;

    public bool IsListed { get; set; }
}

/// <summary>
/// Rows, with the combinations that none has and the weight of those that only one has. It keeps no table of
/// combinations: each item has the bit set of its rows, and a combination's rows are their intersection.
/// </summary>
internal sealed class Tally
{
    private const int None = -1;
    private const int Several = -2;
    private const int StepsOfRareCase = 80;

    private readonly Columns _columns;
    private readonly ulong[] _rowsOf;
    private readonly bool[][] _isMember;
    private readonly Dictionary<ulong, Gap> _known = [];

    // For the walk under way: the items that it picks from, the intersection at each depth, and the items picked.
    private readonly IntList _candidates = new();
    private readonly ulong[] _masks;
    private int[] _picked = [];
    private int _goal;
    private int _row;
    private int _sign;

    public Tally(Columns columns, int[][] rows)
    {
        (_columns, Rows, Words) = (columns, rows, (rows.Length + 63) >> 6);
        _rowsOf = new ulong[(long)columns.ColumnOf.Length * Words];
        _masks = new ulong[(columns.Goals[0].Strength + 1) * Words];
        _isMember = Array.ConvertAll(columns.Goals, _ => new bool[columns.Count]);
        Losses = Array.ConvertAll(rows, _ => new long[columns.Count]);
        for (int row = 0; row < rows.Length; row++)
        {
            foreach (int item in rows[row].Where(item => item >= 0))
            {
                Bits.Add(_rowsOf, BitOf(item, row));
            }
        }

        (_row, _sign) = (None, -1);
        for (_goal = 0; _goal < columns.Goals.Length; _goal++)
        {
            Goal goal = columns.Goals[_goal];
            Array.ForEach(goal.Members, column => _isMember[_goal][column] = true);
            _candidates.Clear();
            _picked = new int[goal.Strength];
            foreach (int item in goal.Members.SelectMany(columns.ItemsOf))
            {
                _candidates.Add(item);
            }

            for (int word = 0; word < Words; word++)
            {
                _masks[word] = ulong.MaxValue;
            }

            Walk(0, 0);
        }
    }

    public int[][] Rows { get; }

    /// <summary>For each row and column, the weight of the combinations with that item that no other row has.</summary>
    public long[][] Losses { get; }

    /// <summary>The combinations that no row has, after <see cref="DropClosed"/>.</summary>
    public List<Gap> Gaps { get; } = [];

    /// <summary>The length of a bit set of rows.</summary>
    public int Words { get; }

    /// <summary>A word of the bit set of the rows that have an item.</summary>
    public ulong RowsWith(int item, int word) => _rowsOf[(item * Words) + word];

    public void Clear(int row, int column)
    {
        if (Rows[row][column] is int item and >= 0)
        {
            Bits.Remove(_rowsOf, BitOf(item, row));
            Rows[row][column] = None;
            Count(row, item, sign: -1);
        }
    }

    /// <summary>Puts an item into a column that has been cleared.</summary>
    public void Put(int row, int item)
    {
        Count(row, item, sign: 1);
        Bits.Add(_rowsOf, BitOf(item, row));
        Rows[row][_columns.ColumnOf[item]] = item;
    }

    /// <summary>Drops the gaps that some row has by now, and makes the others weigh more.</summary>
    public void DropClosed()
    {
        _columns.Steps += Gaps.Count * (10L + (2 * Words));
        Gaps.RemoveAll(gap =>
        {
            ulong rows = 0;
            for (int word = 0; word < Words && rows == 0; word++)
            {
                rows = ulong.MaxValue;
                foreach (int item in gap.Items)
                {
                    rows &= RowsWith(item, word);
                }
            }

            gap.IsListed = rows == 0;
            gap.Weight += rows == 0 ? 1 : 0;
            return rows != 0;
        });
    }

    private long BitOf(int item, int row) => ((long)item * Words * 64) + row;

    // Goes through the combinations of an item with the rest of a row, whose own bit the item does not have just now.
    private void Count(int row, int item, int sign)
    {
        (_row, _sign) = (row, sign);
        int[] cells = Rows[row];
        for (_goal = 0; _goal < _isMember.Length; _goal++)
        {
            Goal goal = _columns.Goals[_goal];
            if (!_isMember[_goal][_columns.ColumnOf[item]])
            {
                continue;
            }

            _candidates.Clear();
            foreach (int column in goal.Members)
            {
                if (cells[column] >= 0)
                {
                    _candidates.Add(cells[column]);
                }
            }

            _columns.Steps += 20 + goal.Members.Length;
            _picked = _picked.Length == goal.Strength ? _picked : new int[goal.Strength];
            _picked[0] = item;
            if (goal.Strength == 1)
            {
                Array.Copy(_rowsOf, item * Words, _masks, 0, Words);
                Note(OnlyRow(0, item));
                continue;
            }

            Array.Copy(_rowsOf, item * Words, _masks, Words, Words);
            Walk(1, 0);
        }
    }

    private void Walk(int depth, int from)
    {
        if (depth == _picked.Length - 1)
        {
            WalkLast(depth, from);
            return;
        }

        _columns.Cancellation.ThrowIfCancellationRequested();
        for (int at = from; at < _candidates.Count; at++)
        {
            int item = _picked[depth] = _candidates[at];
            ulong any = 0;
            for (int word = 0; word < Words; word++)
            {
                any |= _masks[((depth + 1) * Words) + word] = _masks[(depth * Words) + word] & RowsWith(item, word);
            }

            if (any != 0 || _row != None)
            {
                Walk(depth + 1, at + 1);
            }
        }
    }

    // Nearly always the first word alone shows that several other rows have the combination.
    private void WalkLast(int depth, int from)
    {
        (int[] candidates, int count, ulong[] rowsOf, int words) = (
            _candidates.Items,
            _candidates.Count,
            _rowsOf,
            Words
        );
        ulong first = _masks[depth * words];
        _columns.Steps += 8 + count - from;
        for (int at = from; at < count; at++)
        {
            ulong rows = first & rowsOf[candidates[at] * words];
            if ((rows & (rows - 1)) == 0)
            {
                _picked[depth] = candidates[at];
                Note(OnlyRow(depth * words, candidates[at]));
            }
        }
    }

    private int OnlyRow(int mask, int item)
    {
        int only = None;
        for (int word = 0; word < Words; word++)
        {
            _columns.Steps += 4;
            ulong rows = _masks[mask + word] & RowsWith(item, word);
            if (rows != 0 && (only != None || (rows & (rows - 1)) != 0))
            {
                return Several;
            }

            only = rows == 0 ? only : (word << 6) + Bits.Lowest(rows);
        }

        return only;
    }

    // The row gains or loses the picked combination, which one other row has, or none.
    private void Note(int other)
    {
        if (
            other == Several
            || (other == None && _row == None)
            || _columns.Goals[_goal].Filter?.Invoke(_picked) == false
        )
        {
            return;
        }

        _columns.Steps += StepsOfRareCase;
        ulong key = (ulong)_goal;
        foreach (int item in _picked)
        {
            key += SplitMix.Mix((ulong)item + 1);
        }

        _known.TryGetValue(key, out Gap? gap);
        long[] losses = Losses[other == None ? _row : other];
        int change = (other == None ? _sign : -_sign) * (gap?.Weight ?? 1);
        foreach (int item in _picked)
        {
            losses[_columns.ColumnOf[item]] += change;
        }

        if (other == None && _sign < 0 && gap?.IsListed != true)
        {
            Gaps.Add(_known[key] = gap ??= new Gap([.. _picked]));
            gap.IsListed = true;
        }
    }
}
