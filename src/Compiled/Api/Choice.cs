using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Conditions;
using Compiled.Plans;

namespace Compiled;

/// <summary>
/// A restriction of one variable to some of its values. Choices are equal when they allow the same ones. A condition on
/// several variables or on an objective is a choice too, of true for a variable that is derived from them.
/// </summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(CompiledJsonConverter))]
#endif
public abstract class Choice : IEquatable<Choice>, IOutlined
{
    private protected Choice(Variable variable, NumberSet codes, bool isBound)
    {
        Variable = variable;
        Restriction = new Restriction(variable.Image, codes, this);
        IsBound = isBound;
    }

    /// <summary>The variable that is restricted.</summary>
    public Variable Variable { get; }

    /// <summary>The values that the choice allows. Those of a wide range are listed lazily.</summary>
    public IReadOnlyList<object?> Values => Variable.ListBoxed(Codes);

    internal Restriction Restriction { get; }

    /// <summary>What it says.</summary>
    internal Condition Condition =>
        field ??=
            Variable.Condition is not { } derived ? new Membership(Variable, Codes, IsBound) { Said = Said }
            : Codes.Count != 1 ? Condition.Of(!Codes.IsEmpty)
            : Codes.First.IsOne ? derived
            : derived.Not();

    /// <summary>Whether it was made from limits, and so reads as limits.</summary>
    /// <inheritdoc cref="Membership.Said"/>
    internal Condition? Said { get; init; }

    private protected bool IsBound { get; }

    private NumberSet Codes => Restriction.Codes;

    /// <inheritdoc/>
    public bool Equals(Choice? other) =>
        other is not null
        && (
            Restriction.IsDerived && other.Restriction.IsDerived
                ? other.Variable.Engine == Variable.Engine && other.Condition.Key == Condition.Key
                : other.Variable.Image == Variable.Image && Codes.Equals(other.Codes)
        );

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Choice);

    /// <inheritdoc/>
    public override int GetHashCode() =>
        Restriction.IsDerived
            ? StringComparer.Ordinal.GetHashCode(Condition.Key)
            : Codes.GetHashCode() + Variable.Index;

    /// <summary>The choice in words, such as "Engine is Diesel" or "Price is at most 25000".</summary>
    public override string ToString() => Condition.ToString();

    object IOutlined.Outline() =>
        Members.Of([(nameof(Variable), Variable), .. Variable.OutlineValues(Codes), ("Text", ToString())]);

    /// <summary>Some choices in words.</summary>
    internal static string Describe(IReadOnlyCollection<Choice> choices) =>
        choices.Count == 0 ? "no choices" : string.Join("; ", choices);
}

/// <summary>
/// A choice in the model <typeparamref name="T"/>, from a variable's <c>Is</c>, <c>In</c>, <c>AtMost</c> and the like,
/// from a bound on an objective, or from other choices with <c>|</c>, <c>&amp;</c> and <c>!</c>.
/// </summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(CompiledJsonConverter))]
#endif
public sealed class Choice<T> : Choice
{
    private Choice<T>? _opposite;

    internal Choice(Variable<T> variable, NumberSet codes, bool isBound)
        : base(variable, codes, isBound) => _ = variable.Model;

    /// <summary>The variable that is restricted.</summary>
    public new Variable<T> Variable => (Variable<T>)base.Variable;

    /// <summary>The choice that at least one of two holds.</summary>
    public static Choice<T> operator |(Choice<T> left, Choice<T> right) => Join(isAll: false, left, right);

    /// <summary>The choice that both of two hold.</summary>
    public static Choice<T> operator &(Choice<T> left, Choice<T> right) => Join(isAll: true, left, right);

    /// <inheritdoc cref="Not"/>
    public static Choice<T> operator !(Choice<T> choice) => Check.NotNull(choice).Not();

    /// <summary>The opposite choice, of all the variable's other values.</summary>
    public Choice<T> Not()
    {
        if (_opposite is null)
        {
            NumberSet others = Restriction.OtherCodes;
            Condition? said = Membership.Opposite(Variable, Restriction.Codes, Said);
            _opposite =
                others.Count == 1 && said is null
                    ? (Choice<T>)Variable.ChoiceOf(others.First)
                    : new Choice<T>(Variable, others, IsBound && others.Count > 1) { Said = said };
        }

        return _opposite;
    }

    /// <summary>The choice that a restriction was made for.</summary>
    internal static Choice<T> Of(Restriction restriction) => (Choice<T>)restriction.Source!;

    private static Choice<T> Join(bool isAll, Choice<T> left, Choice<T> right)
    {
        TypedModel<T> model = Check.NotNull(left).Variable.Model;
        model.CheckOwns(Check.NotNull(right).Variable, nameof(right));
        return model.ChoiceOf(Junction.Of(isAll, [left.Condition, right.Condition]));
    }
}
