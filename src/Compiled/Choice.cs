using Compiled.Numbers;
using Compiled.Propagation;

namespace Compiled;

/// <summary>
/// A restriction of one variable to some of its values. Choices are equal when they allow the same ones.
/// </summary>
public abstract class Choice : IEquatable<Choice>
{
    // A wide variable's values are named one by one only up to this many.
    private const int MostNamed = 32;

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

    /// <summary>Whether it was made from limits, and so reads as limits.</summary>
    private protected bool IsBound { get; }

    private NumberSet Codes => Restriction.Codes;

    /// <inheritdoc/>
    public bool Equals(Choice? other) => other is not null && other.Variable == Variable && Codes.Equals(other.Codes);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Choice);

    /// <inheritdoc/>
    public override int GetHashCode() => Codes.GetHashCode() + Variable.Index;

    /// <summary>The choice in words, such as "Engine is Diesel" or "Port is at least 1024".</summary>
    public override string ToString() => $"{Variable.Name} is {Describe()}";

    private string Describe()
    {
        NumberSet others = Restriction.OtherCodes;
        if (Codes.IsEmpty)
        {
            return "none of its values";
        }

        if (!IsBound && Codes.Count > 1 && others.Count == 1)
        {
            return "not " + Variable.NameOf(others.First);
        }

        if (!IsBound && !(Variable.IsWide && Codes.Count > MostNamed))
        {
            return string.Join(" or ", Codes.List().Select(Variable.NameOf));
        }

        NumberSet present = Variable.PresentCodes;
        IEnumerable<string> absent = Codes.Except(present).List().Select(Variable.NameOf);
        return string.Join(
            " or ",
            absent.Concat(Codes.Intersect(present).Intervals.Select(interval => Describe(interval, present)))
        );
    }

    private string Describe(Interval codes, NumberSet all)
    {
        (string first, string last) = (Variable.NameOf(codes.First), Variable.NameOf(codes.Last));
        return (codes.First == all.First, codes.Last == all.Last) switch
        {
            _ when codes.Count == 1 => first,
            (true, false) => "at most " + last,
            (false, true) => "at least " + first,
            _ => $"from {first} to {last}",
        };
    }
}

/// <summary>
/// A choice in the model <typeparamref name="T"/>, from a variable's <c>Is</c>, <c>In</c>, <c>AtMost</c> and the like.
/// </summary>
public sealed class Choice<T> : Choice
{
    private Choice<T>? _opposite;

    internal Choice(Variable<T> variable, NumberSet codes, bool isBound)
        : base(variable, codes, isBound) { }

    /// <summary>The variable that is restricted.</summary>
    public new Variable<T> Variable => (Variable<T>)base.Variable;

    /// <summary>The choice of all the variable's other values.</summary>
    public Choice<T> Not()
    {
        if (_opposite is null)
        {
            NumberSet others = Restriction.OtherCodes;
            _opposite =
                others.Count == 1
                    ? (Choice<T>)Variable.ChoiceOf(others.First)
                    : new Choice<T>(Variable, others, IsBound);
        }

        return _opposite;
    }

    /// <summary>The choice that a restriction was made for.</summary>
    internal static Choice<T> Of(Restriction restriction) => (Choice<T>)restriction.Source!;
}
