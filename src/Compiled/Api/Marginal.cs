using System.Collections;
using System.Text;
using Compiled.Queries;

namespace Compiled;

/// <summary>
/// The combinations of some variables' values that at least one solution has, in the order of the values, with the
/// last variable changing fastest.
/// </summary>
public sealed class Marginal<T> : IReadOnlyList<MarginalRow<T>>
{
    private readonly Variable<T>[] _variables;
    private readonly Combinations _rows;

    internal Marginal(Variable<T>[] variables, Combinations rows)
    {
        _variables = variables;
        _rows = rows;
    }

    /// <summary>The columns.</summary>
    public IReadOnlyList<Variable<T>> Variables => _variables;

    /// <summary>How many combinations there are.</summary>
    public int Count => _rows.Count;

    /// <summary>The combination at a position.</summary>
    public MarginalRow<T> this[int index] =>
        index >= 0 && index < Count
            ? new MarginalRow<T>(_variables, _rows[index])
            : throw new ArgumentOutOfRangeException(nameof(index), index, $"The marginal has {Count} rows.");

    /// <inheritdoc/>
    public IEnumerator<MarginalRow<T>> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The combinations as a table with a header line.</summary>
    public override string ToString()
    {
        List<string[]> lines =
        [
            Array.ConvertAll(_variables, variable => variable.Name),
            .. this.Select(row => row.ValueNames),
        ];
        int[] widths = [.. _variables.Select((_, column) => lines.Max(line => line[column].Length))];
        lines.Insert(1, Array.ConvertAll(widths, width => new string('-', width)));
        var text = new StringBuilder();
        foreach (string[] line in lines)
        {
            text.Append(text.Length > 0 ? "\n" : "")
                .Append(string.Join("  ", line.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
        }

        return text.ToString();
    }
}
