using Compiled.Generator.Descriptions;

namespace Compiled.Generator.Emission;

/// <summary>
/// Writes the properties of a model from a file. Its bools are packed 64 to a field, which keeps a solution of
/// thousands of features small, and keeps the methods that make and read one short.
/// </summary>
internal static class FileModelWriter
{
    // With no more variables than this, a model has them all itself.
    private const int MostWithoutBases = 4 * ViewWriter.MostInOneClass;

    public static string BaseOf(Declaration declaration, int part) => $"__{declaration.Name}Part{part}";

    /// <summary>
    /// The classes that a large model inherits most of its properties from, as its views do; empty if it has none. The
    /// first properties are in the most derived, so that reflection lists them in the file's order.
    /// </summary>
    public static string WriteBases(Surface surface, CancellationToken cancellation)
    {
        var code = new CodeWriter(surface.Declaration.Depth - 1, cancellation);
        Member[][] parts = PartsOf(surface);
        for (int part = 1; part < parts.Length; part++)
        {
            code.Member($"Some of the properties of {surface.Declaration.Name}.");
            code.Line(ViewWriter.NotBrowsable);
            code.Open(
                $"{surface.Declaration.AccessOfBase} abstract class {BaseOf(surface.Declaration, part)}"
                    + (part + 1 < parts.Length ? " : " + BaseOf(surface.Declaration, part + 1) : "")
            );
            WriteProperties(code, surface, parts[part], "internal");
            code.Close();
        }

        return code.ToString();
    }

    public static void WriteProperties(CodeWriter code, Surface surface) =>
        WriteProperties(code, surface, PartsOf(surface)[0], "private");

    private static Member[][] PartsOf(Surface surface) =>
        surface.Declaration.AccessOfBase is null || surface.Shape.Members.Count <= MostWithoutBases
            ?
            [
                [.. surface.Shape.Members],
            ]
            :
            [
                .. surface.Shape.Members.GroupBy(
                    member => member.Offset / ViewWriter.MostInOneClass,
                    (_, part) => part.ToArray()
                ),
            ];

    private static void WriteProperties(CodeWriter code, Surface surface, Member[] members, string access)
    {
        (string modifier, string setter) = surface.Declaration.IsReadOnly ? ("readonly ", "init") : ("", "set");
        code.Member();
        code.Lines(Words(members).Select(word => $"{access} {modifier}ulong __bits{word};"));
        if (surface.Declaration.IsReadOnly)
        {
            // A read-only field can be set only by an init accessor.
            code.Lines(
                Words(members).Select(word => $"private ulong __Bits{word} {{ init => __bits{word} = value; }}")
            );
        }

        foreach (Member member in members)
        {
            // Operators whose two sides have one type take the compiler's short path, which counts over thousands of
            // properties.
            (string field, string mask, string rest) = (
                $"__bits{member.Offset >> 6}",
                $"0x{1UL << member.Offset:X}UL",
                $"0x{~(1UL << member.Offset):X}UL"
            );
            code.Member($"The variable {CodeWriter.Xml(member.Name)}.");
            code.Line(
                member.Shape == Scalar.Boolean
                    ? $"public bool {member.Identifier} {{ get => ({field} & {mask}) != 0UL; {setter} "
                        + $"=> {field} = value ? {field} | {mask} : {field} & {rest}; }}"
                    : $"public {member.Shape.Type} {member.Identifier} {{ get; {setter}; }}"
            );
        }
    }

    public static void WriteMapping(CodeWriter code, Surface surface)
    {
        ILookup<int, Member> bools = surface
            .Shape.Members.Where(member => member.Shape == Scalar.Boolean)
            .ToLookup(member => member.Offset >> 6);
        List<Member> others = surface.Shape.Members.FindAll(member => member.Shape != Scalar.Boolean);
        code.Method(
            $"private static {surface.Type} Create0(int[] codes, int at)",
            [
                $"return new {surface.Type}",
                "{",
                .. bools.Select(word =>
                    $"    __{(surface.Declaration.IsReadOnly ? 'B' : 'b')}its{word.Key} "
                    + $"= global::Compiled.Runtime.Codes.Pack(codes, {64 * word.Key}){MaskOf(word, others.Count > 0)},"
                ),
                .. others.Select(member =>
                    $"    {member.Identifier} = Value{((Scalar)member.Shape).Domain}(codes[{member.Offset}]),"
                ),
                "};",
            ]
        );
        code.Method(
            $"private static int Read0({surface.Type} value, int index)",
            [
                .. Switch(
                    "index",
                    others.Select(member =>
                        $"case {member.Offset}: return Code{((Scalar)member.Shape).Domain}(value.{member.Identifier});"
                    )
                ),
                .. Switch(
                    "index >> 6",
                    bools.Select(word => $"case {word.Key}: return (int)((value.__bits{word.Key} >> index) & 1);")
                ),
                "return -1;",
            ]
        );
    }

    private static IEnumerable<int> Words(Member[] members) =>
        members.Where(member => member.Shape == Scalar.Boolean).Select(member => member.Offset >> 6).Distinct();

    // The places of other variables stay zero, so that equal solutions have equal fields.
    private static string MaskOf(IEnumerable<Member> word, bool hasGaps) =>
        hasGaps ? $" & 0x{word.Aggregate(0UL, (mask, member) => mask | (1UL << member.Offset)):X}UL" : "";

    private static string[] Switch(string subject, IEnumerable<string> cases) =>
        cases.Select(line => "    " + line).ToArray() is { Length: > 0 } lines
            ? [$"switch ({subject})", "{", .. lines, "}"]
            : [];
}
