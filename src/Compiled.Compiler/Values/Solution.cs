using System.Numerics;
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

    /// <summary>For each variable, the number of its value, as the model's decoder gives them.</summary>
    internal int[] Codes { get; }

    /// <summary>
    /// The value of the variable with a name. In a file's model that is a <c>bool</c>, an <c>int</c> or a <c>string</c>, and null
    /// for a typed UVL feature that is not selected.
    /// </summary>
    /// <exception cref="KeyNotFoundException">The model has no such variable.</exception>
    public object this[string name] =>
        _model.IndexOf(Check.NotNull(name)) is int index and >= 0
            ? _model.VariableAt(index).BoxedValue(CodeAt(index))!
            : throw new KeyNotFoundException($"The model has no variable named '{name}'.");

    private IEnumerable<Variable<Solution>> Variables =>
        Enumerable.Range(0, _model.VariableCount).Select(_model.VariableAt);

    /// <summary>The value of a variable. In a builder's rule or in <c>Where</c>, it stands for that variable.</summary>
    /// <exception cref="ArgumentException">It is of another model, which has no such value under this name.</exception>
    public TValue Get<TValue>(Variable<Solution, TValue> variable) => Check.NotNull(variable).ValueIn(this);

    /// <summary>The value of an objective. In a builder's rule or in <c>Where</c>, it stands for that objective.</summary>
    public decimal Get(Objective<Solution> objective) => Check.NotNull(objective).ValueIn(this);

    /// <inheritdoc/>
    public bool Equals(Solution? other) =>
        other is not null && other._model == _model && SequenceComparer.Instance.Equals(Codes, other.Codes);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Solution);

    /// <inheritdoc/>
    public override int GetHashCode() => SequenceComparer.Instance.GetHashCode(Codes);

    /// <summary>Each variable's name and value.</summary>
    public override string ToString() =>
        string.Join(", ", Variables.Select(variable => $"{variable.Name} = {variable.NameOf(CodeAt(variable.Index))}"));

    object IOutlined.Outline() =>
        new Members(
            Variables.Select(variable => (variable.Name, variable.OutlineOf(CodeAt(variable.Index)))),
            AreProperties: false
        );

    /// <summary>
    /// The code of a variable of some model. In another model than this solution's, it is found by name, or is -1.
    /// </summary>
    internal BigInteger CodeFor(TypedModel<Solution> model, int index)
    {
        if (model == _model)
        {
            return CodeAt(index);
        }

        Variable<Solution> variable = model.VariableAt(index);
        int own = _model.IndexOf(variable.Name);
        if (own < 0)
        {
            return -1;
        }

        (Variable<Solution> mine, BigInteger code) = (_model.VariableAt(own), CodeAt(own));
        object? value = mine.BoxedValue(code);

        // A program's own objects go by their texts. A network's variable is a bool in one file and an int in another if it
        // has gained or lost a value.
        return variable.FindBoxed(value) is { Sign: >= 0 } same ? same
            : !variable.IsNumeric && !mine.IsNumeric ? Array.IndexOf(variable.ValueNames, mine.NameOf(code))
            : variable.IsNumeric && mine.IsNumeric ? variable.Interpret(value)
            : (value is bool) != (variable.Definition.Domain == ModelDefinition.BooleanDomain)
            && value is bool or int
            && code < variable.Size
                ? code
            : -1;
    }

    private BigInteger CodeAt(int index) => _model.Engine.Decoder.Read(Codes, index);
}
