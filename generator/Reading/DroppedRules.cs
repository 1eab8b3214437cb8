using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Compiled.Generator.Reading;

/// <summary>Reports the rules that a model seems to have but cannot enforce.</summary>
internal sealed class DroppedRules(Compilation compilation, List<ProblemException> problems)
{
    private const int MostTypesToSearch = 200;

    // The same references with their private members, which a compiler does not usually load.
    private Compilation Unabridged =>
        field ??= CSharpCompilation.Create(
            null,
            references: compilation.References,
            options: new CSharpCompilationOptions(
                OutputKind.DynamicallyLinkedLibrary,
                metadataImportOptions: MetadataImportOptions.All
            )
        );

    /// <summary>Whether a type or one that it derives from has a rule or a table that this project can see.</summary>
    public static bool Declares(INamedTypeSymbol type) =>
        type.Ancestry()
            .Any(owner =>
                owner.UsesCompiled() && (MarkedMembers.DeclaredRules(owner).Any() || ProjectFiles.TablesOn(owner).Any())
            );

    /// <summary>The names of the hidden rules that a type's assembly lists for it; otherwise null.</summary>
    public static string? ListedFor(INamedTypeSymbol type) =>
        type.LibraryName() is null && HiddenRules.KeyOf(type.NameInMetadata()) is var key
            ? type.ContainingAssembly?.Metadata().FirstOrDefault(entry => entry.Key == key).Value
            : null;

    /// <summary>The rules of a type that another project's compiler would not see; null if there are none.</summary>
    public static HiddenRules? FindHidden(INamedTypeSymbol type)
    {
        string[] names =
        [
            .. MarkedMembers
                .DeclaredRules(type)
                .Where(rule => !rule.IsShown())
                .Select(rule => rule.Name)
                .OrderBy(name => name, StringComparer.Ordinal),
        ];
        return names.Length == 0 ? null : new HiddenRules(type.NameInMetadata(), string.Join(", ", names));
    }

    /// <summary>
    /// Reports the base types whose rules cannot be read: those of a file, and those that another project keeps to
    /// itself.
    /// </summary>
    public void CheckAncestors(INamedTypeSymbol model)
    {
        foreach (INamedTypeSymbol ancestor in model.Ancestry().Where(ancestor => !ancestor.Is(model)))
        {
            if (ancestor.GetAttributes().Find(Symbols.ModelAttribute)?.Named("File") is string file)
            {
                problems.Add(
                    new ProblemException(
                        Problems.BadSignature,
                        model,
                        $"{model.Name} derives from {ancestor.Name}, whose rules are in '{file}' and cannot "
                            + "be part of another model. Choose with Given instead."
                    )
                );
            }
            else if (ForeignRulesOf(ancestor) is { } names)
            {
                problems.Add(
                    new ProblemException(
                        Problems.BadSignature,
                        model,
                        $"{model.Name} derives from {ancestor.Name} ({names}), "
                            + $"{Imports.WhyMissing(ancestor, compilation)}."
                    )
                );
            }
        }
    }

    /// <summary>
    /// Warns if a member that is not a variable holds a type that has rules but is not marked as a model.
    /// </summary>
    public void CheckLeftAlone(ISymbol member, INamedTypeSymbol model)
    {
        bool isLeftOut =
            member is IPropertySymbol property && Attributes.Of(property, model).FindOurs("NotInModel") is not null;
        if (isLeftOut || member.DeclaredAccessibility != Accessibility.Public)
        {
            return;
        }

        if (
            TypesHeldBy(member)
                .FirstOrDefault(type =>
                    !model.Ancestry().Contains(type, SymbolEqualityComparer.Default) && HasRules(type)
                ) is
            { } holder
        )
        {
            problems.Add(
                new ProblemException(
                    Problems.DroppedRule,
                    member,
                    $"'{member.Name}' holds a {holder.Name}, which has rules but is not a model, "
                        + $"so {model.Name} does not enforce them. Mark {holder.Name} "
                        + "[ConstraintModel], or the property [NotInModel]."
                )
            );
        }
    }

    private static ITypeSymbol? StoredTypeOf(ISymbol member) =>
        member switch
        {
            IPropertySymbol { IsStatic: false } property => property.Type,
            IFieldSymbol { IsStatic: false } field => field.Type,
            _ => null,
        };

    // The types that are not models, through arrays, type arguments and the settable properties of the user's own
    // types.
    private static IEnumerable<INamedTypeSymbol> TypesHeldBy(ISymbol member)
    {
        HashSet<ITypeSymbol> seen = new(SymbolEqualityComparer.Default);
        var pending = new Queue<ITypeSymbol?>([StoredTypeOf(member)]);
        while (pending.Count > 0 && seen.Count < MostTypesToSearch)
        {
            ITypeSymbol? next = pending.Dequeue();
            if (next is IArrayTypeSymbol array)
            {
                pending.Enqueue(array.ElementType);
            }
            else if (
                next is INamedTypeSymbol { TypeKind: not TypeKind.Delegate } type
                && !type.IsModel()
                && seen.Add(type)
            )
            {
                yield return type;
                IEnumerable<ISymbol> parts = type.UsesCompiled() ? type.GetMembers().Where(IsOpenProperty) : [];
                type.TypeArguments.Concat(parts.Select(StoredTypeOf)).ToList().ForEach(pending.Enqueue);
            }
        }

        static bool IsOpenProperty(ISymbol part) =>
            part is IPropertySymbol { SetMethod.DeclaredAccessibility: Accessibility.Public }
            && part.GetAttributes().FindOurs("NotInModel") is null;
    }

    private bool HasRules(INamedTypeSymbol type) =>
        Declares(type) || type.Ancestry().Any(owner => ForeignRulesOf(owner) is not null);

    // A reference assembly has only the list in its metadata, and an assembly from before that list only the members.
    private string? ForeignRulesOf(INamedTypeSymbol type)
    {
        if (type.IsIn(compilation) || type.ContainingAssembly is null || type.LibraryName() is not null)
        {
            return null;
        }

        string? listed = ListedFor(type) ?? ProjectFiles.TablesOn(type).FirstOrDefault().File;
        if (listed is not null)
        {
            return listed;
        }

        return type.UsesCompiled()
            ? Unabridged
                .GetTypesByMetadataName(type.NameInMetadata())
                .Select(FindHidden)
                .FirstOrDefault(rules => rules is not null)
                ?.Names
            : null;
    }
}
