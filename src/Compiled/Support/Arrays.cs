namespace Compiled.Support;

/// <summary>Changed copies of arrays that are shared, and so never changed themselves.</summary>
internal static class Arrays
{
    public static T[] Append<T>(T[] items, T item)
    {
        var longer = new T[items.Length + 1];
        Array.Copy(items, longer, items.Length);
        longer[items.Length] = item;
        return longer;
    }

    public static T[] RemoveAt<T>(T[] items, int index)
    {
        var shorter = new T[items.Length - 1];
        Array.Copy(items, shorter, index);
        Array.Copy(items, index + 1, shorter, index, shorter.Length - index);
        return shorter;
    }
}
