using System.Collections;
using System.ComponentModel;
using System.Runtime.CompilerServices;
using Compiled.Basics;
using Compiled.Runtime;

namespace Compiled;

/// <summary>
/// A model's variables, less the hidden ones, to list or to look up by name. A model's <c>Vars</c> is one of these,
/// with a typed property for each variable.
/// </summary>
public class VariableList<T> : IReadOnlyList<Variable<T>>
{
    private readonly TypedModel<T> _model;

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public VariableList(Model<T> model) => _model = Check.NotNull(model).Typed;

    /// <summary>How many variables there are.</summary>
    public int Count => _model.Visible.Length;

    /// <summary>The variable at a position, in the order of declaration.</summary>
    [IndexerName("VariableAt")]
    public Variable<T> this[int index] =>
        index >= 0 && index < Count
            ? _model.VariableAt(_model.Visible[index])
            : throw new ArgumentOutOfRangeException(nameof(index), index, $"The model has {Count} variables.");

    /// <summary>The variable with a name, spelled exactly.</summary>
    /// <exception cref="KeyNotFoundException">There is none, or it is hidden.</exception>
    [IndexerName("VariableAt")]
    public Variable<T> this[string name] =>
        Find(name)
        ?? throw new KeyNotFoundException(
            _model.IndexOf(name) < 0
                ? $"The model has no variable named '{name}'."
                : $"'{name}' is hidden, so it cannot be chosen or asked about. Read it from a solution."
        );

    /// <summary>The variable with a name, spelled exactly; null if there is none or it is hidden.</summary>
    public Variable<T>? Find(string name)
    {
        int index = _model.IndexOf(Check.NotNull(name));
        return index < 0 || _model.Engine.Model.Variables[index].IsHidden ? null : _model.VariableAt(index);
    }

    /// <inheritdoc/>
    public IEnumerator<Variable<T>> GetEnumerator() => _model.Visible.Select(_model.VariableAt).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
