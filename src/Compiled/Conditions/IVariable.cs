using System.Numerics;
using System.Text;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;
using Compiled.Modelling.Values;
using Compiled.Plans;

namespace Compiled.Conditions;

/// <summary>A model's variable with its values, whatever their type.</summary>
internal interface IVariable
{
    string Name { get; }

    // These are not properties, since the configuration binder's generator would follow them into internal types.
    VariableImage GetImage();

    ValueKind GetKind();

    /// <summary>Its type, without its nullability.</summary>
    Type GetPlainType();

    /// <summary>The codes of the values other than null.</summary>
    NumberSet GetPresentCodes();

    object? ValueOf(BigInteger code);

    /// <summary>The code of a value of its own type, or a negative number.</summary>
    BigInteger CodeOf(object? value);

    string NameOf(BigInteger code);

    /// <summary>A value as a number: an enum's own, 0 and 1 for a bool, and 0 for null.</summary>
    Fraction NumberOf(BigInteger code);
}

/// <summary>What a condition can speak of, by name.</summary>
internal interface IVocabulary
{
    ModelDefinition Model { get; }

    /// <summary>False if no variable is a string that can be null.</summary>
    bool HasStringWithNull { get; }

    /// <summary>The variable with a name, which may be hidden; or null.</summary>
    IVariable? Find(string name);

    /// <summary>
    /// The name of the variable behind a path of properties, which differs in some models from files.
    /// </summary>
    string NameOf(string path);

    /// <summary>The <see cref="IVariable"/> or the <see cref="ModelObjective"/> that one of a program's objects stands for.</summary>
    /// <exception cref="ArgumentException">It is another model's.</exception>
    object Own(object handle);
}

/// <summary>Finds a variable's values by their numbers.</summary>
internal static class VariableNumbers
{
    extension(IVariable variable)
    {
        public VariableImage Image => variable.GetImage();

        public NumberSet PresentCodes => variable.GetPresentCodes();

        public ValueKind Kind => variable.GetKind();

        public Type PlainType => variable.GetPlainType();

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

    /// <summary>Adds a value to some JSON, as saved choices have it.</summary>
    public static StringBuilder WriteValue(this IVariable variable, StringBuilder json, BigInteger code) =>
        (
            variable.ValueOf(code) is { } value
                ? variable.Kind.Save(value, variable.IsNumeric ? "" : variable.NameOf(code))
                : null
        ) switch
        {
            null => json.Append("null"),
            bool truth => json.Append(truth ? "true" : "false"),
            string name => json.AppendText(name),
            var number => json.Append(number),
        };

    /// <summary>A wide variable's values other than null, as a start plus a step for each unit of their pattern.</summary>
    public static (Fraction Start, Fraction Step) LineOf(this IVariable variable, WideCoding wide)
    {
        (BigInteger low, BigInteger high) = (variable.PresentCodes.First, variable.PresentCodes.Last);
        Fraction span = variable.NumberOf(high) - variable.NumberOf(low);
        Fraction step = Fraction
            .Divide(
                span.Units,
                BigInteger.Pow(10, span.Places) * BigInteger.Max(1, wide.Patterns[high] - wide.Patterns[low])
            )!
            .Value;
        return (variable.NumberOf(low) - (step * wide.Patterns[low]), step);
    }
}
