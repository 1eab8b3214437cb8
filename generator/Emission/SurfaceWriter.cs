using Compiled.Generator.Reading;
using Microsoft.CodeAnalysis.CSharp;

namespace Compiled.Generator.Emission;

/// <summary>
/// Writes the members that a model gains, in C# 7.3 so that any project can compile them. Helpers are nested in
/// Choices where they can be, which keeps the type's own names free.
/// </summary>
internal static class SurfaceWriter
{
    public const string Plan = "Choices.__Plan";

    private const string RuleList = "global::System.Collections.Generic.IReadOnlyList<global::Compiled.Rule>";

    public static string Write(Surface surface)
    {
        var code = new CodeWriter(surface.Declaration.Headers.Split('\n').Length);
        string space = $"global::Compiled.Space<{surface.Type}>";
        code.Member("All the solutions.");
        code.Line($"public static {space} All => {Plan}.Model.All;");
        code.Member("The variables, to choose values for and to ask about.");
        code.Line($"public static Choices.__Vars0 Vars => {Plan}.Vars;");
        code.Member("A solution; the same one each time.");
        code.Line($"public static {surface.Type} Solve() => {Plan}.Solve();");
        code.Member("A random solution: by weight if the model has weights, and otherwise exactly uniform.");
        code.Line($"public static {surface.Type} Sample(global::System.Random random = null) => All.Sample(random);");
        code.Member("The solutions that have the given values.");
        code.Line($"public static {space} Given(Choices choices) => (choices ?? throw new global::System.ArgumentNullException(\"choices\")).__sheet.ToSpace();");
        WriteChecks(code, surface);
        if (surface.IsFromFile)
        {
            FileModelWriter.WriteProperties(code, surface);
        }

        WriteObjectives(code, surface);
        new ViewWriter(code, surface).WriteChoices(() => new MappingWriter(code, surface).Write());
        return code.ToString();
    }

    private static void WriteChecks(CodeWriter code, Surface surface)
    {
        const string IsValid = "Whether this is a solution: every variable is in its range and every rule holds.";
        const string Broken = "The rules that this breaks; none if it is a solution.";
        if (surface.IsFromFile)
        {
            code.Method("public bool IsValid()", ["return this.BrokenRules().Count == 0;"], IsValid);
            code.Method($"public {RuleList} BrokenRules()", [$"return {Plan}.Model.CheckRules(this);"], Broken);
            return;
        }

        string[] conditions = [.. surface.InnerModels.Select(use => use.Access + ".IsValid()"), .. surface.Rules.Select(rule => rule.Check!)];
        code.Method(
            "public bool IsValid()",
            [$"if ({Plan}.CheckRanges(this) != null) return false;", .. conditions.Select(condition => $"if (!({condition})) return false;"), "return true;"],
            IsValid);
        code.Method(
            $"public {RuleList} BrokenRules()",
            [
                $"global::System.Collections.Generic.List<global::Compiled.Rule> broken = {Plan}.CheckRanges(this);",
                "if (broken != null) return broken;",
                "broken = new global::System.Collections.Generic.List<global::Compiled.Rule>();",
                .. surface.InnerModels.Select(use => $"{Plan}.Model.AddInnerRules(broken, {SymbolDisplay.FormatLiteral(use.Path, quote: true)}, {use.Access}.BrokenRules());"),
                .. surface.Rules.Select(rule => $"if (!({rule.Check})) broken.Add({Plan}.Model.Rule({rule.Index}));"),
                "return broken;",
            ],
            Broken);
    }

    private static void WriteObjectives(CodeWriter code, Surface surface)
    {
        code.Member("The objectives, to minimize or maximize.");
        code.Open("public static class Objectives");
        for (int index = 0; index < surface.Objectives.Count; index++)
        {
            code.Member($"The objective {CodeWriter.Xml(surface.Objectives[index])}.");
            code.Line($"public static global::Compiled.Objective<{surface.Type}> {Symbols.Escape(surface.Objectives[index])} => {Plan}.Model.Objective({index});");
        }

        code.Close();
    }
}
