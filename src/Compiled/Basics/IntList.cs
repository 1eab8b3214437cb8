using System.Runtime.CompilerServices;

namespace Compiled.Basics;

/// <summary>A growing list of integers whose array hot loops may read directly.</summary>
internal sealed class IntList(int capacity = 4)
{
    public int[] Items = new int[capacity];
    public int Count;

    public ref int this[int index] => ref Items[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int item)
    {
        if (Count == Items.Length)
        {
            Grow(Count + 1);
        }

        Items[Count++] = item;
    }

    public void AddRange(int[] items, int start, int length)
    {
        if (Count + length > Items.Length)
        {
            Grow(Count + length);
        }

        Array.Copy(items, start, Items, Count, length);
        Count += length;
    }

    /// <summary>Sets the count, leaving any new items for the caller to fill.</summary>
    public void Resize(int count)
    {
        if (count > Items.Length)
        {
            Grow(count);
        }

        Count = count;
    }

    public void CopyFrom(IntList other)
    {
        Resize(other.Count);
        Array.Copy(other.Items, Items, Count);
    }

    public int Pop() => Items[--Count];

    public void Clear() => Count = 0;

    public int[] ToArray()
    {
        int[] copy = new int[Count];
        Array.Copy(Items, copy, Count);
        return copy;
    }

    private void Grow(int needed) =>
        Array.Resize(ref Items, Math.Max(needed, (int)Math.Min(2L * Items.Length, 0x7FFFFFC7)));
}
