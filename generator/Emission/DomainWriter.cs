using System.Globalization;
using System.Numerics;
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
            IntegerScalar integers => NumberIntegers(integers),
            _ => NumberNullable((NullableScalar)scalar),
        };
        code.Method($"private static {scalar.Type} Value{scalar.Domain}(int code)", valueOfCode);
        code.Method($"internal static int Code{scalar.Domain}({scalar.Type} value)", codeOfValue);
    }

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

    // Values are written as numbers, so that no alias, keyword or obsolete member can get in the way.
    private static (string[], string[]) NumberMembers(EnumScalar scalar)
    {
        EnumValue[] members = scalar.Members;
        IEnumerable<string> values = members.Select(
            (member, code) =>
                $"    {(code == members.Length - 1 ? "default" : $"case {code}")}: return {Cast(member)}; "
                + $"// {member.Name}"
        );
        IEnumerable<string> codes = members.Select((member, code) => $"    case {Cast(member)}: return {code};");
        return (
            ["switch (code)", "{", .. values, "}"],
            ["switch (value)", "{", .. codes, $"    default: return {(scalar.IsNarrowed ? Rejected : Unknown)};", "}"]
        );

        string Cast(EnumValue member) => $"({scalar.Type})({Text(member.Number)})";
    }

    private static (string[], string[]) NumberIntegers(IntegerScalar scalar)
    {
        (List<string> values, List<string> codes) = ([], []);
        string wide = scalar.Intervals[^1].Last > long.MaxValue ? "decimal" : "long";
        BigInteger start = 0;
        foreach (Interval interval in scalar.Intervals)
        {
            string first = $"({Text(interval.First)}{(wide == "long" ? "L" : "m")})";
            string value = $"return ({scalar.Type})({(start.IsZero ? "code" : $"code - {Text(start)}")} + {first});";
            string test = $"value >= {Text(interval.First)} && value <= {Text(interval.Last)}";
            string code = $"(int)(({wide})value - {first}){(start.IsZero ? "" : $" + {Text(start)}")}";
            start += interval.Count;
            bool isLast = interval == scalar.Intervals[^1];
            values.Add(isLast ? value : $"if (code < {Text(start)}) {value}");
            codes.Add(isLast ? $"return {test} ? {code} : {Unknown};" : $"if ({test}) return {code};");
        }

        return ([.. values], [.. codes]);
    }

    private static (string[], string[]) NumberNullable(NullableScalar scalar)
    {
        (string value, string code) = (
            $"Value{scalar.Underlying.Domain}",
            $"Code{scalar.Underlying.Domain}(value.Value)"
        );
        return scalar.HasNull
            ? (
                [$"return code == 0 ? default({scalar.Type}) : {value}(code - 1);"],
                [$"return !value.HasValue ? 0 : {code} < 0 ? {code} : {code} + 1;"]
            )
            : ([$"return {value}(code);"], [$"return value.HasValue ? {code} : {Rejected};"]);
    }
}
