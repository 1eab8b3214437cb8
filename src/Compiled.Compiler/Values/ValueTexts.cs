using System.Globalization;
using Compiled.Conditions.Calculations;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Values;

namespace Compiled.Compiler.Values;

/// <summary>Names a program's own values, by which they are printed and saved.</summary>
internal static class ValueTexts
{
    /// <summary>A value's text in every culture and time zone.</summary>
    public static string Of(object? value) =>
        value switch
        {
            null => "null",
            DateOnly or TimeOnly or DateTime or DateTimeOffset => ((IFormattable)value)
                .ToString("O", CultureInfo.InvariantCulture)
                .Replace(".0000000", "", StringComparison.Ordinal),
            IConvertible => Primitives.TextOf(value),
            _ => InInvariantCulture(value),
        };

    public static string Of<TValue>(TValue value, Func<TValue, string>? text) =>
        text is null || value is null ? Of(value) : text(value) ?? "null";

    /// <summary>Checks the values of a variable, and puts them in order.</summary>
    /// <exception cref="ArgumentException">There are none or too many, or two cannot be told apart.</exception>
    public static ValueList<TValue> List<TValue>(string name, IEnumerable<TValue> values, Func<TValue, string>? text)
    {
        TValue[] all = [.. values.Take(Cases.MostValues + 1)];
        all = ValueKind.Of(Primitives.Plain(typeof(TValue))).IsNumeric
            ? [.. all.Order()]
            : [.. all.OrderBy(value => value is not null)];
        string[] names = Array.ConvertAll(all, value => Of(value, text));
        (HashSet<string> texts, HashSet<ValueTuple<TValue>> seen) = (new(StringComparer.Ordinal), []);
        string? fault =
            all.Length == 0 ? "has no values"
            : all.Length > Cases.MostValues
                ? $"has more than {Cases.MostValues} values. Make it a Range of their numbers"
            : Array.FindIndex(all, value =>
                value is double.NaN or float.NaN
                || (
                    value is double or float && double.IsInfinity(Convert.ToDouble(value, CultureInfo.InvariantCulture))
                )
            )
                is int odd
                    and >= 0
                ? $"has the value {names[odd]}, which is no finite number"
            : Array.FindIndex(all, value => !seen.Add(new(value))) is int twice and >= 0
                ? $"has the value '{names[twice]}' twice"
            : Array.Find(names, own => !texts.Add(own)) is { } shared
                ? $"has two values with the text '{shared}', by which a value is printed and saved. Pass a function that gives each a text of its own"
            : null;
        return fault is null
            ? new ValueList<TValue>(all, names)
            : throw new ArgumentException($"{name} {fault}.", nameof(values));
    }

    // A record prints its members in the thread's culture.
    private static string InInvariantCulture(object value)
    {
        (CultureInfo before, CultureInfo.CurrentCulture) = (CultureInfo.CurrentCulture, CultureInfo.InvariantCulture);
        try
        {
            return Primitives.TextOf(value) ?? "";
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
