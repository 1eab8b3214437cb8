using System.Globalization;
using Compiled.Basics.Numbers;

namespace Compiled.Modelling.Values;

/// <summary>
/// All that a variable's type knows beside its codes: how its values are ordered, what number each is, and how they are
/// read from text, and saved. Null is no value here; where a variable has it, it is code 0.
/// </summary>
internal abstract class ValueKind
{
    /// <summary>Whether the values are numbers, which ascend with their codes. Only those can be wide.</summary>
    public virtual bool IsNumeric => false;

    /// <summary>Whether a later version of a model can give a variable other values.</summary>
    public virtual bool CanGrow => true;

    /// <summary>Whether a cover can ask for each value of a wide variable, rather than for its boundaries.</summary>
    public virtual bool IsCountable => true;

    /// <summary>Whether a value that the variable lacks is a fault in the program, rather than a broken rule.</summary>
    public virtual bool IsDeclared => false;

    /// <summary>Whether every serializer knows the type.</summary>
    public virtual bool IsPlain => true;

    /// <summary>The kind of a type that is not nullable.</summary>
    public static ValueKind Of(Type type) =>
        type == typeof(bool) ? new TruthKind()
        : type.IsEnum ? new EnumKind(type)
        : type == typeof(string) || type == typeof(char) ? new TextKind()
        : Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.Decimal
            ? new AmountKind(isWhole: type != typeof(decimal))
        : new ObjectKind();

    /// <summary>A value as sums and comparisons take it.</summary>
    public virtual Fraction NumberOf(object value) => Fraction.AsWritten(value) ?? default;

    /// <summary>The text of a wide variable's value. The model has the names of any other's.</summary>
    public virtual string TextOf(object value) => Convert.ToString(value, CultureInfo.InvariantCulture)!;

    /// <summary>The number of the value that some text stands for, other than by its name; or null.</summary>
    public virtual Fraction? Parse(string text) => null;

    /// <summary>What a number of any type stands for: a value's number, some text, or null for nothing.</summary>
    public virtual object? Interpret(object number) => null;

    /// <summary>A value as saved choices have it: a bool, a <see cref="Fraction"/> or a string.</summary>
    public virtual object Save(object value, string name) => name;

    /// <summary>What one of those stands for: a value's name, and else its number.</summary>
    public virtual (string? Name, Fraction? Number) Restore(object saved) => (saved as string, null);

    /// <summary>The number that some flags' names spell; null unless the type has those.</summary>
    public virtual Fraction? NumberOfFlags(string names) => null;

    // The types that .NET Standard lacks are known by name.
    protected static Fraction? ToNumber(object number) =>
        number.GetType().FullName
            is "System.Int128"
                or "System.UInt128"
                or "System.Half"
                or "System.IntPtr"
                or "System.UIntPtr"
            ? Fraction.Parse(Convert.ToString(number, CultureInfo.InvariantCulture)!)
            : Fraction.AsWritten(number);
}

/// <summary>A <c>bool</c>, which counts as 0 or 1.</summary>
internal sealed class TruthKind : ValueKind
{
    public override bool CanGrow => false;

    public override object Save(object value, string name) => value;

    public override (string? Name, Fraction? Number) Restore(object saved) =>
        (
            saved is bool truth
                ? truth
                    ? "true"
                    : "false"
                : null,
            null
        );
}

/// <summary>An integer or a decimal.</summary>
internal sealed class AmountKind(bool isWhole) : ValueKind
{
    public override bool IsNumeric => true;

    public override bool IsCountable => isWhole;

    public override Fraction? Parse(string text) => Fraction.Parse(text);

    public override object? Interpret(object number) => ToNumber(number);

    public override object Save(object value, string name) => NumberOf(value);

    public override (string? Name, Fraction? Number) Restore(object saved) => (null, saved as Fraction?);
}

/// <summary>An enum. Its codes follow its declaration, and not its numbers; those can change, so it is saved by name.</summary>
internal sealed class EnumKind(Type type) : ValueKind
{
    public override bool IsDeclared => true;

    public override Fraction? Parse(string text) => Fraction.Parse(text) ?? NumberOfFlags(text);

    public override object? Interpret(object number) => ToNumber(number);

    public override (string? Name, Fraction? Number) Restore(object saved) =>
        saved is string name ? (name, NumberOfFlags(name)) : default;

    // One name may be an alias. Flags have | or a comma between.
    public override Fraction? NumberOfFlags(string names)
    {
        string[] each = Array.ConvertAll(names.Split('|', ','), name => name.Trim());
        return
            (each.Length == 1 || type.IsDefined(typeof(FlagsAttribute), inherit: false))
            && !each.Except(Enum.GetNames(type)).Any()
            ? Fraction.Of(Enum.Parse(type, string.Join(",", each)))
            : null;
    }
}

/// <summary>A string or a character.</summary>
internal sealed class TextKind : ValueKind
{
    public override object? Interpret(object number) =>
        (number as IFormattable)?.ToString(null, CultureInfo.InvariantCulture);
}

/// <summary>Any other type, whose values are known only by their texts.</summary>
internal sealed class ObjectKind : ValueKind
{
    public override bool IsPlain => false;
}
