using System.Collections;
using System.Numerics;
using Compiled.Basics;

namespace Compiled;

/// <summary>
/// A count for each value of a variable, in the order of the values, each worked out when it is read. Unlike a
/// dictionary's, a key may be null.
/// </summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(CompiledJsonConverter))]
#endif
internal sealed class ValueCounts<TValue>(
    IReadOnlyList<TValue> keys,
    Variable variable,
    Func<TValue, BigInteger> codeOf,
    Func<BigInteger, BigInteger> countOf
) : IReadOnlyDictionary<TValue, BigInteger>, IOutlined
{
    private const int MostOutlined = 1 << 16;

    public int Count => keys.Count;

    public IEnumerable<TValue> Keys => keys;

    public IEnumerable<BigInteger> Values => this.Select(entry => entry.Value);

    public BigInteger this[TValue key] =>
        TryGetValue(key, out BigInteger count)
            ? count
            : throw new KeyNotFoundException($"'{key}' is not a value of the variable.");

    public bool ContainsKey(TValue key) => codeOf(key).Sign >= 0;

    public bool TryGetValue(TValue key, out BigInteger value)
    {
        BigInteger code = codeOf(key);
        value = code.Sign < 0 ? default : countOf(code);
        return code.Sign >= 0;
    }

    public IEnumerator<KeyValuePair<TValue, BigInteger>> GetEnumerator() =>
        keys.Select(key => new KeyValuePair<TValue, BigInteger>(key, this[key])).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    object IOutlined.Outline() =>
        variable.Size <= MostOutlined
            ? new Members(
                this.Select(entry => (variable.NameOf(codeOf(entry.Key)), (object?)entry.Value)),
                AreProperties: false
            )
            : throw new NotSupportedException(
                $"{variable.Name} has {variable.Size} values, which is too many to write a count for each. Read the counts that you need."
            );
}
