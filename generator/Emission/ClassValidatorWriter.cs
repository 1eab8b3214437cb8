using Compiled.Generator.Descriptions;

namespace Compiled.Generator.Emission;

/// <summary>
/// Writes the code that runs the validation attributes of a type as a whole on each solution. It asks
/// <c>TypeDescriptor</c> for them as <c>Validator</c> does, and so gets the same ones, whether or not it could name them.
/// </summary>
/// <remarks>
/// An attribute may be about a member that is not a variable, which the application fills in later. So in a type with
/// such members, an attribute counts only once it has accepted some solution: then the variables make the difference.
/// </remarks>
internal sealed class ClassValidatorWriter(CodeWriter code, Surface surface)
{
    /// <summary>For an attribute that asks the model itself, which must not start the checks again.</summary>
    public const string LeaveIfRunning = "if (_isValidating) return Opened;";

    private const int MostValuesShown = 8;
    private const string Validation = ValidationWriter.Namespace;
    private const string Set = "global::System.Collections.Concurrent.ConcurrentDictionary<object, bool>";

    /// <summary>Whether the first trial may only find out which attributes count.</summary>
    public bool NeedsSecondTrial => Validated.Any(HasOtherMembers);

    private IEnumerable<ModelShape> Validated => surface.Models.Where(model => model.HasClassValidators);

    public static string Call(Surface surface, ModelShape model, string value) =>
        $"ValidateClass{surface.Composites.IndexOf(model)}({value});";

    public void Write()
    {
        if (!surface.HasClassValidators)
        {
            return;
        }

        code.Member();
        code.Line("[global::System.ThreadStatic] private static bool _isValidating;");
        WriteFindFailure();
        foreach (ModelShape model in Validated)
        {
            WriteValidate(model);
        }
    }

    private static string DescribeValues(ModelShape model)
    {
        string[] values =
        [
            .. model
                .Members.Where(member => member.Shape is Scalar)
                .Take(MostValuesShown)
                .Select(member => $"{Literals.Of(member.Name + " = ")} + value.{member.Identifier}"),
        ];
        return values.Length == 0 ? "" : $" + \" with \" + {string.Join(" + \", \" + ", values)}";
    }

    private bool HasOtherMembers(ModelShape model) =>
        surface.IsFromFile
            ? surface.HasOwnMembers
            : model.LeftAlone.Count > 0
                || model.Members.Exists(member => member.Shape.Innermost is ModelShape inner && HasOtherMembers(inner));

    private void WriteValidate(ModelShape model)
    {
        int number = surface.Composites.IndexOf(model);
        string accepting = HasOtherMembers(model) ? $"Accepting{number}" : "null";
        if (HasOtherMembers(model))
        {
            code.Member();
            code.Line("// The attributes that have accepted a solution. Another may be about what is not a variable.");
            code.Line($"private static readonly {Set} {accepting} = new {Set}();");
        }

        string advice = surface.IsFromFile ? "the model's file" : "a [Rule]";
        code.Method(
            $"private static void ValidateClass{number}({model.Type} value)",
            [
                $"string failure = _isValidating ? null : FindFailure(value, {accepting});",
                "if (failure != null) throw new global::System.InvalidOperationException(",
                $"    \"A solution has an instance of \" + typeof({model.Type}).Name{DescribeValues(model)} + \", which its \" + failure",
                $"    + \" The build cannot follow that attribute. Say the same in {advice}.\");",
            ]
        );
    }

    private void WriteFindFailure()
    {
        code.Member();
        ValidationWriter.AllowContext(code, surface);
        code.Open($"private static string FindFailure(object value, {Set} accepting)");
        code.Open(
            "foreach (object attribute in global::System.ComponentModel.TypeDescriptor.GetAttributes(value, true))"
        );
        code.Lines([
            $"if (!(attribute is {Validation}.ValidationAttribute validator)) continue;",
            $"{Validation}.ValidationResult failure;",
            "_isValidating = true;",
            "// A validator that throws here needs what only the application has, and decides nothing.",
            $"try {{ failure = validator.GetValidationResult(value, new {Validation}.ValidationContext(value)); }}",
            "catch { continue; }",
            "finally { _isValidating = false; }",
            "if (failure == null) accepting?.TryAdd(validator.TypeId, true);",
            "else if (accepting == null || accepting.ContainsKey(validator.TypeId)) "
                + "return validator.GetType().Name + \" rejects\" + Reason(failure.ErrorMessage);",
        ]);
        code.Close();
        code.Line("return null;");
        code.Close();
    }
}
