namespace Compiled.Basics;

/// <summary>The last few results of some work, by a text that says all that they depend on.</summary>
internal sealed class Recent<T>(int most)
{
    // The result for a longer text is likely to be large, and unlikely to be asked for again.
    private const int LongestKey = 1 << 16;

    private readonly List<(string Key, T Value)> _entries = [];

    /// <summary>Racing threads may each do the work.</summary>
    public T GetOrAdd(string key, Func<T> work)
    {
        lock (_entries)
        {
            if (_entries.FindLastIndex(entry => entry.Key == key) is int found and >= 0)
            {
                _entries.Add(_entries[found]);
                _entries.RemoveAt(found);
                return _entries[^1].Value;
            }
        }

        T value = work();
        if (key.Length > LongestKey)
        {
            return value;
        }

        lock (_entries)
        {
            _entries.Add((key, value));
            _entries.RemoveRange(0, Math.Max(0, _entries.Count - most));
        }

        return value;
    }
}
