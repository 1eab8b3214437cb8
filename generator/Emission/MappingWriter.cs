using Compiled.Generator.Descriptions;

namespace Compiled.Generator.Emission;

/// <summary>Writes the class that ties a plan to the user's type.</summary>
internal sealed class MappingWriter(CodeWriter code, Surface surface)
{
    private const string Analysis = "global::System.Diagnostics.CodeAnalysis";

    public void Write()
    {
        string model = $"global::Compiled.Runtime.Model<{surface.Type}>";
        code.Member();
        code.Line("// Ties the plan to the type. A solution crosses as codes: the number of each variable's value.");
        code.Open("internal static partial class __Plan");
        code.Lines([$"private static {model} _model;", "private static __Vars0 _vars;", ""]);
        code.Line($"private static {model} Opened => _model ?? Open();");
        code.Line();
        code.Line("internal static __Vars0 Vars => _vars ?? (_vars = new __Vars0());");
        code.Method(
            KeepProperties() + $"private static {model} Open()",
            [
                $"{model} model = new {model}(Data(), Create, Read0);",
                .. surface.Domains.Select(domain =>
                    $"model.Add{(domain.IsLong ? "Long" : "")}Domain<{domain.Type}>(Value{domain.Domain}, "
                    + $"Code{domain.Domain});"
                ),
                .. Renamed() is { Length: > 0 } renamed ? (string[])[$"model.Rename({Literals.Of(renamed)});"] : [],
                .. surface.Resources.Count > 0 ? (string[])["model.Translate(MessageOf);"] : [],
                "Prepare(model);",
                "return global::System.Threading.Interlocked.CompareExchange(ref _model, model, null) ?? model;",
            ]
        );
        code.Member();
        code.Line($"static partial void Prepare({model} model);");
        new GuardWriter(code, surface).Write(model);
        new ValidationWriter(code, surface).WriteHelpers();
        foreach (Scalar domain in surface.Domains.Prepend(Scalar.Boolean))
        {
            DomainWriter.Write(code, domain);
        }

        if (surface.IsFromFile)
        {
            FileModelWriter.WriteMapping(code, surface);
        }
        else
        {
            new RuleWriter(code, surface).Write();
            surface.Composites.ForEach(new ShapeWriter(code, surface).Write);
        }

        code.Close();
    }

    // Nearest copies a configuration by reflection. A file's model needs that only if it has members of its own.
    // Validation reads the annotations of a record's parameters.
    private string KeepProperties() =>
        string.Concat(
            surface
                .Models.Where(_ => surface.Declaration.Can(Abilities.TrimAnnotations) && surface.HasOwnMembers)
                .Select(shape => shape.Type)
                .Distinct()
                .Select(type =>
                    $"[{Analysis}.DynamicDependency({Analysis}.DynamicallyAccessedMemberTypes.PublicProperties | "
                    + (
                        surface.Declaration.IsValidatable
                            ? $"{Analysis}.DynamicallyAccessedMemberTypes.PublicConstructors | "
                            : ""
                    )
                    + $"{Analysis}.DynamicallyAccessedMemberTypes.NonPublicProperties, typeof({Unbound(type)}))] "
                )
        );

    // An attribute cannot name a type parameter, so a generic type goes without its arguments.
    private static string Unbound(string type)
    {
        int depth = 0;
        return string.Concat(
            type.Where(letter =>
                letter switch
                {
                    '<' or '(' or '[' => depth++ == 0,
                    '>' or ')' or ']' => --depth == 0,
                    _ => depth == 0 || (depth == 1 && letter == ','),
                }
            )
        );
    }

    private string Renamed() =>
        string.Join(
            " ",
            surface
                .Shape.Members.Where(member => surface.IsFromFile && member.Identifier.TrimStart('@') != member.Name)
                .Select(member => $"{member.Offset}={member.Identifier.TrimStart('@')}")
        );
}
