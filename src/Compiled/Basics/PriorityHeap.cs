namespace Compiled.Basics;

/// <summary>
/// A binary heap of the numbers below a limit, by a key that may change. Least key first, then least number.
/// </summary>
internal sealed class PriorityHeap(int limit)
{
    private int[] _heap = new int[limit + 1];
    private int[] _slot = new int[limit];
    private double[] _keys = new double[limit];

    public int Count { get; private set; }

    public int Top => _heap[1];

    public void Resize(int newLimit)
    {
        Array.Resize(ref _heap, newLimit + 1);
        Array.Resize(ref _slot, newLimit);
        Array.Resize(ref _keys, newLimit);
    }

    public void CopyFrom(PriorityHeap other)
    {
        Arrays.Overwrite(_heap, other._heap);
        Arrays.Overwrite(_slot, other._slot);
        Arrays.Overwrite(_keys, other._keys);
        Count = other.Count;
    }

    public double KeyOf(int item) => _keys[item];

    public bool Contains(int item) => _slot[item] != 0;

    /// <summary>Changes an item's key, whether it is in the heap or not.</summary>
    public void SetKey(int item, double key)
    {
        bool isLess = key < _keys[item];
        _keys[item] = key;
        if (!Contains(item))
        {
            return;
        }

        if (isLess)
        {
            Rise(item, _slot[item]);
        }
        else
        {
            Sink(item, _slot[item]);
        }
    }

    public void Add(int item)
    {
        if (!Contains(item))
        {
            Rise(item, ++Count);
        }
    }

    public void Add(int item, double key)
    {
        SetKey(item, key);
        Add(item);
    }

    public int Pop()
    {
        int top = Top;
        int last = _heap[Count--];
        if (Count > 0)
        {
            Sink(last, 1);
        }

        _slot[top] = 0;
        return top;
    }

    private bool Precedes(int left, int right) =>
        _keys[left] < _keys[right] || (_keys[left] == _keys[right] && left < right);

    private void Rise(int item, int slot)
    {
        for (; slot > 1 && Precedes(item, _heap[slot >> 1]); slot >>= 1)
        {
            Put(_heap[slot >> 1], slot);
        }

        Put(item, slot);
    }

    private void Sink(int item, int slot)
    {
        for (int child = slot << 1; child <= Count; child = slot << 1)
        {
            if (child < Count && Precedes(_heap[child + 1], _heap[child]))
            {
                child++;
            }

            if (!Precedes(_heap[child], item))
            {
                break;
            }

            Put(_heap[child], slot);
            slot = child;
        }

        Put(item, slot);
    }

    private void Put(int item, int slot)
    {
        _heap[slot] = item;
        _slot[item] = slot;
    }
}
