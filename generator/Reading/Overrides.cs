using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>Virtual and interface dispatch.</summary>
internal static class Overrides
{
    /// <summary>
    /// The method or accessor that a call reaches on an object of exactly some type, without its own type arguments.
    /// Null if that is not certain, as through a variant interface.
    /// </summary>
    public static IMethodSymbol? Resolve(IMethodSymbol method, INamedTypeSymbol type)
    {
        IMethodSymbol? declared = method.ConstructedFrom;
        if (declared.ContainingType.TypeKind == TypeKind.Interface && IsOverridable(declared))
        {
            bool isImplemented = type.AllInterfaces.Contains(declared.ContainingType, SymbolEqualityComparer.Default);
            declared = isImplemented ? type.FindImplementationForInterfaceMember(declared) as IMethodSymbol : null;
        }

        for (
            INamedTypeSymbol? owner = type;
            owner is not null && declared is not null && IsOverridable(declared);
            owner = owner.BaseType
        )
        {
            if (
                owner
                    .GetMembers(declared.Name)
                    .OfType<IMethodSymbol>()
                    .FirstOrDefault(candidate => Reaches(candidate, declared)) is
                { } found
            )
            {
                return found;
            }
        }

        return declared;
    }

    /// <summary>A property's getter, which an override may leave to its base.</summary>
    public static IMethodSymbol? GetterOf(IPropertySymbol? property) =>
        property is null ? null : property.GetMethod ?? GetterOf(property.OverriddenProperty);

    public static bool IsOverridable(IMethodSymbol method) =>
        method.IsVirtual || method.IsAbstract || method.IsOverride;

    private static bool Reaches(IMethodSymbol? candidate, IMethodSymbol method)
    {
        while (candidate is not null && !candidate.OriginalDefinition.Is(method.OriginalDefinition))
        {
            candidate = candidate.OverriddenMethod;
        }

        return candidate is not null;
    }
}
