namespace Compiled.Basics;

/// <summary>
/// Numbers distinct integer sequences in order of arrival, keeping them all in one array. The newest can be taken
/// out again.
/// </summary>
internal sealed class SequenceSet
{
    private readonly IntList _hashes = new();
    private readonly IntList _next = new();
    private int[] _heads = new int[64];

    public SequenceSet() => Start.Add(0);

    /// <summary>Sequence n is Content[Start[n]] up to Content[Start[n + 1]].</summary>
    public readonly IntList Content = new(64);

    public readonly IntList Start = new();

    public int Count => _hashes.Count;

    public long Bytes => 4L * (Content.Count + (4L * Count));

    /// <summary>The sequence's number, or -1.</summary>
    public int Find(int[] items, int start, int length) =>
        Find(items, start, length, SequenceComparer.Hash(items, start, length));

    /// <summary>The sequence's number, which is <see cref="Count"/> less one if it is new.</summary>
    public int Add(int[] items, int start, int length)
    {
        int hash = SequenceComparer.Hash(items, start, length);
        int found = Find(items, start, length, hash);
        if (found >= 0)
        {
            return found;
        }

        Content.AddRange(items, start, length);
        Start.Add(Content.Count);
        _hashes.Add(hash);
        _next.Add(0);
        if (Count <= _heads.Length)
        {
            Link(Count - 1);
        }
        else
        {
            _heads = new int[_heads.Length * 4];
            for (int number = 0; number < Count; number++)
            {
                Link(number);
            }
        }

        return Count - 1;
    }

    /// <summary>Forgets all but the oldest <paramref name="count"/> sequences.</summary>
    public void Truncate(int count)
    {
        while (Count > count)
        {
            _heads[_hashes.Pop() & (_heads.Length - 1)] = _next.Pop();
            Start.Count--;
        }

        Content.Count = Start[Count];
    }

    private int Find(int[] items, int start, int length, int hash)
    {
        for (int number = _heads[hash & (_heads.Length - 1)] - 1; number >= 0; number = _next[number] - 1)
        {
            if (
                _hashes[number] == hash
                && Start[number + 1] - Start[number] == length
                && SequenceComparer.Same(items, start, Content.Items, Start[number], length)
            )
            {
                return number;
            }
        }

        return -1;
    }

    private void Link(int number)
    {
        ref int head = ref _heads[_hashes[number] & (_heads.Length - 1)];
        _next[number] = head;
        head = number + 1;
    }
}
