using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Conditions;
using Compiled.Modelling.Values;
using Compiled.Plans;

namespace Compiled;

// How the floors below see a variable, and the variable that a condition is.
public abstract partial class Variable : IVariable
{
    private Fraction[]? _numbers;

    VariableImage IVariable.GetImage() => Image;

    ValueKind IVariable.GetKind() => Kind;

    Type IVariable.GetPlainType() => PlainType;

    NumberSet IVariable.GetPresentCodes() => PresentCodes;

    /// <summary>The condition that it is true for, if it is derived.</summary>
    internal Condition? Condition => (Condition?)Image.Derivation;

    object? IVariable.ValueOf(BigInteger code) => BoxedValue(code);

    BigInteger IVariable.CodeOf(object? value) => FindBoxed(value);

    string IVariable.NameOf(BigInteger code) => NameOf(code);

    Fraction IVariable.NumberOf(BigInteger code) =>
        IsWide ? NumberOf(code) : (_numbers ??= [.. Literals.Select((_, own) => NumberOf(own))])[(int)code];

    private Fraction NumberOf(BigInteger code) => BoxedValue(code) is { } value ? Kind.NumberOf(value) : default;
}
