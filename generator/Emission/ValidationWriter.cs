using Compiled.Generator.Descriptions;

namespace Compiled.Generator.Emission;

/// <summary>Writes <c>IValidatableObject.Validate</c>, and what reads the rules' messages from resources.</summary>
internal sealed class ValidationWriter(CodeWriter code, Surface surface)
{
    public const string Namespace = "global::System.ComponentModel.DataAnnotations";
    public const string Contract = Namespace + ".IValidatableObject";

    private const string Results = $"global::System.Collections.Generic.IEnumerable<{Namespace}.ValidationResult>";

    /// <summary>Lets the next method make a <c>ValidationContext</c> with no warning from the trimmer.</summary>
    public static void AllowContext(CodeWriter code, Surface surface)
    {
        if (surface.Declaration.Can(Abilities.TrimAnnotations))
        {
            code.Line(
                "[global::System.Diagnostics.CodeAnalysis.UnconditionalSuppressMessage(\"Trimming\", "
                    + "\"IL2026\", Justification = \"The model's properties are kept.\")]"
            );
        }
    }

    public void WriteMethod()
    {
        if (surface.Declaration.IsValidatable)
        {
            code.Member();
            code.Line("[global::System.Runtime.CompilerServices.CompilerGenerated]");
            code.Line(
                $"{Results} {Contract}.Validate({Namespace}.ValidationContext context) => "
                    + $"{SurfaceWriter.Plan}.Validate(this, context);"
            );
        }
    }

    public void WriteHelpers()
    {
        if (surface.Resources.Count > 0)
        {
            WriteLookup(
                "string MessageOf",
                surface.Resources.Select(resource => (resource.Key, "(string)" + Access.Read(resource.Member, null)))
            );
        }

        if (!surface.Declaration.IsValidatable)
        {
            return;
        }

        bool hasInnerValidators = surface.Models.Any(model =>
            model != surface.Shape && model.Members.Exists(member => member.Validators.Count > 0)
        );
        string ofClass = $"OfClass(solution, BrokenRules, ReadsOf, {Literals.Of(hasInnerValidators)})";
        code.Method(
            $"internal static {Results} Validate({surface.Type} solution, {Namespace}.ValidationContext context)",
            [
                $"var validation = new global::Compiled.Runtime.Validation<{surface.Type}>(Opened, (owner, "
                    + "member, value, attribute) => Reject(context, owner, member, value, attribute));",
                $"foreach (var failure in " + $"validation.{(surface.IsFromFile ? "OfFile(solution)" : ofClass)})",
                $"    yield return new {Namespace}.ValidationResult(failure.Key, failure.Value);",
            ]
        );
        code.Member();
        AllowContext(code, surface);
        code.Open(
            $"private static string Reject({Namespace}.ValidationContext outer, object owner, string member, "
                + "object value, global::System.Attribute attribute)"
        );
        code.Lines([
            $"var context = new {Namespace}.ValidationContext(owner, outer, outer?.Items) {{ MemberName = member }};",
            "// An attribute that throws on a bad value leaves the message to the model.",
            $"try {{ return (attribute as {Namespace}.ValidationAttribute)?.GetValidationResult(value, "
                + $"context)?.ErrorMessage; }} catch {{ return null; }}",
        ]);
        code.Close();
        if (!surface.IsFromFile)
        {
            WriteLookup(
                "string[] ReadsOf",
                surface
                    .Reads.GroupBy(reads => reads.Rule)
                    .Select(same =>
                        (
                            same.Key,
                            $"new string[] {{ "
                                + $"{string.Join(", ", same.SelectMany(reads => reads.Members).Distinct().Select(member => Literals.Of(member)))} }}"
                        )
                    )
            );
        }
    }

    private void WriteLookup(string method, IEnumerable<(string Key, string Value)> entries) =>
        code.Method(
            $"private static {method}(string rule)",
            [
                "switch (rule)",
                "{",
                .. entries
                    .GroupBy(entry => entry.Key)
                    .Select(same => $"    case {Literals.Of(same.Key)}: return {same.First().Value};"),
                "    default: return null;",
                "}",
            ]
        );
}
