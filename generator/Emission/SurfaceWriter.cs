using Compiled.Generator.Descriptions;

namespace Compiled.Generator.Emission;

/// <summary>
/// Writes the members that a model gains, in C# 7.3 so that any project can compile them. Helpers are nested in
/// Choices where they can be, which keeps the type's own names free.
/// </summary>
internal static class SurfaceWriter
{
    public const string Plan = "Choices.__Plan";
    public const string RuleOwner = "global::Compiled.Runtime.IRuleOwner";

    private const string RuleList = "global::System.Collections.Generic.IReadOnlyList<global::Compiled.Rule>";

    public static string Write(Surface surface, CancellationToken cancellation)
    {
        var code = new CodeWriter(surface.Declaration.Depth, cancellation);
        string space = $"global::Compiled.Space<{surface.Type}>";
        code.Member("All the solutions.");
        code.Line($"public static {space} All => {Plan}.Model.All;");
        code.Member("The variables, to choose values for and to ask about.");
        code.Line($"public static Choices.__Vars0 Vars => {Plan}.Vars;");
        code.Member("A solution; the same one each time.");
        code.Line($"public static {surface.Type} Solve() => " + $"{(surface.HasGuards ? "All" : Plan)}.Solve();");
        code.Member("A random solution: by weight if the model has weights, and otherwise uniform.");
        code.Line($"public static {surface.Type} Sample(global::System.Random random = null) => All.Sample(random);");
        code.Member("The solutions that have the given values.");
        code.Line(
            $"public static {space} Given(Choices choices) => (choices ?? throw new "
                + "global::System.ArgumentNullException(\"choices\")).__sheet.ToSpace();"
        );
        WriteChecks(code, surface);
        new ValidationWriter(code, surface).WriteMethod();
        if (surface.IsFromFile)
        {
            FileModelWriter.WriteProperties(code, surface);
        }

        WriteObjectives(code, surface);
        new ViewWriter(code, surface).WriteChoices(() =>
        {
            new RuleWriter(code, surface).WriteLending();
            new MappingWriter(code, surface).Write();
        });
        return code.ToString();
    }

    // A derived model implements the interface again, so an object's own rules run through any reference to it.
    private static void WriteChecks(CodeWriter code, Surface surface)
    {
        (string isValid, string broken) = surface.IsFromFile
            ? ($"{Plan}.Model.CheckRules(this).Count == 0", $"{Plan}.Model.CheckRules(this)")
            : ($"{Plan}.IsValid(this)", $"{Plan}.BrokenRules(this)");
        bool isVirtual = surface.Declaration.IsInHierarchy;
        code.Member("Whether this is a solution: every variable is in its range and every rule holds.");
        code.Line($"public bool IsValid() => {(isVirtual ? $"(({RuleOwner})this).IsValid()" : isValid)};");
        code.Member("The rules that this breaks; none if it is a solution.");
        code.Line($"public {RuleList} BrokenRules() => {(isVirtual ? $"(({RuleOwner})this).BrokenRules()" : broken)};");
        if (isVirtual)
        {
            code.Member();
            code.Line($"bool {RuleOwner}.IsValid() => {isValid};");
            code.Member();
            code.Line($"{RuleList} {RuleOwner}.BrokenRules() => {broken};");
        }
    }

    private static void WriteObjectives(CodeWriter code, Surface surface)
    {
        code.Member("The objectives, to minimize or maximize.");
        code.Open("public static class Objectives");
        for (int index = 0; index < surface.Objectives.Count; index++)
        {
            code.Member($"The objective {CodeWriter.Xml(surface.Objectives[index])}.");
            code.Line(
                $"public static global::Compiled.Objective<{surface.Type}> "
                    + $"{Identifier.Of(surface.Objectives[index])} => {Plan}.Model.Objective({index});"
            );
        }

        code.Close();
    }
}
