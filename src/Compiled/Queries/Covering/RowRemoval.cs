using Compiled.Basics;

namespace Compiled.Queries.Covering;

/// <summary>
/// Makes a cover smaller, after TCA and FastCA (Lin, Luo, Cai and others). It removes the row that is needed least, and
/// then moves each combination that has gone missing into the row that loses least by it, until none is missing. A
/// combination weighs more the longer it is missing, which keeps the search from going round in circles.
/// </summary>
internal sealed class RowRemoval
{
    // A step takes about a nanosecond. Pairs get the first, and more in a large model; higher strengths the last.
    private const double StepsForPairs = 8e8;
    private const double StepsForEachPair = 1500;
    private const double MostStepsForPairs = 2e9;
    private const double StepsForMore = 5e9;

    // The search ends once a row has taken this many moves for each combination there is, or the most.
    private const double MovesForCombination = 8;
    private const double MostMovesForRow = 300_000;
    private const int MostMends = 32;

    private readonly Columns _columns;
    private readonly Tally _tally;
    private readonly RowMender _mender;
    private readonly SplitMix _random = new(2);
    private readonly List<int> _live;
    private readonly long[][] _changedAt;
    private readonly long[] _gains;
    private readonly long[] _scores;
    private readonly long[] _itemsSeen;
    private readonly int[] _wantedIn;
    private readonly IntList[] _changes = [.. Enumerable.Range(0, MostMends).Select(_ => new IntList())];
    private long _moves;

    private RowRemoval(Columns columns, int[][] rows, int given)
    {
        _columns = columns;
        _tally = new Tally(columns, Array.ConvertAll(rows, row => (int[])row.Clone()));
        _mender = new RowMender(columns, _random);
        _live = [.. Enumerable.Range(given, rows.Length - given)];
        _changedAt = Array.ConvertAll(rows, _ => new long[columns.Count]);
        (_gains, _scores) = (new long[64 * _tally.Words], new long[64 * _tally.Words]);
        _itemsSeen = new long[columns.ColumnOf.Length];
        _wantedIn = [.. Enumerable.Repeat(-1, columns.Count)];
    }

    /// <summary>The codes of as few rows as it finds that complete the given ones as some others do.</summary>
    public static List<int[]> Run(Columns columns, int[][] given, List<int[]> found, double effort)
    {
        if (columns.Goals.Length == 0 || found.Count <= 1)
        {
            return found;
        }

        double combinations = columns.Goals.Sum(goal => CombinationsOf(columns, goal));
        double steps =
            effort
            * (
                columns.Goals[0].Strength <= 2
                    ? Math.Min(MostStepsForPairs, StepsForPairs + (StepsForEachPair * combinations))
                    : StepsForMore
            );
        if (combinations > steps / 8 || (long)(given.Length + found.Count) * columns.ColumnOf.Length > 1L << 30)
        {
            return found;
        }

        int[][] rows = [.. given.Concat(found).Select(columns.RowOf)];
        int least = Math.Max(1, columns.Goals.Max(goal => LeastRowsFor(columns, goal, rows)) - given.Length);
        if (found.Count <= least)
        {
            return found;
        }

        columns.Steps = 0;
        (int Row, int[] Items)[] best = new RowRemoval(columns, rows, given.Length).Search(
            least,
            steps,
            effort * Math.Min(MostMovesForRow, MovesForCombination * combinations)
        );
        return
        [
            .. best.Select(row =>
                row.Items.SequenceEqual(rows[row.Row]) ? found[row.Row - given.Length] : Solve(columns, row.Items)
            ),
        ];
    }

    private static double CombinationsOf(Columns columns, Goal goal)
    {
        double[] bySize = [1, .. new double[goal.Strength]];
        foreach (int column in goal.Members)
        {
            for (int size = goal.Strength; size > 0; size--)
            {
                bySize[size] += bySize[size - 1] * columns.SizeOf(column);
            }
        }

        return bySize[^1];
    }

    // The combinations of any one set of columns each need a row of their own.
    private static int LeastRowsFor(Columns columns, Goal goal, int[][] rows)
    {
        int[] largest = [.. goal.Members.OrderByDescending(columns.SizeOf).Take(goal.Strength)];
        return rows.Select(row => Array.ConvertAll(largest, column => row[column]))
            .Where(items => items.Min() >= 0 && goal.Filter?.Invoke(items) != false)
            .Distinct(SequenceComparer.Instance)
            .Count();
    }

    private static int[] Solve(Columns columns, int[] row)
    {
        columns.PopTo(0);
        return Array.TrueForAll(row, item => item < 0 || columns.IsCertain(item) || columns.TryPush(item))
            ? columns.Solve()
            : throw new InvalidOperationException("A row of the cover is no solution. This is a fault in Compiled.");
    }

    private (int Row, int[] Items)[] Search(int least, double mostSteps, double mostMoves)
    {
        while (true)
        {
            (int, int[])[] best = [.. _live.Select(row => (row, (int[])_tally.Rows[row].Clone()))];
            if (_live.Count <= least || _columns.Steps > mostSteps)
            {
                return best;
            }

            RemoveRow();
            for (long start = _moves; _tally.Gaps.Count > 0; Move(_tally.Gaps[_random.Next(_tally.Gaps.Count)].Items))
            {
                _columns.Cancellation.ThrowIfCancellationRequested();
                if (_columns.Steps > mostSteps || _moves - start > mostMoves)
                {
                    return best;
                }
            }
        }
    }

    private void RemoveRow()
    {
        _columns.Steps += 2L * _live.Count * _columns.Count;
        int row = _live.OrderBy(row => _tally.Losses[row].Sum()).First();
        _live.Remove(row);
        for (int column = 0; column < _columns.Count; column++)
        {
            _tally.Clear(row, column);
        }

        _tally.DropClosed();
    }

    private void Move(int[] wanted)
    {
        _moves++;
        Array.ForEach(wanted, item => _wantedIn[_columns.ColumnOf[item]] = item);
        FindGains();
        Estimate(wanted);
        Array.ForEach(wanted, item => _wantedIn[_columns.ColumnOf[item]] = -1);
        (int row, IntList changes) = Choose(wanted);
        for (int at = 0; at < changes.Count; at += 2)
        {
            _tally.Clear(row, changes[at]);
            _changedAt[row][changes[at]] = _moves;
        }

        for (int at = 1; at < changes.Count; at += 2)
        {
            if (changes[at] >= 0)
            {
                _tally.Put(row, changes[at]);
            }
        }

        _tally.DropClosed();
    }

    // For each row, the weight of the gaps that it would have with the wanted items.
    private void FindGains()
    {
        Array.Clear(_gains, 0, _gains.Length);
        _columns.Steps += 6L * _tally.Gaps.Count;
        foreach (Gap gap in _tally.Gaps)
        {
            (bool isTouched, bool isBarred) = (false, false);
            foreach (int item in gap.Items)
            {
                int wanted = _wantedIn[_columns.ColumnOf[item]];
                isTouched |= wanted == item;
                isBarred |= wanted >= 0 && wanted != item;
            }

            for (int word = 0; word < _tally.Words && isTouched && !isBarred; word++)
            {
                ulong rows = ulong.MaxValue;
                foreach (int item in gap.Items)
                {
                    rows &= _wantedIn[_columns.ColumnOf[item]] == item ? ulong.MaxValue : _tally.RowsWith(item, word);
                }

                _columns.Steps += 8 + Bits.Count(rows);
                for (; rows != 0; rows &= rows - 1)
                {
                    _gains[(word << 6) + Bits.Lowest(rows)] += gap.Weight;
                }
            }
        }
    }

    // At best a row loses only the items that a wanted one rules out. One that has just changed there comes last.
    private void Estimate(int[] wanted)
    {
        long recent = _moves - 2 - _random.Next(3);
        _columns.Steps += 100 + (5L * _live.Count * wanted.Length);
        foreach (int row in _live)
        {
            foreach (int item in wanted)
            {
                int column = _columns.ColumnOf[item];
                _gains[row] -=
                    _tally.Rows[row][column] != item && _changedAt[row][column] > Math.Max(0, recent) ? 1L << 48 : 0;
            }

            _scores[row] = _gains[row];
            foreach (int item in wanted)
            {
                _scores[row] -=
                    _tally.Rows[row][_columns.ColumnOf[item]] == item ? 0 : _tally.Losses[row][_columns.ColumnOf[item]];
            }
        }

        foreach (int item in wanted)
        {
            foreach (int other in _mender.ConflictsOf(item))
            {
                Charge(other);
            }
        }
    }

    private void Charge(int item)
    {
        int column = _columns.ColumnOf[item];
        for (int word = 0; word < _tally.Words && _itemsSeen[item] != _moves && _wantedIn[column] < 0; word++)
        {
            _columns.Steps += 3 + (2 * Bits.Count(_tally.RowsWith(item, word)));
            for (ulong rows = _tally.RowsWith(item, word); rows != 0; rows &= rows - 1)
            {
                int row = (word << 6) + Bits.Lowest(rows);
                _scores[row] -= _tally.Losses[row][column];
            }
        }

        _itemsSeen[item] = _moves;
    }

    // Mends the most promising rows in turn, until one does as well as any other could.
    private (int Row, IntList Changes) Choose(int[] wanted)
    {
        (int Row, IntList Changes, long Score) best = (-1, _changes[0], long.MinValue);
        foreach (IntList changes in _changes)
        {
            int row = MostPromising();
            if (_scores[row] <= best.Score)
            {
                break;
            }

            _mender.Mend(_tally.Rows[row], wanted, _tally.Losses[row], changes);
            long score = _gains[row];
            for (int at = 0; at < changes.Count; at += 2)
            {
                score -= _tally.Losses[row][changes[at]];
            }

            best = score > best.Score ? (row, changes, score) : best;
            _scores[row] = long.MinValue;
        }

        return (best.Row, best.Changes);
    }

    private int MostPromising()
    {
        _columns.Steps += 2 * _live.Count;
        int start = _random.Next(_live.Count);
        int best = _live[start];
        for (int at = 1; at < _live.Count; at++)
        {
            int row = _live[start + at < _live.Count ? start + at : start + at - _live.Count];
            best = _scores[row] > _scores[best] ? row : best;
        }

        return best;
    }
}
