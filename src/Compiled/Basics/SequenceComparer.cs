namespace Compiled.Basics;

/// <summary>Compares integer arrays by content.</summary>
internal sealed class SequenceComparer : IEqualityComparer<int[]>
{
    public static readonly SequenceComparer Instance = new();

    public static int Hash(int[] items, int start, int length)
    {
        ulong hash = (ulong)length;
        for (int i = start; i < start + length; i++)
        {
            hash = (hash + (uint)items[i]) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 29;
        }

        return (int)(hash >> 32);
    }

    public static bool Same(int[] left, int leftStart, int[] right, int rightStart, int length)
    {
        for (int i = 0; i < length; i++)
        {
            if (left[leftStart + i] != right[rightStart + i])
            {
                return false;
            }
        }

        return true;
    }

    public bool Equals(int[]? x, int[]? y) => x!.Length == y!.Length && Same(x, 0, y, 0, x.Length);

    public int GetHashCode(int[] obj) => Hash(obj, 0, obj.Length);
}
