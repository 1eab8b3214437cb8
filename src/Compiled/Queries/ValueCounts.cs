using System.Collections;
using System.Numerics;

namespace Compiled.Queries;

/// <summary>
/// A count for each value of a variable, in the order of the values. Unlike a dictionary's, a key may be null.
/// </summary>
internal sealed class ValueCounts<TValue>(Func<int, TValue> valueOf, Func<TValue, int> codeOf, BigInteger[] counts)
    : IReadOnlyDictionary<TValue, BigInteger>
{
    public int Count => counts.Length;

    public IEnumerable<TValue> Keys => Enumerable.Range(0, Count).Select(valueOf);

    public IEnumerable<BigInteger> Values => counts;

    public BigInteger this[TValue key] =>
        TryGetValue(key, out BigInteger count)
            ? count
            : throw new KeyNotFoundException($"'{key}' is not a value of the variable.");

    public bool ContainsKey(TValue key) => codeOf(key) >= 0;

    public bool TryGetValue(TValue key, out BigInteger value)
    {
        int code = codeOf(key);
        value = code < 0 ? default : counts[code];
        return code >= 0;
    }

    public IEnumerator<KeyValuePair<TValue, BigInteger>> GetEnumerator() =>
        counts.Select((count, code) => new KeyValuePair<TValue, BigInteger>(valueOf(code), count)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
