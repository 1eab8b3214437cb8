using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;
using Compiled.Modelling.Values;
using Compiled.Plans;

namespace Compiled.Conditions;

/// <summary>A model's variable with its values, whatever their type.</summary>
internal interface IVariable
{
    string Name { get; }

    // These three are not properties, since the configuration binder's generator would follow them into internal types.
    VariableImage GetImage();

    ValueKind GetKind();

    /// <summary>The codes of the values other than null.</summary>
    NumberSet GetPresentCodes();

    object? ValueOf(BigInteger code);

    string NameOf(BigInteger code);

    /// <summary>A value as a number: an enum's own, 0 and 1 for a bool, and 0 for null.</summary>
    Fraction NumberOf(BigInteger code);
}

/// <summary>What a condition can speak of, by name.</summary>
internal interface IVocabulary
{
    ModelDefinition Model { get; }

    /// <summary>The variable with a name, which may be hidden; or null.</summary>
    IVariable? Find(string name);

    /// <summary>
    /// The name of the variable behind a path of properties, which differs in some models from files.
    /// </summary>
    string NameOf(string path);
}

/// <summary>Finds a variable's values by their numbers.</summary>
internal static class VariableNumbers
{
    extension(IVariable variable)
    {
        public VariableImage Image => variable.GetImage();

        public NumberSet PresentCodes => variable.GetPresentCodes();

        public ValueKind Kind => variable.GetKind();

        /// <inheritdoc cref="ValueKind.IsNumeric"/>
        public bool IsNumeric => variable.GetKind().IsNumeric;
    }

    public static NumberSet AllCodes(this IVariable variable) => NumberSet.Of(0, variable.Image.Size - 1);

    /// <summary>The codes of the values other than null that are neither too low nor too high.</summary>
    public static NumberSet CodesBetween(
        this IVariable variable,
        Func<Fraction, bool> isLow,
        Func<Fraction, bool> isHigh
    )
    {
        NumberSet present = variable.PresentCodes;
        if (!variable.IsNumeric || present.IsEmpty)
        {
            return NumberSet.Of(
                present.List().Where(code => !isLow(variable.NumberOf(code)) && !isHigh(variable.NumberOf(code)))
            );
        }

        return NumberSet.Of(
            Integers.FirstWhere(present.First, present.Last, code => !isLow(variable.NumberOf(code))),
            Integers.FirstWhere(present.First, present.Last, code => isHigh(variable.NumberOf(code))) - 1
        );
    }

    /// <summary>That an enum has all the bits of a flag.</summary>
    public static Membership Having(this IVariable variable, BigInteger flag, string name) =>
        new(
            variable,
            NumberSet.Of(variable.PresentCodes.List().Where(code => (variable.NumberOf(code).Units & flag) == flag)),
            isBound: false
        )
        {
            Said = Saying.Has(variable, name),
        };

    /// <summary>The codes of the values that are some number.</summary>
    public static NumberSet CodesOf(this IVariable variable, Fraction number) =>
        variable.CodesBetween(value => value < number, value => value > number);
}
