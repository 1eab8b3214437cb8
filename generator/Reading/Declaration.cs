using Compiled.Generator.Diagnostics;
using Compiled.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Compiled.Generator.Reading;

/// <summary>What it takes to add another part to a model's type.</summary>
/// <param name="HintName">The generated file's name, which also identifies the model.</param>
/// <param name="Type">The type's full name.</param>
/// <param name="Name">The type's own name.</param>
/// <param name="Headers">The namespace, each enclosing type and the type itself, a line each, outermost first.</param>
/// <param name="IsReadOnly">Whether it is a read-only struct.</param>
/// <param name="HasUtf8Literals">Whether the project can compile "..."u8.</param>
internal sealed record Declaration(string HintName, string Type, string Name, string Headers, bool IsReadOnly, bool HasUtf8Literals)
{
    /// <summary>The names that the generator adds to every model.</summary>
    public static readonly string[] GeneratedNames = ["Solve", "Sample", "All", "Given", "Choices", "Vars", "Objectives", "IsValid", "BrokenRules"];

    /// <summary>Throws if no part can be added.</summary>
    public static Declaration Read(INamedTypeSymbol type, Compilation compilation)
    {
        List<string> headers = [];
        for (INamedTypeSymbol? next = type; next is not null; next = next.ContainingType)
        {
            CheckPartial(next, type);
            headers.Insert(0, HeaderOf(next));
        }

        if (type is { IsStatic: true } or { IsAbstract: true } or { IsRefLikeType: true })
        {
            throw new ProblemException(Problems.UnusableType, type, $"{type.Name} is static, abstract or a ref struct, so it cannot hold a solution. Put [ConstraintModel] on a type that can.");
        }

        CheckNames(type);
        if (!type.ContainingNamespace.IsGlobalNamespace)
        {
            headers.Insert(0, "namespace " + type.ContainingNamespace.ToDisplayString());
        }

        bool hasUtf8 = compilation is CSharpCompilation { LanguageVersion: >= LanguageVersion.CSharp11 } && compilation.GetTypeByMetadataName("System.ReadOnlySpan`1") is not null;
        return new Declaration(HintNameOf(type, compilation), type.Qualified(), type.Name, string.Join("\n", headers), type.IsReadOnly, hasUtf8);
    }

    private static void CheckPartial(INamedTypeSymbol type, INamedTypeSymbol model)
    {
        if (type.IsFileLocal || !type.DeclaringSyntaxReferences.All(part => part.GetSyntax() is TypeDeclarationSyntax syntax && syntax.Modifiers.Any(SyntaxKind.PartialKeyword)))
        {
            throw new ProblemException(Problems.UnusableType, type, $"Members are generated for {model.Name} in another file, so {type.Name} has to be 'partial', and not 'file'.");
        }
    }

    // A base model's generated members are meant to be hidden by the derived one's.
    private static void CheckNames(INamedTypeSymbol type)
    {
        IEnumerable<ISymbol> members = type.Lineage()
            .Where(owner => SymbolEqualityComparer.Default.Equals(owner, type) || owner.GetAttributes().Find(Symbols.ModelAttribute) is null)
            .SelectMany(owner => owner.GetMembers().Where(member => member.DeclaredAccessibility != Accessibility.Private || SymbolEqualityComparer.Default.Equals(owner, type)));
        if (members.Concat(type.TypeParameters).Append(type).FirstOrDefault(member => GeneratedNames.Contains(member.Name)) is { } clash)
        {
            throw new ProblemException(Problems.MemberClash, clash, $"'{clash.Name}' is the name of a member that is generated for {type.Name}. Rename it.");
        }
    }

    private static string HeaderOf(INamedTypeSymbol type)
    {
        string keyword = type.TypeKind switch
        {
            TypeKind.Struct => type.IsRecord ? "record struct" : "struct",
            TypeKind.Interface => "interface",
            _ => type.IsRecord ? "record" : "class",
        };
        IEnumerable<string> parameters = type.TypeParameters.Select(parameter => Symbols.Escape(parameter.Name));
        return $"partial {keyword} {Symbols.Escape(type.Name)}{(type.Arity == 0 ? "" : $"<{string.Join(", ", parameters)}>")}";
    }

    // File names ignore case, so types whose full names differ only in that get a mark of their spelling.
    private static string HintNameOf(INamedTypeSymbol type, Compilation compilation)
    {
        string name = FullName(type);
        bool hasTwin = compilation.GetSymbolsWithName(other => string.Equals(other, type.Name, StringComparison.OrdinalIgnoreCase), SymbolFilter.Type)
            .Select(FullName).Any(other => other != name && string.Equals(other, name, StringComparison.OrdinalIgnoreCase));
        return hasTwin ? $"{name}.{SequenceComparer.Instance.GetHashCode([.. name.Select(letter => (int)letter)]):x8}.g.cs" : name + ".g.cs";

        static string FullName(ISymbol symbol) =>
            symbol.ContainingSymbol is INamespaceSymbol { IsGlobalNamespace: true } ? symbol.MetadataName : $"{FullName(symbol.ContainingSymbol)}.{symbol.MetadataName}";
    }
}
