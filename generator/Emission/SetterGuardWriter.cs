using Compiled.Generator.Descriptions;

namespace Compiled.Generator.Emission;

/// <summary>
/// Writes the code that makes an object whose setters, in another project, may throw. An <c>init</c> or a required
/// property can be set only in an initializer, so that notes which property it has come to.
/// </summary>
internal static class SetterGuardWriter
{
    private const string Exception = "global::System.Exception";

    /// <summary>The local that holds a member's value. An inner model is made first, as its faults are its own.</summary>
    public static string LocalOf(ModelShape model, Member member) => $"given{model.Members.IndexOf(member)}";

    /// <summary>The statements that make <c>value</c> from those locals.</summary>
    public static IEnumerable<string> Construct(ModelShape model, string construction)
    {
        Member[] passed =
        [
            .. model
                .Arguments.Select(argument => argument.Member)
                .OfType<Member>()
                .Where(member => member.MayLoseValue),
        ];
        return
        [
            "int setting = -1;",
            $"{model.Type} value;",
            "try",
            "{",
            $"    value = {construction}",
            "    {",
            .. model.Members.Select(
                (member, index) =>
                    $"        {member.Identifier} = Note({LocalOf(model, member)}, {index}, out setting),"
            ),
            "    };",
            "}",
            .. passed.Length > 0 ? [Catch(model, -1, "constructor", passed)] : (string[])[],
            .. model
                .Members.Where(member => member.MayLoseValue)
                .Select(member => Catch(model, model.Members.IndexOf(member), "setter", [member])),
        ];
    }

    public static void WriteHelpers(CodeWriter code, Surface surface)
    {
        if (!surface.MayLoseValues)
        {
            return;
        }

        code.Method(
            "private static __T Note<__T>(__T value, int property, out int setting)",
            ["setting = property;", "return value;"]
        );
        code.Method(
            $"private static {Exception} Refusal(string thrower, global::System.Type owner, "
                + $"global::System.FormattableString given, {Exception} fault)",
            [
                "return new global::System.InvalidOperationException(",
                $"    \"A solution of \" + typeof({surface.Type}).Name + \" has \" + global::System.FormattableString.Invariant(given)",
                "    + \", for which the \" + thrower + \" of \" + owner.Name + \" throws \" + fault.GetType().Name + Reason(fault.Message)",
                "    + \" Properties are set in the order of their declaration.\"",
                "    + \" Exclude the value with a [Rule], or hide the property with a 'new' one.\", fault);",
            ]
        );
    }

    private static string Catch(ModelShape model, int setting, string thrower, Member[] members)
    {
        IEnumerable<string> given = members.Select(member =>
            member.Shape is Scalar
                ? $"{member.Name} = {{(object){LocalOf(model, member)} ?? \"null\"}}"
                : $"a value of {member.Name}"
        );
        return $"catch ({Exception} fault) when (setting == {setting}) {{ throw Refusal(\"{thrower}\", "
            + $"typeof({model.Type}), $\"{string.Join(", ", given)}\", fault); }}";
    }
}
