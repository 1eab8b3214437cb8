using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Solving;

/// <summary>Rows that each need one of their literals, and columns that each allow at most one.</summary>
/// <param name="Rows">For each row, its literals.</param>
/// <param name="Columns">For each of those, the number of its column.</param>
internal sealed record Assignment(int[][] Rows, int[][] Columns)
{
    /// <summary>The literal under which it applies.</summary>
    public int Guard { get; init; } = Literal.True;

    public int ColumnCount => Columns.Max(columns => columns.Max()) + 1;
}

/// <summary>
/// Keeps each row of an assignment matched with a column. Where some rows have fewer columns left than they need
/// (Hall's condition), it says so in one clause; learning would take exponentially many.
/// </summary>
internal sealed class Matching(Assignment assignment, Trail trail) : ILateCheck
{
    // For each row the position of its literal, and for each column its row, both plus one.
    private readonly int[] _taken = new int[assignment.Rows.Length];
    private readonly int[] _holders = new int[assignment.ColumnCount];
    private readonly (int Row, int Position)[] _reachedBy = new (int, int)[assignment.ColumnCount];
    private readonly bool[] _isReached = new bool[assignment.ColumnCount];
    private readonly IntList _rows = new();

    public int[]? FindBroken()
    {
        if (trail.Values[assignment.Guard] <= 0)
        {
            return null;
        }
        for (int row = 0; row < _taken.Length; row++)
        {
            if (_taken[row] > 0 && trail.Values[assignment.Rows[row][_taken[row] - 1]] < 0)
            {
                (_holders[assignment.Columns[row][_taken[row] - 1]], _taken[row]) = (0, 0);
            }
        }

        for (int row = 0; row < _taken.Length; row++)
        {
            if (_taken[row] == 0 && !TryPlace(row))
            {
                return
                [
                    Literal.Not(assignment.Guard),
                    .. _rows
                        .ToArray()
                        .SelectMany(crowded =>
                            assignment.Rows[crowded].Where((_, at) => !_isReached[assignment.Columns[crowded][at]])
                        ),
                ];
            }
        }

        return null;
    }

    private bool TryPlace(int first)
    {
        Array.Clear(_isReached, 0, _isReached.Length);
        _rows.Clear();
        _rows.Add(first);
        for (int next = 0; next < _rows.Count; next++)
        {
            int row = _rows[next];
            for (int position = 0; position < assignment.Rows[row].Length; position++)
            {
                int column = assignment.Columns[row][position];
                if (_isReached[column] || trail.Values[assignment.Rows[row][position]] < 0)
                {
                    continue;
                }

                (_isReached[column], _reachedBy[column]) = (true, (row, position));
                if (_holders[column] == 0)
                {
                    Shift(column);
                    return true;
                }

                _rows.Add(_holders[column] - 1);
            }
        }

        return false;
    }

    // Each row on the way to a free column takes the next one, and frees its own.
    private void Shift(int column)
    {
        while (column >= 0)
        {
            (int row, int position) = _reachedBy[column];
            int freed = _taken[row] == 0 ? -1 : assignment.Columns[row][_taken[row] - 1];
            (_taken[row], _holders[column]) = (position + 1, row + 1);
            column = freed;
        }
    }
}
