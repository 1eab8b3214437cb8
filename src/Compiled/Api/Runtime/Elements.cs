using System.Collections;
using System.ComponentModel;
using Compiled.Basics;

namespace Compiled;

/// <summary>
/// Reaches the elements of an array in <c>Vars</c> and <c>Choices</c>, with the indices of the array itself. It
/// lists them with the last index changing fastest.
/// </summary>
public class Elements<TElement> : IEnumerable<TElement>
{
    private readonly int[] _lengths;
    private readonly Func<int, TElement> _get;

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Elements(int[] lengths, Func<int, TElement> get)
    {
        _lengths = Check.NotNull(lengths);
        _get = Check.NotNull(get);
    }

    /// <summary>How many elements there are in all.</summary>
    public int Count => _lengths.Aggregate(1, (product, length) => product * length);

    /// <summary>The element with an index for each dimension.</summary>
    public TElement this[params int[] indices] => _get(Flatten(indices));

    /// <inheritdoc/>
    public IEnumerator<TElement> GetEnumerator() => Enumerable.Range(0, Count).Select(_get).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private protected int Flatten(int[] indices)
    {
        bool isInside = Check.NotNull(indices).Length == _lengths.Length;
        int position = 0;
        for (int i = 0; isInside && i < indices.Length; i++)
        {
            isInside = indices[i] >= 0 && indices[i] < _lengths[i];
            position = (position * _lengths[i]) + indices[i];
        }

        return isInside
            ? position
            : throw new ArgumentOutOfRangeException(
                nameof(indices),
                $"[{string.Join(", ", indices)}] is outside an array of size [{string.Join(", ", _lengths)}]."
            );
    }
}

/// <summary>The elements of an array in <c>Choices</c>, each of which can be set.</summary>
public sealed class SettableElements<TElement> : Elements<TElement>
{
    private readonly Action<int, TElement> _set;

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public SettableElements(int[] lengths, Func<int, TElement> get, Action<int, TElement> set)
        : base(lengths, get) => _set = Check.NotNull(set);

    /// <summary>The element with an index for each dimension.</summary>
    public new TElement this[params int[] indices]
    {
        get => base[indices];
        set => _set(Flatten(indices), value);
    }
}
