using System.Collections;
using System.Numerics;
using Compiled.Basics;

namespace Compiled;

/// <summary>
/// Some of a variable's values, each made when it is read. As a collection it lets LINQ count and search it without
/// going through it.
/// </summary>
/// <param name="name">The variable's name.</param>
/// <param name="count">How many there are.</param>
/// <param name="valueAt">The value at a position.</param>
/// <param name="contains">Whether a value is among them.</param>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(CompiledJsonConverter))]
#endif
internal sealed class LazyValues<TValue>(
    string name,
    BigInteger count,
    Func<BigInteger, TValue> valueAt,
    Func<TValue, bool> contains
) : IReadOnlyList<TValue>, ICollection<TValue>, IOutlined
{
    private const int MostOutlined = 1 << 16;

    public int Count =>
        count <= int.MaxValue
            ? (int)count
            : throw new InvalidOperationException(
                $"There are {count} such values of {name}, which is more than a list can count. "
                    + "Use Bounds for the least and the greatest, or take the first few."
            );

    public bool IsReadOnly => true;

    public TValue this[int index] =>
        index >= 0 && index < count
            ? valueAt(index)
            : throw new ArgumentOutOfRangeException(nameof(index), index, $"There are {count} such values of {name}.");

    public bool Contains(TValue item) => contains(item);

    public void CopyTo(TValue[] array, int arrayIndex)
    {
        foreach (TValue value in this)
        {
            array[arrayIndex++] = value;
        }
    }

    public IEnumerator<TValue> GetEnumerator()
    {
        for (BigInteger position = 0; position < count; position++)
        {
            yield return valueAt(position);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    object IOutlined.Outline() =>
        count <= MostOutlined
            ? this.Select(value => (object?)value)
            : Members.Of((nameof(Count), count), ("First", valueAt(0)), ("Last", valueAt(count - 1)));

    void ICollection<TValue>.Add(TValue item) => throw new NotSupportedException();

    void ICollection<TValue>.Clear() => throw new NotSupportedException();

    bool ICollection<TValue>.Remove(TValue item) => throw new NotSupportedException();
}
