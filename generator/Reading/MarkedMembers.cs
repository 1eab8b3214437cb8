using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>The attributes that make a member part of a model.</summary>
internal enum Mark
{
    Rule,
    Factor,
    Objective,
}

/// <summary>A rule, factor or objective of a model.</summary>
/// <param name="Mark">Which it is.</param>
/// <param name="Name">Its name.</param>
/// <param name="Symbol">The property or method, as the model overrides or implements it.</param>
/// <param name="Method">The method or getter that runs; null for a property that has no getter.</param>
internal sealed record MarkedMember(Mark Mark, string Name, ISymbol Symbol, IMethodSymbol? Method)
{
    public string? Message { get; init; }

    /// <summary>The class of resources that the message is a name in, if any.</summary>
    public INamedTypeSymbol? ResourceType { get; init; }

    /// <summary>The property or field that has the message; null if there is none.</summary>
    public ISymbol? Resource =>
        ResourceType
            ?.GetMembers(Message ?? "")
            .FirstOrDefault(member => member.IsStatic && TypeOf(member) == SpecialType.System_String);

    /// <summary>The interface's method or getter, if the member can be called only through that.</summary>
    public IMethodSymbol? Through { get; init; }

    /// <summary>How generated code runs it; null if its signature is at fault.</summary>
    public CallTest? Call { get; init; }

    private static SpecialType? TypeOf(ISymbol member) =>
        ((member as IPropertySymbol)?.GetMethod?.ReturnType ?? (member as IFieldSymbol)?.Type)?.SpecialType;
}

/// <summary>Finds a model's rules, factors and objectives: its own, its base classes' and its interfaces'.</summary>
internal static class MarkedMembers
{
    private static readonly Mark[] Marks = [Mark.Rule, Mark.Factor, Mark.Objective];

    /// <summary>
    /// The marked members of a type. They go by name, so that moving one changes nothing in the model.
    /// </summary>
    public static IEnumerable<MarkedMember> Find(INamedTypeSymbol type)
    {
        IEnumerable<INamedTypeSymbol> mostDerivedFirst = Enumerable.Reverse(type.Lineage()).Concat(type.AllInterfaces);
        IEnumerable<MarkedMember> all =
            from owner in mostDerivedFirst
            from member in owner.GetMembers()
            from mark in MarksOn(member)
            select Describe(member, mark.Mark, mark.Attribute, type);
        IEnumerable<MarkedMember> distinct = all.GroupBy(marked => marked.Symbol, SymbolEqualityComparer.Default)
            .SelectMany(same => same.GroupBy(marked => marked.Mark).Select(marks => marks.First()));
        return distinct.OrderBy(marked => marked.Name, StringComparer.Ordinal).ThenBy(marked => marked.Mark);
    }

    /// <summary>A type's own members that constrain a solution: its rules and factors.</summary>
    public static IEnumerable<ISymbol> DeclaredRules(INamedTypeSymbol type) =>
        type.GetMembers().Where(member => MarksOn(member).Any(mark => mark.Mark != Mark.Objective)).Select(OwnerOf);

    /// <summary>Finds the marked members and checks that each can be run and translated.</summary>
    public static List<MarkedMember> Read(INamedTypeSymbol type, Sources sources, List<ProblemException> problems)
    {
        List<MarkedMember> found = [];
        foreach (MarkedMember marked in Find(type))
        {
            bool isTwin =
                marked.Mark == Mark.Objective
                && found.Exists(other => other.Mark == Mark.Objective && other.Name == marked.Name);
            string? fault = isTwin ? "has the name of another objective. Rename one" : FindFault(marked, type, sources);
            if (fault is not null)
            {
                problems.Add(
                    new ProblemException(
                        Problems.BadSignature,
                        marked.Symbol,
                        $"The [{marked.Mark}] '{marked.Name}' {fault}."
                    )
                );
            }

            found.Add(fault is null ? marked with { Call = CallOf(marked, type, sources) } : marked);
        }

        return found;
    }

    /// <summary>
    /// Whether a class between a member's own and the model has another member that a use of its name would reach.
    /// </summary>
    public static bool IsHidden(ISymbol member, INamedTypeSymbol model) =>
        model
            .Lineage()
            .SkipWhile(owner => !owner.Is(member.ContainingType))
            .Skip(1)
            .SelectMany(owner => owner.GetMembers(member.Name))
            .Where(other => other.DeclaredAccessibility != Accessibility.Private || other.ContainingType.Is(model))
            .Any(other => member is not IMethodSymbol || other is not IMethodSymbol { Parameters.Length: > 0 });

    // An interface's objective is left alone: it constrains nothing, and a model that wants it can mark its own.
    private static IEnumerable<(Mark Mark, AttributeData Attribute)> MarksOn(ISymbol member) =>
        from mark in member is IPropertySymbol or IMethodSymbol && !member.GetAttributes().IsEmpty ? Marks : []
        let attribute = member.GetAttributes().FindOurs(mark.ToString())
        where attribute is not null && (mark != Mark.Objective || member.ContainingType.TypeKind != TypeKind.Interface)
        select (mark, attribute);

    private static ISymbol OwnerOf(ISymbol member) => (member as IMethodSymbol)?.AssociatedSymbol ?? member;

    private static MarkedMember Describe(ISymbol member, Mark mark, AttributeData attribute, INamedTypeSymbol type)
    {
        IMethodSymbol? declared = member as IMethodSymbol ?? Overrides.GetterOf((IPropertySymbol)member);
        declared = declared?.ExplicitInterfaceImplementations.FirstOrDefault() ?? declared;
        IMethodSymbol? method = declared is null ? null : Overrides.Resolve(declared, type) ?? declared;
        bool needsInterface =
            method
            is { ExplicitInterfaceImplementations.IsEmpty: false }
                or { ContainingType.TypeKind: TypeKind.Interface };
        return new MarkedMember(mark, OwnerOf(declared ?? member).Name, OwnerOf(method ?? member), method)
        {
            Message = attribute.ConstructorArguments.FirstOrDefault().Value as string,
            ResourceType = attribute.Named("ResourceType") as INamedTypeSymbol,
            Through = needsInterface ? declared : null,
        };
    }

    private static CallTest CallOf(MarkedMember marked, INamedTypeSymbol model, Sources sources)
    {
        IEnumerable<INamedTypeSymbol> owners = marked.Through?.ContainingType.Ancestry() ?? model.Lineage();
        return new CallTest(Identifier.Of(marked.Name), marked.Symbol is IMethodSymbol, marked.Mark == Mark.Factor)
        {
            Lender = CanCall(marked, model, sources) ? null : marked.Symbol.ContainingType.Qualified(),
            Interface = marked.Through?.ContainingType.Qualified(),
            IsOverloaded = owners.Any(owner =>
                owner.GetMembers(marked.Name).Any(other => other is IMethodSymbol { Parameters.Length: > 0 })
            ),
        };
    }

    private static bool CanCall(MarkedMember marked, INamedTypeSymbol model, Sources sources) =>
        sources.Compilation.CanReach(marked.Through ?? marked.Method!, model, marked.Through?.ContainingType);

    private static string? FindFault(MarkedMember marked, INamedTypeSymbol model, Sources sources)
    {
        (string types, bool isRightType) = (marked.Mark, marked.Method?.ReturnType.SpecialType) switch
        {
            (Mark.Rule, var type) => ("bool", type == SpecialType.System_Boolean),
            (Mark.Factor, var type) => ("double", type == SpecialType.System_Double),
            (_, var type) => (
                "int, long, decimal or double",
                type
                    is SpecialType.System_Int32
                        or SpecialType.System_Int64
                        or SpecialType.System_Decimal
                        or SpecialType.System_Double
            ),
        };
        if (marked.Method is not { IsStatic: false, IsGenericMethod: false, Parameters: [] } method || !isRightType)
        {
            return $"has to be an instance property, or a method with no parameters, of type {types}";
        }

        if (marked is { ResourceType: { } resources } && (marked.Resource is null || resources.IsUnboundGenericType))
        {
            return $"has a ResourceType, so its message has to be the name of a static string property of "
                + $"{resources.Name}";
        }

        if (sources.BodyOf(method) is null)
        {
            return "needs a body in this project, as in '=> ...'";
        }

        IMethodSymbol called = marked.Through ?? method;
        bool canCall = CanCall(marked, model, sources);
        if (
            called.ContainingType.IsFileLocal
            || !(canCall || (marked.Through is null && called.ContainingType.IsModel()))
        )
        {
            string needed = marked.Through is null ? "protected" : "public";
            return $"cannot be called from outside {called.ContainingType.Name}, so {model.Name} cannot run it. "
                + $"Make it {needed}";
        }

        if (marked.Mark != Mark.Objective && called.IsForbiddenIn(model))
        {
            return "is obsolete, so generated code cannot run it. Remove one of the attributes";
        }

        return canCall && marked.Through is null && IsHidden(marked.Symbol, model)
            ? $"is hidden by another member of {model.Name} with its name. Rename one, or override it"
            : null;
    }
}
