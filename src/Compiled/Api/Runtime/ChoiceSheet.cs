using System.ComponentModel;
using Compiled.Basics;
using Compiled.Plans;

namespace Compiled.Runtime;

/// <summary>For generated code: what has been set on a model's <c>Choices</c>, in order.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ChoiceSheet<T>(Model<T> model)
{
    // Never changed once it is filled, so that a space can keep it.
    private Restriction[] _choices = [];

    internal TypedModel<T> Model => model.Typed;

    /// <summary>The solutions under the choices.</summary>
    public Space<T> ToSpace() => new(Model, _choices);

    /// <summary>The choices in words.</summary>
    public override string ToString() => ToSpace().ToString();

    /// <summary>The value chosen for a variable, or null.</summary>
    public TValue? Get<TValue>(int index)
        where TValue : struct => (TValue?)ChoiceFor(index)?.Values[0];

    /// <summary>Chooses a variable's value; null takes the choice back.</summary>
    public void Set<TValue>(int index, TValue? value)
        where TValue : struct => Put(index, value is { } chosen ? model.Variable<TValue>(index).Is(chosen) : null);

    /// <summary>
    /// Chooses the value of a nullable variable. If null is not one of its values, that takes the choice back.
    /// </summary>
    public void SetOptional<TValue>(int index, TValue? value)
        where TValue : struct
    {
        Variable<T, TValue?> variable = model.Variable<TValue?>(index);
        Put(index, value is null && variable.Find(null) < 0 ? null : variable.Is(value));
    }

    /// <summary>The string chosen for a variable, or null.</summary>
    public string? GetText(int index) => (string?)ChoiceFor(index)?.Values[0];

    /// <summary>Chooses a value of any type. Null takes the choice back, unless it is meant as a value.</summary>
    public void SetValue(int index, object? value, bool isNullChosen) =>
        Put(index, value is null && !isNullChosen ? null : Model.VariableAt(index).IsValue(value));

    internal Choice<T>? ChoiceFor(int index) => Find(index) is int at and >= 0 ? Choice<T>.Of(_choices[at]) : null;

    private int Find(int index)
    {
        int at = _choices.Length - 1;
        while (at >= 0 && _choices[at].Variable.Index != index)
        {
            at--;
        }

        return at;
    }

    internal void Put(int index, Choice<T>? choice)
    {
        int at = Find(index);
        Restriction[] others = at < 0 ? _choices : Arrays.RemoveAt(_choices, at);
        _choices = choice is null ? others : Arrays.Append(others, choice.Restriction);
    }
}
