using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Queries.Covering;

/// <summary>
/// Puts some items into a row, and changes as little else as the rules need. The propagator is asked only about the
/// columns of a clause that has come to be broken, or of a knot that has changed.
/// </summary>
internal sealed class RowMender(Columns columns, SplitMix random)
{
    private readonly Ties _ties = new(columns);
    private readonly int[]?[] _conflicts = new int[]?[columns.ColumnOf.Length];
    private readonly int[] _columnsSeen = new int[columns.Count];
    private readonly IntList _pending = new();
    private readonly IntList _changed = new();
    private readonly int[] _row = new int[columns.Count];
    private int[]? _knotsSeen;
    private int[]? _pushed;
    private int _round;

    /// <summary>The items of other columns that no solution has together with one.</summary>
    public int[] ConflictsOf(int item)
    {
        if (_conflicts[item] is null && _ties.IsTied(columns.ColumnOf[item]))
        {
            Push([item]);
            columns.Steps += 4L * _conflicts.Length;
            _conflicts[item] =
            [
                .. Enumerable
                    .Range(0, _conflicts.Length)
                    .Where(other => columns.ColumnOf[other] != columns.ColumnOf[item] && !columns.SeemsPossible(other)),
            ];
        }

        return _conflicts[item] ?? [];
    }

    /// <summary>Lists the changes, each as a column and then its new item.</summary>
    /// <param name="row">The row, which stays as it is.</param>
    /// <param name="wanted">Items that have a solution together.</param>
    /// <param name="worth">For each column, how much its item is worth keeping.</param>
    /// <param name="changes">Where the changes go.</param>
    public void Mend(int[] row, int[] wanted, long[] worth, IntList changes)
    {
        _round++;
        changes.Clear();
        _pending.Clear();
        row.CopyTo(_row, 0);
        columns.Steps += 20 + (row.Length / 8);
        foreach (int item in wanted)
        {
            _columnsSeen[columns.ColumnOf[item]] = _round;
            Change(columns.ColumnOf[item], item, changes);
        }

        bool isPushed = false;
        while (_changed.Count > 0)
        {
            Examine(_changed.Pop());
            while (_pending.Count > 0)
            {
                if (!isPushed)
                {
                    Push(wanted);
                    isPushed = true;
                }

                int column = TakeWorthiest(worth);
                if (row[column] >= 0 && !columns.IsCertain(row[column]) && !columns.TryPush(row[column]))
                {
                    Change(column, PushAny(column), changes);
                }
            }
        }
    }

    private void Push(int[] items)
    {
        columns.PopTo(_pushed == items ? items.Length : 0);
        for (int at = columns.Depth; at < items.Length; at++)
        {
            columns.TryPush(items[at]);
        }

        _pushed = items;
    }

    private int TakeWorthiest(long[] worth)
    {
        int best = _pending.Count - 1;
        for (int at = Math.Max(0, best - 32); at < _pending.Count; at++)
        {
            best = worth[_pending[at]] > worth[_pending[best]] ? at : best;
        }

        columns.Steps += 10 + Math.Min(32, _pending.Count);
        int column = _pending[best];
        _pending[best] = _pending[_pending.Count - 1];
        _pending.Pop();
        return column;
    }

    private int PushAny(int column)
    {
        int size = columns.SizeOf(column);
        for (int tried = 0, start = random.Next(size); tried < size; tried++)
        {
            int item = columns.First[column] + ((start + tried) % size);
            if (columns.SeemsPossible(item) && columns.TryPush(item))
            {
                return item;
            }
        }

        return -1;
    }

    private void Change(int column, int item, IntList changes)
    {
        if (_row[column] != item)
        {
            _row[column] = item;
            changes.Add(column);
            changes.Add(item);
            _changed.Add(column);
        }
    }

    private void Examine(int column)
    {
        _knotsSeen ??= new int[_ties.Knots.Length];
        foreach (int knot in _ties.KnotsOf[column])
        {
            Array.ForEach(_knotsSeen[knot] == _round ? [] : _ties.Knots[knot], Ask);
            _knotsSeen[knot] = _round;
        }

        columns.Steps += 6 * _ties.ClausesOf.Count(column);
        foreach (int clause in _ties.ClausesOf[column])
        {
            foreach (int literal in Holds(_ties.Clauses[clause]) ? [] : _ties.Clauses[clause])
            {
                Ask(columns.ColumnOf[Literal.Variable(literal)]);
            }
        }
    }

    private bool Holds(int[] clause)
    {
        foreach (int literal in clause)
        {
            int item = Literal.Variable(literal);
            if (_row[columns.ColumnOf[item]] == item == Literal.IsPositive(literal))
            {
                return true;
            }
        }

        return false;
    }

    private void Ask(int column)
    {
        columns.Steps += 2;
        if (_columnsSeen[column] != _round)
        {
            _columnsSeen[column] = _round;
            _pending.Add(column);
        }
    }
}
