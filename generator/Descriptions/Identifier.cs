using Microsoft.CodeAnalysis.CSharp;

namespace Compiled.Generator.Descriptions;

/// <summary>Names as C# spells them.</summary>
internal static class Identifier
{
    /// <summary>A name as an identifier, which for a keyword takes an @.</summary>
    public static string Of(string name) =>
        SyntaxFacts.GetKeywordKind(name) != SyntaxKind.None
        || name is "record" or "file" or "required" or "scoped" or "extension"
            ? "@" + name
            : name;
}
