using System.Collections;
using System.Numerics;
using Compiled.Basics;

namespace Compiled;

/// <summary>One combination of a <see cref="Marginal{T}"/>: a value for each of its variables.</summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(CompiledJsonConverter))]
#endif
public sealed class MarginalRow<T> : IReadOnlyList<object?>, IOutlined
{
    private readonly Variable<T>[] _variables;
    private readonly BigInteger[] _codes;

    internal MarginalRow(Variable<T>[] variables, BigInteger[] codes)
    {
        _variables = variables;
        _codes = codes;
    }

    /// <summary>How many values there are.</summary>
    public int Count => _codes.Length;

    internal string[] ValueNames => [.. _variables.Select((variable, column) => variable.NameOf(_codes[column]))];

    /// <summary>The value in a column.</summary>
    public object? this[int index] => _variables[index].BoxedValue(_codes[index]);

    /// <summary>The value of one of the marginal's variables.</summary>
    public TValue Get<TValue>(Variable<T, TValue> variable)
    {
        int column = Array.IndexOf(_variables, Check.NotNull(variable));
        return column >= 0
            ? variable.ValueOf(_codes[column])
            : throw new ArgumentException($"{variable.Name} is not one of the marginal's variables.", nameof(variable));
    }

    /// <inheritdoc/>
    public IEnumerator<object?> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(column => this[column]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The values, separated by commas.</summary>
    public override string ToString() => string.Join(", ", ValueNames);

    object IOutlined.Outline() => _variables.Select((variable, column) => variable.OutlineOf(_codes[column]));
}
