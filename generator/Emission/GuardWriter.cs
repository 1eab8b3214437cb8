using Compiled.Generator.Descriptions;

namespace Compiled.Generator.Emission;

/// <summary>
/// Writes the checks of what the build could not see: that statics have the values that it used, that solutions pass
/// the validators that it could not follow and keep their values in another project's properties, and, in a Debug
/// build, that they pass the rules themselves.
/// </summary>
internal sealed class GuardWriter(CodeWriter code, Surface surface)
{
    private const string Validation = ValidationWriter.Namespace;
    private const string Trial = "Opened.TrySolutions();";

    private bool HasStatics => surface.Statics.Count > 0;

    /// <summary>The statements that check an object that has just been made, which is called <c>value</c>.</summary>
    public static IEnumerable<string> Validate(Surface surface, ModelShape model) => Validate(surface, model, "value");

    /// <summary>Writes <c>Model</c>, which is the opened plan once it has been checked, and <c>Create</c>.</summary>
    public void Write(string modelType)
    {
        var classes = new ClassValidatorWriter(code, surface);
        code.Member();
        if (surface.HasGuards)
        {
            code.Lines([
                "private static volatile bool _isChecked;",
                "",
                $"internal static {modelType} Model => _isChecked ? Opened : Check();",
            ]);
            code.Method(
                $"private static {modelType} Check()",
                [
                    .. HasStatics ? (string[])["if (!StaticsAgree()) return Opened;"] : [],
                    .. surface.HasClassValidators ? (string[])[ClassValidatorWriter.LeaveIfRunning] : [],
                    .. TryValues(surface.Shape, 0),
                    .. surface.HasClassValidators || surface.MayLoseValues ? (string[])[Trial] : [],
                    .. classes.NeedsSecondTrial ? (string[])[Trial] : [],
                    "_isChecked = true;",
                    "return Opened;",
                ]
            );
        }
        else
        {
            code.Line($"internal static {modelType} Model => Opened;");
        }

        WriteCreate();
        WriteStatics();
        WriteValidators();
        classes.Write();
        SetterGuardWriter.WriteHelpers(code, surface);
        WriteReason();
    }

    // A configuration that is meant to break a rule may well fail the validator that the rule repeats.
    private static IEnumerable<string> Validate(Surface surface, ModelShape model, string value)
    {
        IEnumerable<string> calls =
            from member in model.Members
            from index in Enumerable.Range(0, member.Validators.Count)
            select $"Validate({value}, {Literals.Of(member.Name)}, {value}.{member.Identifier}, "
                + $"{FieldOf(surface, model, member, index)});";
        return calls
            .Concat(model.HasClassValidators ? [ClassValidatorWriter.Call(surface, model, value)] : [])
            .Select(call => "if (Opened.IsSolution(codes)) " + call);
    }

    private static string FieldOf(Surface surface, ModelShape model, Member member, int index) =>
        $"Validator{surface.Composites.IndexOf(model)}_{model.Members.IndexOf(member)}_{index}";

    // The elements of an array of models are alike, so the first stands for them all.
    private static IEnumerable<string> TryValues(ModelShape model, int at) =>
        model
            .Members.Where(member => member.Shape.Size > 0)
            .SelectMany(member =>
            {
                IEnumerable<string> inner = member.Shape.Innermost is ModelShape part
                    ? TryValues(part, at + member.Offset + member.Shape.Lead)
                    : [];
                return member.Validators.Count > 0
                    ? inner.Prepend($"Opened.TryEachValue({at + member.Offset}, {member.Shape.Size});")
                    : inner;
            });

    private void WriteCreate()
    {
        const string Confirm = "Opened.Confirm(solution, codes, IsValid(solution) ? null : BrokenRules(solution));";
        code.Member();
        code.Open($"private static {surface.Type} Create(int[] codes)");
        code.Line($"{surface.Type} solution = Create0(codes, 0);");
        code.Lines(surface.MayLoseValues ? ["Opened.Confirm(solution, codes, null);"] : []);
        if (surface.IsFromFile)
        {
            code.Lines(Validate(surface, surface.Shape, "solution"));
        }
        else
        {
            code.Raw("#if DEBUG\n");
            code.Line(HasStatics ? $"if (StaticsAgree()) {Confirm}" : Confirm);
            code.Raw("#endif\n");
        }

        code.Line("return solution;");
        code.Close();
    }

    // The text of an attribute or an exception need not be a sentence, but another follows it.
    private void WriteReason()
    {
        if (surface.HasValidators || surface.HasClassValidators || surface.MayLoseValues)
        {
            code.Method(
                "private static string Reason(string text)",
                [
                    "text = (text ?? \"\").Trim();",
                    "if (text.Length == 0) return \".\";",
                    "return \": \" + text + (\".!?\".IndexOf(text[text.Length - 1]) < 0 ? \".\" : \"\");",
                ]
            );
        }
    }

    private void WriteStatics()
    {
        if (HasStatics)
        {
            IEnumerable<string> checks = surface.Statics.Select(value =>
                $"if (!global::Compiled.Runtime.StaticData.Agrees({Literals.Of(value.Title)}, "
                + $"{Access.Read(value.Member, null)}, "
                + $"0x{value.Fingerprint:X16}UL, MembersOf)) return false;"
            );
            code.Member();
            code.Line("private static volatile bool _staticsAgree;");
            code.Method(
                "private static bool StaticsAgree()",
                ["if (_staticsAgree) return true;", .. checks, "return _staticsAgree = true;"]
            );
            code.Method(
                "private static object[] MembersOf(object value)",
                [
                    .. surface.StaticTypes.Select(type =>
                        $"if (value.GetType() == {Access.TypeOf(type.Type)}) return new object[] {{ "
                        + $"{string.Join(", ", type.Members.Select(member => Access.Read(member, "value")))} }};"
                    ),
                    "return null;",
                ]
            );
        }
    }

    private void WriteValidators()
    {
        if (!surface.HasValidators)
        {
            return;
        }

        code.Member();
        code.Lines(
            from model in surface.Models
            from member in model.Members
            from index in Enumerable.Range(0, member.Validators.Count)
            select $"private static readonly {Validation}.ValidationAttribute "
                + $"{FieldOf(surface, model, member, index)} = {Literals.Of(member.Validators[index])};"
        );
        code.Member();
        ValidationWriter.AllowContext(code, surface);
        code.Open(
            "private static void Validate(object owner, string name, object value, "
                + $"{Validation}.ValidationAttribute validator)"
        );
        code.Line(
            $"{Validation}.ValidationContext context = new {Validation}.ValidationContext(owner) {{ "
                + $"MemberName = name, DisplayName = name }};"
        );
        code.Line($"{Validation}.ValidationResult failure;");
        code.Line(
            "// A validator that throws here needs services or items that only the application has, "
                + "and decides nothing."
        );
        code.Line("try { failure = validator.GetValidationResult(value, context); } catch { return; }");
        code.Line("if (failure != null) throw new global::System.InvalidOperationException(");
        code.Line(
            "    \"A solution has \" + name + \" = \" + value + \", "
                + "which its \" + validator.GetType().Name + \" rejects\" + Reason(failure.ErrorMessage)"
        );
        code.Line("    + \" The build cannot follow that attribute. Say the same in a [Rule].\");");
        code.Close();
    }
}
