using Compiled.Models;
using Compiled.Support;

namespace Compiled.Compiler;

/// <summary>A value for each variable of a <see cref="CompiledModel"/>, the hidden ones too.</summary>
public sealed class Solution : IEquatable<Solution>
{
    private readonly TypedModel<Solution> _model;

    internal Solution(TypedModel<Solution> model, int[] codes)
    {
        _model = model;
        Codes = codes;
    }

    /// <summary>For each variable, the number of its value.</summary>
    internal int[] Codes { get; }

    /// <summary>The value, a <c>bool</c> or an <c>int</c>, of the variable with a name.</summary>
    /// <exception cref="KeyNotFoundException">The model has no such variable.</exception>
    public object this[string name] =>
        _model.IndexOf(Check.NotNull(name)) is int index and >= 0
            ? _model.VariableAt(index).BoxedValue(Codes[index])!
            : throw new KeyNotFoundException($"The model has no variable named '{name}'.");

    /// <inheritdoc/>
    public bool Equals(Solution? other) =>
        other is not null && other._model == _model && SequenceComparer.Instance.Equals(Codes, other.Codes);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Solution);

    /// <inheritdoc/>
    public override int GetHashCode() => SequenceComparer.Instance.GetHashCode(Codes);

    /// <summary>Each variable's name and value.</summary>
    public override string ToString()
    {
        ModelDefinition model = _model.Engine.Model;
        return string.Join(
            ", ",
            model.Variables.Select(
                (variable, index) => $"{variable.Name} = {model.Domains[variable.Domain][Codes[index]]}"
            )
        );
    }

    /// <summary>
    /// The code of a variable of some model. In another model than this solution's, it is found by name, or is -1.
    /// </summary>
    internal int CodeFor(TypedModel<Solution> model, int index)
    {
        if (model == _model)
        {
            return Codes[index];
        }

        ModelVariable variable = model.Engine.Model.Variables[index];
        int own = _model.IndexOf(variable.Name);
        return own >= 0 && Codes[own] < variable.Literals.Length ? Codes[own] : -1;
    }
}
