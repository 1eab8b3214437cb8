using Compiled.Generator.Descriptions;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>Finds how a model's generated code can reach types and members: by name, or else by reflection.</summary>
internal sealed class Handles(Compilation compilation, INamedTypeSymbol model)
{
    public TypeHandle Of(INamedTypeSymbol type)
    {
        bool canName = compilation.CanReach(type, model) && !type.IsForbiddenIn(model) && !IsFileLocal(type);
        return new TypeHandle(
            canName ? type.Qualified() : null,
            NameForReflection(type) + (AssemblyOf(type) is { } assembly ? ", " + assembly : "")
        );
    }

    public MemberHandle Of(ISymbol member, INamedTypeSymbol owner)
    {
        TypeHandle type = Of(owner);
        ISymbol reader = (member as IPropertySymbol)?.GetMethod ?? member;
        bool isAccessible =
            type.Name is not null
            && member.CanBeReferencedByName
            && compilation.CanReach(reader, model, member.IsStatic ? null : owner)
            && !reader.IsForbiddenIn(model);
        return new MemberHandle(type, member.Name, member is IPropertySymbol, isAccessible);
    }

    private static bool IsFileLocal(INamedTypeSymbol? type) =>
        type is not null
        && (
            type.IsFileLocal
            || IsFileLocal(type.ContainingType)
            || type.TypeArguments.OfType<INamedTypeSymbol>().Any(IsFileLocal)
        );

    private string NameForReflection(ITypeSymbol type)
    {
        if (type is IArrayTypeSymbol array)
        {
            return $"{NameForReflection(array.ElementType)}[{new string(',', array.Rank - 1)}]";
        }

        List<ITypeSymbol> arguments = [];
        for (var next = type as INamedTypeSymbol; next is not null; next = next.ContainingType)
        {
            arguments.InsertRange(0, next.TypeArguments);
        }

        return type.NameInMetadata()
            + (arguments.Count == 0 ? "" : $"[{string.Join(",", arguments.Select(WithAssembly))}]");

        string WithAssembly(ITypeSymbol argument) =>
            AssemblyOf(argument) is { } assembly
                ? $"[{NameForReflection(argument)}, {assembly}]"
                : NameForReflection(argument);
    }

    // Null for the project's own.
    private string? AssemblyOf(ITypeSymbol type) =>
        type.IsIn(compilation) ? Imports.LenderOf(type) : type.ContainingAssembly?.Name;
}
