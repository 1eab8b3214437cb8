using Compiled.Generator.Descriptions;
using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
using Compiled.Runtime;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Translation;

/// <summary>
/// Code that the build does not follow can still change static data. So each value's fingerprint goes into the
/// generated code, to be compared at run time. Of an object, it has the members that rules read.
/// </summary>
internal sealed class Fingerprints(Evaluator evaluator, INamedTypeSymbol model)
{
    private readonly List<INamedTypeSymbol> _types = [];
    private readonly Dictionary<ISymbol, List<ISymbol>> _slots = new(SymbolEqualityComparer.Default);
    private readonly HashSet<Term> _seen = [];
    private readonly Handles _handles = new(evaluator.Sources.Compilation, model);

    /// <summary>
    /// The statics that were read and the objects in them, as the model's generated code can reach them.
    /// </summary>
    public (List<StaticValue>, List<StaticType>) Describe()
    {
        evaluator.Start();
        List<(ISymbol Member, Term Value)> used = evaluator.Statics.Used.FindAll(entry => Survey(entry.Value));
        return (
            used.ConvertAll(entry => new StaticValue(
                $"{entry.Member.ContainingType.Name}.{entry.Member.Name}",
                _handles.Of(entry.Member, entry.Member.ContainingType),
                StaticData.FingerprintOf(ToObject(entry.Value), MembersOf, HasUnordered(entry.Value, []))
            )),
            _types.ConvertAll(type => new StaticType(
                _handles.Of(type),
                [.. _slots[type].Select(slot => _handles.Of(slot, OwnerOf(slot, type)))]
            ))
        );
    }

    private static INamedTypeSymbol OwnerOf(ISymbol slot, INamedTypeSymbol type) =>
        type.Lineage().First(owner => owner.OriginalDefinition.Is(slot.ContainingType));

    private static IEnumerable<Term> PartsOf(Term value) =>
        value switch
        {
            Items items => items.Values,
            Parts tuple => tuple.Values,
            Store store => store
                .Elements.Where(element => element.Guard == Circuit.True)
                .Select(element => element.Value),
            Group { IsUnordered: false } group => group.Elements.Select(element => element.Value),
            _ => [],
        };

    private static bool HasUnordered(Term value, HashSet<Term> seen) =>
        !value.IsScalar
        && seen.Add(value)
        && (
            value is Store { IsUnordered: true }
            || ((value as Instance)?.Slots.Values ?? PartsOf(value)).Any(part => HasUnordered(part, seen))
        );

    // Notes the objects in a value, and returns whether it can be compared. A LINQ sequence cannot, but is worked out
    // from other statics, which have fingerprints of their own.
    private bool Survey(Term value)
    {
        evaluator.Budget.Scan(8);
        StepBudget.CheckStack();
        if (value is Instance instance && _seen.Add(instance))
        {
            if (!_slots.TryGetValue(instance.Type, out List<ISymbol>? slots))
            {
                _types.Add(instance.Type);
                evaluator.Objects.ReadInStatics.TryGetValue(instance.Type, out List<ISymbol>? read);
                _slots.Add(instance.Type, slots = [.. (read ?? []).Where(slot => CanRead(slot, instance.Type))]);
            }

            foreach (
                ISymbol slot in slots
                    .ToList()
                    .Where(slot => !instance.Slots.TryGetValue(slot, out Term? own) || !Survey(own))
            )
            {
                slots.RemoveAll(other =>
                    other.Is(slot) && (instance.Slots.ContainsKey(slot) || DefaultOf(slot, instance.Type) is null)
                );
            }
        }

        return value is not (Unknown or (Sequence and not Group { IsUnordered: false }) or { IsNone: true })
            && PartsOf(value).All(Survey);
    }

    private static bool CanRead(ISymbol slot, INamedTypeSymbol type) =>
        slot is IFieldSymbol
        || (
            slot is IPropertySymbol { GetMethod: { } getter }
            && Overrides.Resolve(getter, type)?.OriginalDefinition.Is(getter) != false
        );

    // Null unless a slot that was never set has a plain default.
    private Term? DefaultOf(ISymbol slot, INamedTypeSymbol owner)
    {
        ISymbol member = OwnerOf(slot, owner).GetMembers(slot.Name).First();
        ITypeSymbol type = (member as IFieldSymbol)?.Type ?? ((IPropertySymbol)member).Type;
        return type.IsReferenceType || type.IsNullable() || type.Kind().IsNumber() || type.IsBoolean()
            ? evaluator.Conversions.DefaultOf(type)
            : null;
    }

    private object?[]? MembersOf(object value) =>
        value is Instance instance
            ?
            [
                .. _slots[instance.Type]
                    .Select(slot =>
                        ToObject(
                            instance.Slots.TryGetValue(slot, out Term? own) ? own : DefaultOf(slot, instance.Type)!
                        )
                    ),
            ]
            : null;

    private object? ToObject(Term value) =>
        value switch
        {
            Truth truth => truth.Formula == Circuit.True,
            { IsScalar: true } => evaluator.Algebra.List(value).Items[0].Constant,
            Store { Kind: StoreKind.Dictionary } => PartsOf(value).Select(pair => PartsOf(pair).Select(ToObject)),
            Collection or Parts { IsTuple: true } => PartsOf(value).Select(ToObject),
            Function or BuiltIn => StaticData.AnyDelegate,
            _ => value,
        };
}
