namespace Compiled.Basics;

/// <summary>
/// Lists of integers by key, in two flat arrays: key k has Items[Start[k]] up to Items[Start[k + 1]].
/// </summary>
internal sealed class Groups
{
    /// <summary>Collects the (key, item) pairs that <paramref name="pairs"/> reports. It is called twice.</summary>
    public Groups(int keys, Action<Action<int, int>> pairs)
    {
        int[] start = new int[keys + 2];
        pairs((key, _) => start[key + 2]++);
        for (int key = 0; key < keys; key++)
        {
            start[key + 2] += start[key + 1];
        }

        int[] items = new int[start[keys + 1]];
        pairs((key, item) => items[start[key + 1]++] = item);
        Start = start;
        Items = items;
    }

    public readonly int[] Start;

    public readonly int[] Items;

    /// <summary>
    /// Groups the positions of <paramref name="keyOf"/> by their entry, leaving out negative entries.
    /// </summary>
    public static Groups Invert(int keys, int[] keyOf) => new(keys, add =>
        {
            for (int item = 0; item < keyOf.Length; item++)
            {
                if (keyOf[item] >= 0)
                {
                    add(keyOf[item], item);
                }
            }
        });

    public int Count(int key) => Start[key + 1] - Start[key];

    public Cursor this[int key] => new(Items, Start[key], Start[key + 1]);

    /// <summary>Walks one key's items in a foreach, without allocating.</summary>
    public struct Cursor(int[] items, int start, int end)
    {
        private int _at = start - 1;

        public readonly int Current => items[_at];

        public bool MoveNext() => ++_at < end;

        public readonly Cursor GetEnumerator() => this;
    }
}
