using Compiled.Basics;

namespace Compiled.Queries.Covering;

/// <summary>
/// Builds a covering array a row at a time, after AETG (Cohen et al.). A row starts from the stem with the most open
/// combinations, and grows by the still possible value that closes the most. Exact propagation keeps every partial row
/// extendable. Small models get several tries at each row.
/// </summary>
internal sealed class GreedyRows
{
    private const long EffortPerRow = 2_000_000;
    private const int MostTries = 60;

    private readonly Columns _columns;
    private readonly Goal _goal;

    // The items of the goal's columns. Here an item goes by its position among them.
    private readonly int[] _items;
    private readonly OpenCombinations _open;
    private readonly SplitMix _random = new(1);

    public GreedyRows(Columns columns, Goal goal, long mostBytes)
    {
        (_columns, _goal) = (columns, goal);
        _items = [.. goal.Members.SelectMany(columns.ItemsOf)];
        _open = new OpenCombinations(_items.Length, goal.Strength, mostBytes);
        OpenAll(new int[_open.StemSize], 0, 0);
    }

    /// <summary>The codes of the rows that, after some others, meet the goal.</summary>
    public List<int[]> Complete(int[][] given)
    {
        List<int[]> rows = [];
        Array.ForEach(given, Accept);
        while (NextRow() is { } row)
        {
            Accept(row);
            rows.Add(row);
        }

        return rows;
    }

    private void Accept(int[] codes)
    {
        int[] cells = _columns.RowOf(codes);
        var row = new IntList();
        foreach (int column in _goal.Members.Where(column => cells[column] >= 0))
        {
            row.Add(Array.BinarySearch(_items, cells[column]));
        }

        _open.Close(row);
    }

    // Null when all is covered.
    private int[]? NextRow()
    {
        List<int> stems = FindFullestStems();
        long tries = Math.Max(
            1,
            Math.Min(MostTries, EffortPerRow / (1 + ((long)_items.Length * Math.Max(_items.Length, _open.Stems))))
        );
        int[]? best = null;
        for (long bestGain = 0; tries > 0 && stems.Count > 0; tries--)
        {
            _columns.Cancellation.ThrowIfCancellationRequested();
            long gain = Grow(stems[_random.Next(stems.Count)]);
            if (gain > bestGain)
            {
                (best, bestGain) = (SolveRest(), gain);
            }
        }

        _columns.PopTo(0);
        return best;
    }

    // The other columns get random values, so that later goals have much of what they need already.
    private int[] SolveRest()
    {
        foreach (int column in Enumerable.Range(0, _columns.Count).Except(_goal.Members))
        {
            _columns.TryPush(_columns.First[column] + _random.Next(_columns.SizeOf(column)));
        }

        return _columns.Solve();
    }

    private bool TryPush(int item) => _columns.TryPush(_items[item]);

    private void OpenAll(int[] stem, int count, int from)
    {
        _columns.Cancellation.ThrowIfCancellationRequested();
        int number = count == stem.Length ? _open.StemOf(stem) : -1;
        for (int item = number < 0 ? from : 0; item < _items.Length; item++)
        {
            if (!_columns.IsPossible(_items[item]) || Array.IndexOf(stem, item, 0, count) >= 0)
            {
                continue;
            }

            if (number >= 0)
            {
                if (_goal.Filter?.Invoke([.. stem.Append(item).Select(at => _items[at])]) != false)
                {
                    _open.Open(number, item);
                }

                continue;
            }

            stem[count] = item;
            TryPush(item);
            OpenAll(stem, count + 1, item + 1);
            _columns.PopTo(count);
        }
    }

    private List<int> FindFullestStems()
    {
        List<int> stems = [];
        for (int stem = 0, most = 1; stem < _open.Stems; stem++)
        {
            if (_open.OpenAt(stem) > most)
            {
                most = _open.OpenAt(stem);
                stems.Clear();
            }

            if (_open.OpenAt(stem) == most)
            {
                stems.Add(stem);
            }
        }

        return stems;
    }

    // Leaves a full row in the propagator, and returns how many open combinations it has.
    private long Grow(int stem)
    {
        _columns.PopTo(0);
        Array.ForEach(_open.ItemsOf(stem), item => TryPush(item));
        var row = new IntList();
        int[] gains = new int[_items.Length];
        ulong[] candidates = Bits.NewSet(_items.Length);
        for (int item = 0; item < _items.Length; item++)
        {
            Bits.Add(candidates, item);
        }

        Action<int> addGains = next => _open.AddGains(next, candidates, gains);
        _open.ForEachStem(row, -1, addGains);
        long total = 0;
        int pick = 0;
        while (pick >= 0)
        {
            foreach (int item in TakeSettled(candidates))
            {
                total += gains[item];
                _open.ForEachStem(row, item, addGains);
                row.Add(item);
                Bits.Remove(candidates, item);
            }

            if ((pick = PickBest(candidates, gains)) >= 0 && !TryPush(pick))
            {
                Bits.Remove(candidates, pick);
            }
        }

        return total;
    }

    // Drops the candidates that have become impossible, and lists those that have become certain.
    private IEnumerable<int> TakeSettled(ulong[] candidates)
    {
        for (int item = 0; (item = (int)Bits.Next(candidates, item, _items.Length)) < _items.Length; item++)
        {
            if (!_columns.SeemsPossible(_items[item]))
            {
                Bits.Remove(candidates, item);
            }
            else if (_columns.IsCertain(_items[item]))
            {
                yield return item;
            }
        }
    }

    private int PickBest(ulong[] candidates, int[] gains)
    {
        int best = -1;
        for (int item = 0, ties = 0; (item = (int)Bits.Next(candidates, item, _items.Length)) < _items.Length; item++)
        {
            long lead =
                best < 0 ? 1
                : gains[item] != gains[best] ? gains[item] - gains[best]
                : _open.OpenByItem[item] - _open.OpenByItem[best];
            ties =
                lead > 0 ? 1
                : lead == 0 ? ties + 1
                : ties;
            if (lead > 0 || (lead == 0 && _random.Next(ties) == 0))
            {
                best = item;
            }
        }

        return best;
    }
}
