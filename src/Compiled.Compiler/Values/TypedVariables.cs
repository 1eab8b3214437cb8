namespace Compiled.Compiler.Values;

/// <summary>Gives a variable that was found by its name the type that a program knows it by.</summary>
internal static class TypedVariables
{
    /// <summary>An enum that has been read is held as objects, and gets its type here.</summary>
    /// <exception cref="InvalidCastException">It has another type.</exception>
    public static Variable<Solution, TValue> Cast<TValue>(Variable<Solution> variable) =>
        variable is Variable<Solution, TValue> typed ? typed
        : variable is Variable<Solution, object?>
        && variable.PlainType.IsEnum
        && variable.Values.All(value => value is TValue || (value is null && default(TValue) is null))
            ? Retype(variable, [.. variable.Values.Select(value => (TValue)value!)])
        : throw new InvalidCastException(
            $"{variable.Name} is of type {NameOf(variable.PlainType, variable.BoxedValue(0) is null)}, and not {NameOf(typeof(TValue), false)}."
        );

    /// <summary>The same variable of a model, with some other objects for its values, which are matched by their texts.</summary>
    /// <exception cref="ArgumentException">A value has no object, or several.</exception>
    public static Variable<Solution, TValue> Match<TValue>(
        Variable<Solution> variable,
        IEnumerable<TValue> values,
        Func<TValue, string>? text
    )
    {
        if (variable.IsNumeric)
        {
            return Cast<TValue>(variable);
        }

        ILookup<string, TValue> byText = values.ToLookup(value => ValueTexts.Of(value, text), StringComparer.Ordinal);
        TValue[] matched = Array.ConvertAll(variable.ValueNames, name => byText[name].Distinct().ToArray() is var found
            && found.Length == 1
                ? found[0]
            : name == "null" && found.Length == 0 && default(TValue) is null ? default!
            : throw new ArgumentException(
                $"{variable.Name} has the value '{name}', which is the text of {(found.Length == 0 ? "none" : "several")} of those given.",
                nameof(values)
            ));
        return Retype(variable, matched);
    }

    private static Variable<Solution, TValue> Retype<TValue>(Variable<Solution> variable, TValue[] values)
    {
        Domain<Solution> domain = new ValueList<TValue>(values, variable.ValueNames).Domain;
        return domain.Kind.IsNumeric ? Cast<TValue>(variable) : (Variable<Solution, TValue>)variable.WithDomain(domain);
    }

    private static string NameOf(Type type, bool hasNull) =>
        Nullable.GetUnderlyingType(type) is { } plain
            ? plain.Name + "?"
            : type.Name + (hasNull && type.IsValueType ? "?" : "");
}
