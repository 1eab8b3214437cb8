using System.Globalization;
using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Generator.Descriptions;

namespace Compiled.Generator.Emission;

/// <summary>Writes the two methods between a scalar's values and their codes.</summary>
internal static class DomainWriter
{
    private const int LargestSwitch = 64;

    // The codes of a value that the variable does not have. For an enum, only the first is a programming error.
    private const string Unknown = "-1";
    private const string Rejected = "-3";

    public static void Write(CodeWriter code, Scalar scalar)
    {
        (string[] valueOfCode, string[] codeOfValue) = scalar switch
        {
            BooleanScalar { Only: null } => (["return code != 0;"], ["return value ? 1 : 0;"]),
            BooleanScalar { Only: bool only } => (
                [$"return {Literals.Of(only)};"],
                [$"return value == {Literals.Of(only)} ? 0 : {Unknown};"]
            ),
            EnumScalar values => FlagBitsOf(values) is { } bits ? NumberFlags(values, bits) : NumberMembers(values),
            NumberScalar numbers => NumberRanges(numbers),
            ListedScalar listed => NumberListed(listed),
            _ => NumberNullable((NullableScalar)scalar),
        };
        code.Method($"private static {scalar.Type} Value{scalar.Domain}({CodeType(scalar)} code)", valueOfCode);
        code.Method($"internal static {CodeType(scalar)} Code{scalar.Domain}({scalar.Type} value)", codeOfValue);
    }

    private static string CodeType(Scalar scalar) => scalar.IsLong ? "decimal" : "int";

    private static string Text(BigInteger number) => number.ToString(CultureInfo.InvariantCulture);

    // The bits of a large enum whose values are all the sets of those bits; otherwise null.
    private static int[]? FlagBitsOf(EnumScalar scalar)
    {
        BigInteger all = scalar.Members.Aggregate(BigInteger.Zero, (union, member) => union | member.Number);
        int[] bits = [.. Enumerable.Range(0, 63).Where(bit => !(all >> bit).IsEven)];
        bool isEverySet =
            scalar.IsFlags
            && all.Sign > 0
            && all <= long.MaxValue
            && BigInteger.One << bits.Length == scalar.Members.Length;
        return isEverySet && scalar.Members.Length > LargestSwitch ? bits : null;
    }

    private static (string[], string[]) NumberFlags(EnumScalar scalar, int[] bits)
    {
        string deposit = string.Join(" | ", bits.Select((bit, place) => $"((code >> {place} & 1L) << {bit})"));
        string extract = string.Join(" | ", bits.Select((bit, place) => $"((int)(bits >> {bit} & 1) << {place})"));
        string outside = scalar.IsNarrowed ? Rejected : Unknown;
        return (
            [$"return ({scalar.Type})({deposit});"],
            [
                "long bits = unchecked((long)value);",
                $"return (bits & ~{Text(scalar.Members[^1].Number)}L) != 0 ? {outside} : {extract};",
            ]
        );
    }

    private static (string[], string[]) NumberMembers(EnumScalar scalar) =>
        Switches(
            [
                .. scalar.Members.Select(member =>
                    member.Identifiers.Length > 0
                        ? string.Join(" | ", member.Identifiers.Select(name => $"{scalar.Type}.{name}"))
                        : $"({scalar.Type})({Text(member.Number)})"
                ),
            ],
            scalar.IsNarrowed ? Rejected : Unknown
        );

    private static (string[], string[]) NumberListed(ListedScalar scalar) =>
        Switches([.. scalar.Listed.Select(value => Literals.Of(new Constant(scalar.Type, value)))], Unknown);

    private static (string[], string[]) Switches(string[] values, string outside) =>
        (
            [
                "switch (code)",
                "{",
                .. values.Select(
                    (value, code) => $"    {(code == values.Length - 1 ? "default" : $"case {code}")}: return {value};"
                ),
                "}",
            ],
            [
                "switch (value)",
                "{",
                .. values.Select((value, code) => $"    case {value}: return {code};"),
                $"    default: return {outside};",
                "}",
            ]
        );

    private static (string[], string[]) NumberRanges(NumberScalar scalar)
    {
        (List<string> values, List<string> codes) = ([], []);
        bool isStepped = scalar.Places is not null || scalar.Step != 1;
        string wide = isStepped || scalar.IsLong || scalar.Indices.Last > long.MaxValue ? "decimal" : "long";
        string suffix = wide == "long" ? "L" : "m";
        string step = scalar.TextOf(scalar.Step) + suffix;
        BigInteger start = 0;
        foreach (Interval interval in scalar.Indices.Intervals)
        {
            (string least, string most) = (
                scalar.TextOf(scalar.UnitsAt(interval.First)),
                scalar.TextOf(scalar.UnitsAt(interval.Last))
            );
            string first = $"({least}{suffix})";
            string offset = $"(({wide})value - {first})";
            string position = start.IsZero ? "code" : $"code - {CodeText(start)}";
            string value = $"return ({scalar.Type})({(isStepped ? $"({position}) * {step}" : position)} + {first});";
            string test = isStepped
                ? $"value >= {least}m && value <= {most}m && {offset} % {step} == 0"
                : $"value >= {least} && value <= {most}";
            string code =
                $"({CodeType(scalar)}){(isStepped ? $"({offset} / {step})" : offset)}{(start.IsZero ? "" : $" + {CodeText(start)}")}";
            start += interval.Count;
            bool isLast = interval == scalar.Indices.Intervals[^1];
            values.Add(isLast ? value : $"if (code < {CodeText(start)}) {value}");
            codes.Add(isLast ? $"return {test} ? {code} : {Unknown};" : $"if ({test}) return {code};");
        }

        return ([.. values], [.. codes]);

        string CodeText(BigInteger code) => Text(code) + (scalar.IsLong ? "m" : "");
    }

    private static (string[], string[]) NumberNullable(NullableScalar scalar)
    {
        (string isThere, string inner) =
            scalar.Type == "string" ? ("(value != null)", "value") : ("value.HasValue", "value.Value");
        (string value, string code) = ($"Value{scalar.Underlying.Domain}", $"Code{scalar.Underlying.Domain}({inner})");
        return scalar.HasNull
            ? (
                [
                    $"return code == 0 ? default({scalar.Type}) : "
                        + $"{value}({(scalar.IsLong ? $"({CodeType(scalar.Underlying)})(code - 1)" : "code - 1")});",
                ],
                [$"return !{isThere} ? 0 : {code} < 0 ? {code} : {code} + {(scalar.IsLong ? "1m" : "1")};"]
            )
            : ([$"return {value}(code);"], [$"return {isThere} ? {code} : {Rejected};"]);
    }
}
