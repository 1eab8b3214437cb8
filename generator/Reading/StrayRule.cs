using Compiled.Generator.Descriptions;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>A rule or factor that is not a member of a type marked as a model.</summary>
/// <param name="Owner">The name in metadata of the type that it is in.</param>
/// <param name="Place">Where it is.</param>
internal sealed record StrayRule(string Owner, Location? Place)
{
    /// <summary>Why nothing enforces it; null if it may be meant for a model to inherit.</summary>
    public string? Warning { get; init; }

    /// <summary>Whether a model that derives from its type is enough to enforce it.</summary>
    public bool IsInheritable { get; init; }

    /// <summary>What other projects have to be told about its type.</summary>
    public HiddenRules? Hidden { get; init; }

    /// <summary>Null if the member is a model's own.</summary>
    public static StrayRule? Read(ISymbol member)
    {
        if (member.ContainingType is not { } type)
        {
            return null;
        }

        var stray = new StrayRule(type.NameInMetadata(), member.Place());
        bool isNested =
            member is IMethodSymbol { MethodKind: MethodKind.LocalFunction or MethodKind.AnonymousFunction };
        if (isNested || type.IsStatic || type.TypeKind is not (TypeKind.Class or TypeKind.Struct or TypeKind.Interface))
        {
            return stray with
            {
                Warning =
                    "No model enforces this, since it is not a member of one. "
                    + "Make it a property or a method of the model itself.",
            };
        }

        if (type.IsModel())
        {
            return null;
        }

        INamedTypeSymbol? model = type.IsAbstract ? null : type.Lineage().FindLast(Symbols.IsModel);
        string name = ((member as IMethodSymbol)?.AssociatedSymbol ?? member).Name;
        return stray with
        {
            Warning = model is null
                ? null
                : $"{type.Name} is not a model, so the queries and IsValid() that it has from {model.Name} "
                    + $"do not enforce '{name}'. Mark it [ConstraintModel].",
            IsInheritable = true,
            Hidden = DroppedRules.FindHidden(type),
        };
    }
}
