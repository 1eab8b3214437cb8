using Compiled.Generator.Descriptions;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>A rule or factor that no model has as its own, with the warning for it.</summary>
internal sealed record StrayRule(Location? Place, string Warning)
{
    /// <summary>
    /// The name in metadata of a class from which a model may derive, which is enough to enforce the rule.
    /// </summary>
    public string? Heritable { get; init; }

    /// <summary>Null unless a marked symbol is of a kind that can never be a model's member.</summary>
    public static StrayRule? OfMember(ISymbol member)
    {
        bool isNested =
            member is IMethodSymbol { MethodKind: MethodKind.LocalFunction or MethodKind.AnonymousFunction };
        bool canBeInModel =
            member.ContainingType is
            { IsStatic: false, TypeKind: TypeKind.Class or TypeKind.Struct or TypeKind.Interface };
        const string Warning =
            "No model enforces this, since it is not a member of one. "
            + "Make it a property or a method of the model itself.";
        return isNested || !canBeInModel ? new StrayRule(member.Place(), Warning) : null;
    }

    /// <summary>
    /// Null unless a class derives from a model, is not one itself, and has a rule that the model lacks.
    /// </summary>
    public static StrayRule? OfSubclass(INamedTypeSymbol type)
    {
        if (type.IsAbstract || type.IsModel() || type.Lineage().FindLast(Symbols.IsModel) is not { } model)
        {
            return null;
        }

        // An override of one of the model's rules is run in its place.
        IEnumerable<IMethodSymbol> inherited = MarkedMembers
            .Find(model)
            .Select(marked => marked.Through ?? marked.Method)
            .OfType<IMethodSymbol>();
        HashSet<ISymbol?> enforced = new(
            inherited.Select(method => Overrides.Resolve(method, type)),
            SymbolEqualityComparer.Default
        );
        MarkedMember? rule = MarkedMembers
            .Find(type)
            .FirstOrDefault(marked => marked.Mark != Mark.Objective && !enforced.Contains(marked.Method));
        if (rule is null)
        {
            return null;
        }

        string warning =
            $"{type.Name} is not a model, so the queries and IsValid() that it has from {model.Name} "
            + $"do not enforce '{rule.Name}'. Mark it [ConstraintModel].";
        ISymbol place = rule.Symbol.ContainingType.Is(type) ? rule.Symbol : type;
        return new StrayRule(place.Place(), warning) { Heritable = type.NameInMetadata() };
    }

    /// <summary>Null unless a class with a [RuleTable] is not a model.</summary>
    public static StrayRule? OfTable(ISymbol owner) =>
        owner is INamedTypeSymbol { IsAbstract: false } type && !type.IsModel()
            ? new StrayRule(
                type.Place(),
                $"{type.Name} is not a model, so nothing enforces its [RuleTable]. Mark it [ConstraintModel]."
            )
            {
                Heritable = type.NameInMetadata(),
            }
            : null;

    /// <summary>
    /// What other projects have to be told about the type of a marked member. A model says that in its own file.
    /// </summary>
    public static HiddenRules? HiddenBeside(ISymbol member) =>
        member.ContainingType is { } type && !type.IsModel() ? DroppedRules.FindHidden(type) : null;
}
