using Compiled.Generator.Descriptions;

namespace Compiled.Generator.Emission;

/// <summary>The C# that reaches a type or a member, by reflection if it cannot be named.</summary>
internal static class Access
{
    private const string Flags = "global::System.Reflection.BindingFlags";

    public static string TypeOf(TypeHandle type) =>
        type.Name is null
            ? $"global::System.Type.GetType({Literals.Of(type.InMetadata)}, true)"
            : $"typeof({type.Name})";

    /// <summary>With no object, the member is static.</summary>
    public static string Read(MemberHandle member, string? owner) =>
        member.IsAccessible
            ? $"{(owner is null ? member.Owner.Name : $"(({member.Owner.Name}){owner})")}.{Identifier.Of(member.Name)}"
            : $"{TypeOf(member.Owner)}.Get{(member.IsProperty ? "Property" : "Field")}({Literals.Of(member.Name)}, "
                + $"{Flags}.{(owner is null ? "Static" : "Instance")} | {Flags}.Public | {Flags}.NonPublic | "
                + $"{Flags}.DeclaredOnly).GetValue({owner ?? "null"})";
}
