using Compiled.Basics;

namespace Compiled.Plans.Graphs.Search;

/// <summary>
/// The nodes of the components solved so far. A component's key is exact: its variables, and those of its clauses that
/// have lost a literal. The clauses that are whole follow from the variables.
/// </summary>
internal sealed class ComponentCache(long maxBytes)
{
    private readonly SequenceSet _keys = new();
    private readonly IntList _items = new();

    // How many entries were thrown away for lack of room, so that marks from before that stay comparable.
    private long _discarded;

    /// <summary>A point that <see cref="ForgetSince"/> can go back to.</summary>
    public long Mark => _discarded + _keys.Count;

    /// <summary>Writes a component's key at the end of a list.</summary>
    public static void WriteKey(int[] stack, Piece piece, IntList key)
    {
        // Each set is written as the 32-bit words of its bit set that are not empty, each after its place.
        int start = key.Count;
        key.Add(0);
        AddSet(stack, piece.Start, piece.Variables, 0, key);
        key[start] = key.Count - start;
        AddSet(stack, piece.ClauseStart, piece.Clauses, 1, key);
    }

    /// <summary>The item for the key that fills a list from <paramref name="start"/> on, or -1.</summary>
    public int Find(IntList key, int start) =>
        _keys.Find(key.Items, start, key.Count - start) is int number and >= 0 ? _items[number] : -1;

    /// <summary>Stores the item of a component whose solving began at <paramref name="mark"/>.</summary>
    public void Add(IntList key, int start, int item, long mark)
    {
        if (maxBytes == 0)
        {
            // #DPLL-Space: a component's entry takes the place of those of its pieces.
            ForgetSince(mark);
        }
        else if (_keys.Bytes > maxBytes)
        {
            _discarded += _keys.Count;
            ForgetSince(0);
        }

        int number = _keys.Add(key.Items, start, key.Count - start);
        _items.Resize(_keys.Count);
        _items[number] = item;
    }

    public void ForgetSince(long mark) => _keys.Truncate((int)Math.Max(0, mark - _discarded));

    // With a shift of one, only the odd entries count, without their lowest bit.
    private static void AddSet(int[] stack, int start, int count, int shift, IntList key)
    {
        int place = -1;
        for (int at = start; at < start + count; at++)
        {
            if ((stack[at] & shift) != shift)
            {
                continue;
            }

            int member = stack[at] >> shift;
            if (member >> 5 != place)
            {
                key.Add(place = member >> 5);
                key.Add(0);
            }

            key[key.Count - 1] |= 1 << member;
        }
    }
}
