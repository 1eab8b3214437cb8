using Compiled.Generator.Descriptions;

namespace Compiled.Generator.Emission;

/// <summary>Writes the code that runs a class's own rules, for <c>IsValid</c> and <c>BrokenRules</c>.</summary>
internal sealed class RuleWriter(CodeWriter code, Surface surface)
{
    public const string RuleList = "global::System.Collections.Generic.List<global::Compiled.Rule>";

    private IEnumerable<Member> InnerModels =>
        surface.Shape.Members.Where(member => member.Shape.Innermost is ModelShape);

    public void Write()
    {
        foreach (Member member in surface.Shape.Members.Where(member => member.Shape is not Scalar))
        {
            string read = MappingWriter.Read(surface, member.Shape, "solution." + member.Identifier, "index");
            code.Method(
                $"private static bool IsInRange{surface.Shape.Members.IndexOf(member)}({surface.Type} solution)",
                [
                    $"for (int index = 0; index < {member.Shape.Size}; index++) if ({read} < 0) return false;",
                    "return true;",
                ]
            );
        }

        WriteCheckRanges();
        WriteIsValid();
        WriteBrokenRules();
    }

    private static string Holds(RuleTest test) =>
        test switch
        {
            CallTest { IsFactor: true } factor => Call(factor) + " != 0",
            CallTest rule => Call(rule),
            ValueTest value => $"Read0(solution, {value.Variable}) != {value.Code}",
            SameTest same => $"solution.{same.First} == solution.{same.Second}",
            _ => throw new ArgumentOutOfRangeException(nameof(test)),
        };

    // A method group leaves out the overloads that have parameters, even optional ones.
    private static string Call(CallTest call)
    {
        string member = $"{(call.Interface is null ? "solution" : $"(({call.Interface})solution)")}.{call.Identifier}";
        if (!call.IsMethod)
        {
            return member;
        }

        return call.IsOverloaded
            ? $"new global::System.Func<{(call.IsFactor ? "double" : "bool")}>({member})()"
            : member + "()";
    }

    // A statement for each inner model that is there, given the C# that reaches it and the C# of its path.
    private static string ForEachModel(Member member, Func<string, string, string> statement)
    {
        string access = "solution." + member.Identifier;
        if (member.Shape is not ArrayShape array)
        {
            return $"if ((object){access} != null) {statement(access, Literals.Of(member.Name))}";
        }

        string[] indices = [.. array.Lengths.Select((_, axis) => "i" + axis)];
        IEnumerable<string> loops = indices.Select(
            (index, axis) => $"for (int {index} = 0; {index} < {access}.GetLength({axis}); {index}++) "
        );
        string element = $"{access}[{string.Join(", ", indices)}]";
        string path = $"{Literals.Of(member.Name + "[")} + {string.Join(" + \", \" + ", indices)} + \"]\"";
        return $"if ({access} != null) {string.Concat(loops)}if ((object){element} != null) {statement(element, path)}";
    }

    private string IsInRange(Member member) =>
        member.Shape is Scalar scalar
            ? $"Code{scalar.Domain}(solution.{member.Identifier}) >= 0"
            : $"IsInRange{surface.Shape.Members.IndexOf(member)}(solution)";

    // The plan is opened only to describe a value that is out of range.
    private void WriteCheckRanges() =>
        code.Method(
            $"private static {RuleList} CheckRanges({surface.Type} solution)",
            [
                .. surface
                    .Shape.Members.Where(member => member.Shape != Scalar.Boolean)
                    .Select(member => $"if (!({IsInRange(member)})) return Opened.CheckRanges(solution);"),
                "return null;",
            ]
        );

    private void WriteIsValid() =>
        code.Method(
            $"internal static bool IsValid({surface.Type} solution)",
            [
                "if (CheckRanges(solution) != null) return false;",
                .. InnerModels.Select(member =>
                    ForEachModel(member, (inner, _) => $"if (!{inner}.IsValid()) return false;")
                ),
                .. surface.Rules.Select(rule => $"if (!({Holds(rule.Test)})) return false;"),
                "return true;",
            ]
        );

    // The build has shown that no rule fails or runs on while all values are in range. Otherwise one may, and is passed
    // over.
    private void WriteBrokenRules() =>
        code.Method(
            $"internal static {RuleList} BrokenRules({surface.Type} solution)",
            [
                $"{RuleList} outside = CheckRanges(solution);",
                $"{RuleList} broken = outside ?? new {RuleList}();",
                .. InnerModels.Select(member =>
                    ForEachModel(member, (inner, path) =>
                        $"Opened.AddInnerRules(broken, {path}, {inner}.BrokenRules());"
                    )
                ),
                .. surface.Rules.Select(rule =>
                    $"try {{ if ({Guard(rule)}!({Holds(rule.Test)})) broken.Add(Opened.Rule({rule.Index})); "
                    + $"}} catch when (outside != null) {{ }}"
                ),
                "return broken;",
            ]
        );

    private string Guard(RuleCheck rule) =>
        string.Concat(
            surface
                .Shape.Members.Where(member => member.Shape != Scalar.Boolean && rule.Needs.Contains(member.Name))
                .Select(member => IsInRange(member) + " && ")
        );
}
