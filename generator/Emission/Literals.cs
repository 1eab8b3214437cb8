using System.Globalization;
using Compiled.Generator.Descriptions;
using Microsoft.CodeAnalysis.CSharp;

namespace Compiled.Generator.Emission;

/// <summary>Constants as C#.</summary>
internal static class Literals
{
    public static string Of(bool truth) => truth ? "true" : "false";

    public static string Of(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    /// <summary>An expression of exactly the constant's type.</summary>
    public static string Of(Constant constant) =>
        constant.Value switch
        {
            Constant[] items => $"new {constant.Type} {{ {string.Join(", ", items.Select(Of))} }}",
            TypeName name => $"typeof({name.Type})",
            var value => Primitive(value) is { } text ? $"({constant.Type})({text})" : $"default({constant.Type})",
        };

    public static string Of(AttributeCall attribute)
    {
        string call = $"new {attribute.Type}({string.Join(", ", attribute.Arguments.Select(Of))})";
        string settings = string.Join(
            ", ",
            attribute.Settings.Select(setting => $"{setting.Name} = {Of(setting.Value)}")
        );
        return settings.Length == 0 ? call : $"{call} {{ {settings} }}";
    }

    private static string? Primitive(object? value) =>
        value switch
        {
            null or DateTime => null,
            bool truth => Of(truth),
            string text => Of(text),
            char letter => SymbolDisplay.FormatLiteral(letter, quote: true),
            float single => $"(float)({Primitive((double)single)})",
            double.NaN => "double.NaN",
            double.PositiveInfinity => "double.PositiveInfinity",
            double.NegativeInfinity => "double.NegativeInfinity",
            double real => real.ToString("G17", CultureInfo.InvariantCulture) + "d",
            decimal exact => exact.ToString(CultureInfo.InvariantCulture) + "m",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
