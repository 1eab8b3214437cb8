using Compiled.Basics;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Compiled.Generator.Reading;

/// <summary>Checks that members can be added to a type, and describes how.</summary>
internal static class DeclarationReader
{
    /// <summary>Throws if no part can be added.</summary>
    public static Declaration Read(INamedTypeSymbol type, Compilation compilation)
    {
        List<TypeHeader> nesting = [];
        for (INamedTypeSymbol? next = type; next is not null; next = next.ContainingType)
        {
            CheckPartial(next, type);
            nesting.Insert(0, HeaderOf(next));
        }

        if (type is { IsStatic: true } or { IsAbstract: true } or { IsRefLikeType: true })
        {
            throw new ProblemException(
                Problems.UnusableType,
                type,
                $"{type.Name} is static, abstract or a ref struct, so it cannot hold a solution. "
                    + "Put [ConstraintModel] on a type that can."
            );
        }

        CheckNames(type);
        string? space = type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString();
        return new Declaration(HintNameOf(type, compilation), type.Qualified(), type.Name, space, new(nesting))
        {
            IsReadOnly = type.IsReadOnly,
            IsInHierarchy = type.IsReferenceType && (!type.IsSealed || type.Lineage().Count > 1),
            AccessOfBase = type
                is { IsReferenceType: true, IsRecord: false, Arity: 0, BaseType.SpecialType: SpecialType.System_Object }
                ? SyntaxFacts.GetText(type.DeclaredAccessibility)
                : null,
            IsValidatable = LeavesValidate(type),
            Abilities = AbilitiesOf(compilation),
        };
    }

    /// <summary>
    /// Checks what a model from a file needs besides, and returns the names that its variables cannot take.
    /// </summary>
    public static ValueList<string> ReadFileModel(INamedTypeSymbol type, Compilation compilation)
    {
        IMethodSymbol[] callable =
        [
            .. type.InstanceConstructors.Where(constructor =>
                constructor.Parameters.All(parameter => parameter.IsOptional)
            ),
        ];
        IMethodSymbol? chosen =
            callable.Length == 1 ? callable[0] : Array.Find(callable, constructor => constructor.Parameters.IsEmpty);
        if (chosen is null || chosen.IsForbiddenIn(type) || type.RequiredMembers().Any())
        {
            throw new ProblemException(
                Problems.CannotConstruct,
                type,
                $"{type.Name} is a model from a file, so it needs a constructor with no parameters, "
                    + "and no required members."
            );
        }

        if (
            type.IsReadOnly
            && !(
                HasVersion(compilation, LanguageVersion.CSharp9)
                && Has(compilation, "System.Runtime.CompilerServices.IsExternalInit")
            )
        )
        {
            throw new ProblemException(
                Problems.UnusableType,
                type,
                $"The properties of the read-only {type.Name} need 'init', which this project cannot compile. "
                    + "Remove 'readonly'."
            );
        }

        IEnumerable<ISymbol> members = type.Lineage()
            .SelectMany(owner => owner.GetMembers())
            .Concat(type.TypeParameters);
        return new(members.Select(member => member.Name).Distinct().OrderBy(name => name, StringComparer.Ordinal));
    }

    // The method that was generated for a base model does not know the derived one's variables.
    private static bool LeavesValidate(INamedTypeSymbol type) =>
        type
            .AllInterfaces.FirstOrDefault(contract =>
                contract.Name == "IValidatableObject"
                && contract.LibraryName() == "System.ComponentModel.DataAnnotations.IValidatableObject"
            )
            ?.GetMembers("Validate")
            is [var wanted]
        && (
            type.FindImplementationForInterfaceMember(wanted) is not { } found
            || (
                found.ContainingType.IsModel()
                && found.GetAttributes().Find("System.Runtime.CompilerServices.CompilerGeneratedAttribute") is not null
            )
        );

    private static bool HasVersion(Compilation compilation, LanguageVersion version) =>
        compilation is CSharpCompilation project && project.LanguageVersion >= version;

    private static bool Has(Compilation compilation, string name) =>
        compilation
            .GetTypesByMetadataName(name)
            .Any(type => compilation.IsSymbolAccessibleWithin(type, compilation.Assembly));

    private static Abilities AbilitiesOf(Compilation compilation)
    {
        bool hasUtf8 = HasVersion(compilation, LanguageVersion.CSharp11) && Has(compilation, "System.ReadOnlySpan`1");
        bool hasJson =
            Has(compilation, "Compiled.Runtime.ChoicesConverter`2")
            && Has(compilation, "System.Text.Json.Serialization.JsonConverterAttribute");
        bool hasTrimming = Has(compilation, "System.Diagnostics.CodeAnalysis.UnconditionalSuppressMessageAttribute");
        return (hasUtf8 ? Abilities.Utf8Literals : 0)
            | (hasJson ? Abilities.JsonConverter : 0)
            | (hasTrimming ? Abilities.TrimAnnotations : 0);
    }

    private static void CheckPartial(INamedTypeSymbol type, INamedTypeSymbol model)
    {
        if (
            type.IsFileLocal
            || !type.DeclaringSyntaxReferences.All(part =>
                part.GetSyntax() is TypeDeclarationSyntax syntax && syntax.Modifiers.Any(SyntaxKind.PartialKeyword)
            )
        )
        {
            throw new ProblemException(
                Problems.UnusableType,
                type,
                $"Members are generated for {model.Name} in another file, so {type.Name} "
                    + "has to be 'partial', and not 'file'."
            );
        }
    }

    // A base model's generated members are meant to be hidden by the derived one's.
    private static void CheckNames(INamedTypeSymbol type)
    {
        IEnumerable<ISymbol> members = type.Lineage()
            .Where(owner => owner.Is(type) || !owner.IsModel())
            .SelectMany(owner =>
                owner
                    .GetMembers()
                    .Where(member => member.DeclaredAccessibility != Accessibility.Private || owner.Is(type))
            );
        if (
            members
                .Concat(type.TypeParameters)
                .Append(type)
                .FirstOrDefault(member => Declaration.GeneratedNames.Contains(member.Name)) is
            { } clash
        )
        {
            throw new ProblemException(
                Problems.MemberClash,
                clash,
                $"'{clash.Name}' is the name of a member that is generated for {type.Name}. Rename it."
            );
        }
    }

    private static TypeHeader HeaderOf(INamedTypeSymbol type)
    {
        string keyword = type.TypeKind switch
        {
            TypeKind.Struct => type.IsRecord ? "record struct" : "struct",
            TypeKind.Interface => "interface",
            _ => type.IsRecord ? "record" : "class",
        };
        return new TypeHeader(
            keyword,
            Identifier.Of(type.Name),
            new(type.TypeParameters.Select(parameter => Identifier.Of(parameter.Name)))
        );
    }

    // File names ignore case, so types whose full names differ only in that get a mark of their spelling.
    private static string HintNameOf(INamedTypeSymbol type, Compilation compilation)
    {
        string name = FullName(type);
        bool hasTwin = compilation
            .GetSymbolsWithName(
                other => string.Equals(other, type.Name, StringComparison.OrdinalIgnoreCase),
                SymbolFilter.Type
            )
            .Select(FullName)
            .Any(other => other != name && string.Equals(other, name, StringComparison.OrdinalIgnoreCase));
        return hasTwin
            ? $"{name}.{SequenceComparer.Instance.GetHashCode([.. name.Select(letter => (int)letter)]):x8}.g.cs"
            : name + ".g.cs";

        static string FullName(ISymbol symbol) => ((INamedTypeSymbol)symbol).NameInMetadata().Replace('+', '.');
    }
}
