using Compiled.Propagation;

namespace Compiled;

/// <summary>
/// A restriction of one variable to some of its values. Choices are equal when they allow the same ones.
/// </summary>
public abstract class Choice : IEquatable<Choice>
{
    private protected Choice(Variable variable, int[] codes)
    {
        Variable = variable;
        Restriction = new Restriction(variable.Image, codes, this);
    }

    /// <summary>The variable that is restricted.</summary>
    public Variable Variable { get; }

    /// <summary>The values that the choice allows.</summary>
    public IReadOnlyList<object?> Values => Array.ConvertAll(Codes, Variable.BoxedValue);

    internal Restriction Restriction { get; }

    private int[] Codes => Restriction.Codes;

    /// <inheritdoc/>
    public bool Equals(Choice? other) =>
        other is not null && other.Variable == Variable && Support.SequenceComparer.Instance.Equals(Codes, other.Codes);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Choice);

    /// <inheritdoc/>
    public override int GetHashCode() => Support.SequenceComparer.Instance.GetHashCode(Codes) + Variable.Index;

    /// <summary>The choice in words, such as "Engine is Diesel".</summary>
    public override string ToString()
    {
        int[] others = Restriction.OtherCodes;
        return (Codes.Length, others.Length) switch
        {
            (0, _) => $"{Variable.Name} is none of its values",
            (not 1, 1) => $"{Variable.Name} is not {Variable.ValueNames[others[0]]}",
            _ => $"{Variable.Name} is {string.Join(" or ", Codes.Select(code => Variable.ValueNames[code]))}",
        };
    }
}

/// <summary>
/// A choice in the model <typeparamref name="T"/>, from a variable's <c>Is</c>, <c>IsNot</c> or <c>In</c>.
/// </summary>
public sealed class Choice<T> : Choice
{
    private Choice<T>? _opposite;

    internal Choice(Variable<T> variable, int[] codes)
        : base(variable, codes) { }

    /// <summary>The variable that is restricted.</summary>
    public new Variable<T> Variable => (Variable<T>)base.Variable;

    /// <summary>The choice of all the variable's other values.</summary>
    public Choice<T> Not() =>
        _opposite ??= Restriction.OtherCodes switch
        {
            [int only] => (Choice<T>)Variable.ChoiceOf(only),
            var others => new Choice<T>(Variable, others),
        };

    /// <summary>The choice that a restriction was made for.</summary>
    internal static Choice<T> Of(Restriction restriction) => (Choice<T>)restriction.Source!;
}
