using System.Text.Json.Serialization;
using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Compiler;

/// <summary>A value for each variable of a <see cref="CompiledModel"/>, the hidden ones too.</summary>
[JsonConverter(typeof(CompiledJsonConverter))]
public sealed class Solution : IEquatable<Solution>, IOutlined
{
    private readonly TypedModel<Solution> _model;

    internal Solution(TypedModel<Solution> model, int[] codes)
    {
        _model = model;
        Codes = codes;
    }

    /// <summary>For each variable, the number of its value.</summary>
    internal int[] Codes { get; }

    /// <summary>
    /// The value of the variable with a name: a <c>bool</c>, an <c>int</c> or a <c>string</c>. A typed UVL feature that
    /// is not selected has null.
    /// </summary>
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
    public override string ToString() =>
        string.Join(
            ", ",
            Codes.Select((code, index) => $"{_model.VariableAt(index).Name} = {_model.VariableAt(index).NameOf(code)}")
        );

    object IOutlined.Outline() =>
        new Members(
            Codes.Select((code, index) => (_model.VariableAt(index).Name, _model.VariableAt(index).BoxedValue(code))),
            AreProperties: false
        );

    /// <summary>
    /// The code of a variable of some model. In another model than this solution's, it is found by name, or is -1.
    /// </summary>
    internal int CodeFor(TypedModel<Solution> model, int index)
    {
        if (model == _model)
        {
            return Codes[index];
        }

        Variable<Solution> variable = model.VariableAt(index);
        int own = _model.IndexOf(variable.Name);
        object? value = own < 0 ? null : _model.VariableAt(own).BoxedValue(Codes[own]);

        // A network's variable is a bool in one file and an int in another if it has gained or lost a value.
        return own < 0 ? -1
            : variable.FindBoxed(value) is { Sign: >= 0 } code ? (int)code
            : (value is bool) != (variable.Definition.Domain == ModelDefinition.BooleanDomain)
            && value is bool or int
            && Codes[own] < variable.Size
                ? Codes[own]
            : -1;
    }
}
