using Compiled.Generator.Descriptions;

namespace Compiled.Generator.Emission;

/// <summary>Writes the code that runs a class's own rules, for <c>IsValid</c> and <c>BrokenRules</c>.</summary>
internal sealed class RuleWriter(CodeWriter code, Surface surface)
{
    public const string RuleList = "global::System.Collections.Generic.List<global::Compiled.Rule>";

    /// <summary>The method of a model's <c>Choices</c> that runs its private rules for a derived model.</summary>
    public const string LendingMethod = "__Holds";

    private const string TableRule = "global::Compiled.Runtime.TableRule";

    private IEnumerable<Member> InnerModels =>
        surface.Shape.Members.Where(member => member.Shape.Innermost is ModelShape);

    public void Write()
    {
        foreach (Member member in surface.Shape.Members.Where(member => member.Shape is not Scalar))
        {
            string read = ShapeWriter.Read(surface, member.Shape, "solution." + member.Identifier, "index");
            code.Method(
                $"private static bool IsInRange{surface.Shape.Members.IndexOf(member)}({surface.Type} solution)",
                [
                    $"for (int index = 0; index < {member.Shape.Size}; index++) if ({read} < 0) return false;",
                    "return true;",
                ]
            );
        }

        foreach (RuleCheck rule in surface.Rules.Where(rule => rule.Test is TableTest))
        {
            code.Member();
            code.Line($"private static {TableRule} _table{rule.Index};");
            code.Line(
                $"private static {TableRule} Table{rule.Index} => _table{rule.Index} ?? (_table{rule.Index} "
                    + $"= new {TableRule}(\"{((TableTest)rule.Test).Diagram}\"));"
            );
        }

        WriteCheckRanges();
        WriteIsValid();
        WriteBrokenRules();
    }

    /// <summary>Lets a derived model run the rules that it cannot reach.</summary>
    public void WriteLending()
    {
        if (surface.Lent.Count > 0)
        {
            code.Method(
                $"{ViewWriter.NotBrowsable} public static bool {LendingMethod}({surface.Type} solution, string rule)",
                [
                    .. surface.Lent.Select(rule =>
                        $"if (rule == {Literals.Of(rule.Identifier)}) return {Holds(rule)};"
                    ),
                    "throw new global::System.InvalidOperationException(\"The base model no longer has the rule "
                        + "\" + rule + \". Build the derived one again.\");",
                ],
                "For generated code."
            );
        }
    }

    private static string Holds(CallTest call) =>
        call.Lender is null
            ? Call(call) + (call.IsFactor ? " != 0" : "")
            : $"{call.Lender}.Choices.{LendingMethod}(solution, {Literals.Of(call.Identifier)})";

    private static string Holds(RuleCheck rule) =>
        rule.Test switch
        {
            CallTest call => Holds(call),
            TableTest table =>
                $"Table{rule.Index}.Allows({string.Join(", ", table.Variables.Select(variable => $"(int)Read0(solution, {variable})"))})",
            ValueTest value => $"Read0(solution, {value.Variable}) != {value.Code}",
            SameTest same => $"solution.{same.First} == solution.{same.Second}",
            _ => throw new ArgumentOutOfRangeException(nameof(rule)),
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
    private static string ForEachModel(Member member, Func<string, string, string> statement) =>
        ForEachModel(member.Shape, "solution." + member.Identifier, Literals.Of(member.Name), statement);

    private static string ForEachModel(Shape shape, string value, string path, Func<string, string, string> statement)
    {
        string isThere = $"if (!({ShapeWriter.IsNull(shape, value)})) ";
        if (shape is not Holder holder || shape is OptionalShape)
        {
            return isThere
                + statement(shape is OptionalShape optional ? ShapeWriter.Inside(optional, value) : value, path);
        }

        string[] lengths = shape is ArrayShape array
            ? [.. array.Lengths.Select((_, axis) => $"{value}.GetLength({axis})")]
            : [$"{ShapeWriter.Enumerable}.Count({value})"];
        string[] indices = [.. lengths.Select((_, axis) => "i" + axis)];
        string element =
            shape is ArrayShape
                ? $"{value}[{string.Join(", ", indices)}]"
                : $"{ShapeWriter.Enumerable}.ElementAt({value}, i0)";
        return isThere
            + string.Concat(
                indices.Select((index, axis) => $"for (int {index} = 0; {index} < {lengths[axis]}; {index}++) ")
            )
            + ForEachModel(
                holder.Element,
                element,
                $"{path} + \"[\" + {string.Join(" + \", \" + ", indices)} + \"]\"",
                statement
            );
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
                .. surface.Rules.Select(rule => $"if (!({Holds(rule)})) return false;"),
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
                    $"try {{ if ({Guard(rule)}!({Holds(rule)})) broken.Add(Opened.Rule({rule.Index})); "
                    + $"}} catch when (outside != null) {{ }}"
                ),
                "return broken;",
            ]
        );

    private string Guard(RuleCheck rule) =>
        rule.Needs.Length == 0
            ? ""
            : string.Concat(
                surface
                    .Shape.Members.Where(member => member.Shape != Scalar.Boolean && rule.Needs.Contains(member.Name))
                    .Select(member => IsInRange(member) + " && ")
            );
}
