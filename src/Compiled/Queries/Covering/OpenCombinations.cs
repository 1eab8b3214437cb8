using Compiled.Basics;

namespace Compiled.Queries.Covering;

/// <summary>
/// The t-way combinations of items that are still to be covered. Each set of t - 1 items, a <i>stem</i>, has the bit
/// set of the items that complete it to an open combination, so each combination is held t times.
/// </summary>
internal sealed class OpenCombinations
{
    private const long MostWords = 1L << 28;

    private readonly int _items;
    private readonly int _words;
    private readonly long[][] _binomials;
    private readonly ulong[] _open;
    private readonly int[] _openByStem;

    public OpenCombinations(int items, int strength, long mostBytes)
    {
        _items = items;
        _words = (items + 63) >> 6;
        StemSize = strength - 1;
        _binomials = new long[strength][];
        for (int size = 0; size < strength; size++)
        {
            long[] row = _binomials[size] = new long[items + 1];
            for (int n = 0; n <= items; n++)
            {
                row[n] =
                    size == 0 ? 1
                    : n == 0 ? 0
                    : Math.Min(MostWords + 1, row[n - 1] + _binomials[size - 1][n - 1]);
            }
        }

        long stems = _binomials[StemSize][items];
        if (stems * _words > Math.Min(MostWords, mostBytes / 8))
        {
            throw new InvalidOperationException(
                $"The {strength}-way combinations of {items} "
                    + $"values need more than {Wording.Size(Math.Min(8 * MostWords, mostBytes))}. "
                    + "Lower the strength, or pass fewer variables."
            );
        }

        _open = new ulong[stems * _words];
        _openByStem = new int[stems];
        OpenByItem = new long[items];
    }

    public int StemSize { get; }

    public int Stems => _openByStem.Length;

    /// <summary>For each item, how many open combinations have it.</summary>
    public long[] OpenByItem { get; }

    /// <summary>The number of a stem whose items ascend.</summary>
    public int StemOf(int[] items)
    {
        long stem = 0;
        for (int i = 0; i < StemSize; i++)
        {
            stem += _binomials[i + 1][items[i]];
        }

        return (int)stem;
    }

    public int[] ItemsOf(int stem)
    {
        int[] items = new int[StemSize];
        for (int size = StemSize, item = _items; size > 0; size--)
        {
            while (_binomials[size][item] > stem)
            {
                item--;
            }

            items[size - 1] = item;
            stem -= (int)_binomials[size][item];
        }

        return items;
    }

    public int OpenAt(int stem) => _openByStem[stem];

    public void Open(int stem, int item)
    {
        Bits.Add(_open, ((long)stem * _words * 64) + item);
        _openByStem[stem]++;
        OpenByItem[item]++;
    }

    /// <summary>Adds one to the gain of each candidate that completes a stem to an open combination.</summary>
    public void AddGains(int stem, ulong[] candidates, int[] gains)
    {
        for (int word = 0; word < _words && _openByStem[stem] > 0; word++)
        {
            for (ulong rest = _open[(stem * _words) + word] & candidates[word]; rest != 0; rest &= rest - 1)
            {
                gains[(word << 6) + Bits.Lowest(rest)]++;
            }
        }
    }

    /// <summary>Marks all the combinations in a row as covered.</summary>
    public void Close(IntList row)
    {
        ulong[] members = Bits.NewSet(_items);
        for (int i = 0; i < row.Count; i++)
        {
            Bits.Add(members, row[i]);
        }

        ForEachStem(row, -1, stem =>
        {
            for (int word = 0; word < _words; word++)
            {
                ulong closed = _open[(stem * _words) + word] & members[word];
                _open[(stem * _words) + word] ^= closed;
                _openByStem[stem] -= Bits.Count(closed);
                for (; closed != 0; closed &= closed - 1)
                {
                    OpenByItem[(word << 6) + Bits.Lowest(closed)]--;
                }
            }
        });
    }

    /// <summary>Visits the stems made of a row's items, or, given an extra item, of that one and the row's.</summary>
    public void ForEachStem(IntList row, int extra, Action<int> visit)
    {
        int[] picked = new int[StemSize];
        int[] sorted = new int[StemSize];
        if (extra < 0)
        {
            Pick(0, 0);
        }
        else if (StemSize > 0)
        {
            picked[0] = extra;
            Pick(1, 0);
        }

        void Pick(int count, int from)
        {
            if (count == StemSize)
            {
                picked.CopyTo(sorted, 0);
                Array.Sort(sorted);
                visit(StemOf(sorted));
                return;
            }

            for (int i = from; i < row.Count; i++)
            {
                picked[count] = row[i];
                Pick(count + 1, i + 1);
            }
        }
    }
}
