using Compiled.Generator.Descriptions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Compiled.Generator.Reading;

/// <summary>Finds the <see cref="Loss">losses</see> that another project lists for a model's base class.</summary>
internal static class Losses
{
    /// <summary>Those that hold for the model too, with these variables.</summary>
    public static List<Loss> Of(INamedTypeSymbol model, List<IPropertySymbol> variables)
    {
        foreach (INamedTypeSymbol owner in Enumerable.Reverse(model.Lineage()))
        {
            string key = Loss.KeyOf(owner.NameInMetadata());
            if (owner.ContainingAssembly?.Metadata().FirstOrDefault(entry => entry.Key == key).Value is { } listed)
            {
                HashSet<string> inherited =
                [
                    .. Properties
                        .Of(owner)
                        .Where(property => variables.Exists(property.Is))
                        .Select(property => property.Name),
                ];
                return
                [
                    .. Loss.Read(listed).Where(loss => inherited.IsSupersetOf(loss.Values.Select(given => given.Name))),
                ];
            }

            if (CanSwayBase(owner))
            {
                break;
            }
        }

        return [];
    }

    // The base class was tried as it is after its own constructor, and with its own members.
    private static bool CanSwayBase(INamedTypeSymbol type) =>
        type.GetMembers()
            .OfType<IMethodSymbol>()
            .Any(method =>
                !method.IsImplicitlyDeclared
                && (
                    method.MethodKind == MethodKind.Constructor
                        ? !IsPrimaryWithoutBaseCall(method)
                        : method.OverriddenMethod is { IsAbstract: false, Name: not ("ToString" or "GetHashCode") }
                )
            );

    private static bool IsPrimaryWithoutBaseCall(IMethodSymbol constructor) =>
        constructor.DeclaringSyntaxReferences is [var only]
        && only.GetSyntax() is TypeDeclarationSyntax declaration
        && declaration.BaseList?.Types.FirstOrDefault() is not PrimaryConstructorBaseTypeSyntax;
}
