namespace Compiled.Basics;

/// <summary>Copies of arrays.</summary>
internal static class Arrays
{
    public static T[] Append<T>(T[] items, T item)
    {
        var longer = new T[items.Length + 1];
        Array.Copy(items, longer, items.Length);
        longer[items.Length] = item;
        return longer;
    }

    /// <summary>Copies as much of an array as fits into another, and clears the rest of that.</summary>
    public static void Overwrite<T>(T[] target, T[] source)
    {
        int length = Math.Min(target.Length, source.Length);
        Array.Copy(source, target, length);
        Array.Clear(target, length, target.Length - length);
    }

    public static T[] RemoveAt<T>(T[] items, int index)
    {
        var shorter = new T[items.Length - 1];
        Array.Copy(items, shorter, index);
        Array.Copy(items, index + 1, shorter, index, shorter.Length - index);
        return shorter;
    }
}
