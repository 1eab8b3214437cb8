using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Translation;

/// <summary>Making the framework's lists, sets and dictionaries, and the methods that change them.</summary>
internal sealed class Stores(Evaluator evaluator)
{
    private Circuit Circuit => evaluator.Circuit;

    private Keys Keys => evaluator.Keys;

    /// <summary>A new collection of some type. With no type, or an interface, it is a list.</summary>
    public Collection Fill(
        IEnumerable<Element> elements,
        ITypeSymbol? type,
        StringComparer? comparer = null,
        bool isUnordered = false
    )
    {
        string name = ShortNameOf(type);
        if (type is IArrayTypeSymbol || evaluator.Types.IsSpan(type))
        {
            Element[] all = [.. elements];
            if (!isUnordered && Array.TrueForAll(all, element => element.Guard == Circuit.True))
            {
                return evaluator.Heap.Add(new Items(Array.ConvertAll(all, element => element.Value)) { Type = type });
            }

            (elements, name) = (all, "List");
        }

        StoreKind kind = name switch
        {
            "HashSet" or "FrozenSet" or "ImmutableHashSet" or "IImmutableSet" or "ReadOnlySet" => StoreKind.Set,
            "Dictionary" or "FrozenDictionary" or "ImmutableDictionary" or "ReadOnlyDictionary" => StoreKind.Dictionary,
            _ when type is null || name == "List" || HolderReader.KindOf(type) is not null => StoreKind.List,
            _ => throw evaluator.Unsupported(
                "A rule can use arrays, List, HashSet and Dictionary, and their immutable, frozen and read-only forms."
            ),
        };
        var store = new Store(kind)
        {
            Type = type?.TypeKind == TypeKind.Interface ? null : type,
            Comparer = comparer,
            IsUnordered =
                isUnordered
                || (
                    kind != StoreKind.List
                    && name is not ("HashSet" or "Dictionary" or "ReadOnlySet" or "ReadOnlyDictionary")
                ),
        };
        foreach (Element element in elements)
        {
            Insert(store, element);
        }

        return evaluator.Heap.Add(store);
    }

    /// <summary>The same of all that another collection has.</summary>
    public Collection Copy(Term source, ITypeSymbol? type, StringComparer? comparer = null) =>
        Collections.IsUnordered(source)
            ? Fill(evaluator.Collections.InAnyOrder(source), type, comparer, isUnordered: true)
            : Fill(evaluator.Collections.ElementsOf(source), type, comparer);

    /// <summary>A copy in place of a view, which is the same since neither can change from here on.</summary>
    public Collection View(Term source, IEnumerable<Element>? elements, ITypeSymbol type)
    {
        Collection view = elements is null
            ? Copy(source, type, (source as Collection)?.Comparer)
            : Fill(elements, type);
        foreach (
            Reference shared in Alternatives.Of(source).Select(item => item.Value).Append(view).OfType<Reference>()
        )
        {
            shared.Birth = null;
        }

        return view;
    }

    /// <summary>A call of a collection's constructor.</summary>
    public Term Create(Call call)
    {
        string name = ShortNameOf(call.Result);
        bool isView = name.StartsWith("ReadOnly", StringComparison.Ordinal) || name is "Collection" or "Span";
        return (evaluator.Types.ElementOf(call.Result) is null ? null : call.Signature) switch
        {
            "" or "n" when call.Result.IsReferenceType => Fill([], call.Result, call.Comparer),
            "s" when isView => evaluator.Alternatives.Map(call[0], source => View(source, null, call.Result)),
            "s" => Copy(call[0], call.Result, call.Comparer),
            _ => throw evaluator.Unsupported(
                "A rule can make the project's own types, tuples, arrays, lists, sets and dictionaries."
            ),
        };
    }

    /// <summary>Null unless it is a method that changes the collection that is its first argument.</summary>
    public Term? TryChange(Call call)
    {
        if (call.Method.ReturnsVoid && (call.Name, call.Signature) is ("Sort" or "Reverse", "s") or ("Fill", "sv"))
        {
            return evaluator.Alternatives.Map(call[0], target => Rewrite(call, target));
        }

        bool isChange =
            (call.Method.ReturnsVoid || call.Result.SpecialType == SpecialType.System_Boolean)
            && (call.Name, call.Signature)
                is
                    ("Add" or "Remove", "sv")
                    or
                    ("Add" or "TryAdd", "svv")
                    or
                    ("AddRange" or "UnionWith", "ss")
                    or
                    ("Clear", "s");
        return !isChange
            ? null
            : evaluator.Alternatives.Map(evaluator.Operators.RequireValue(call[0]), target =>
                target.IsNone ? target : Change(call, Changeable(target))
            );
    }

    /// <summary>Changes the elements that some indices or a key pick.</summary>
    /// <param name="owner">The array, list or dictionary.</param>
    /// <param name="indices">The indices, or the key.</param>
    /// <param name="change">Makes the new value of the old.</param>
    /// <param name="readsOld">Whether a dictionary has to have the key already.</param>
    public void ChangeAt(Term owner, Term[] indices, Func<Term, Term> change, bool readsOld) =>
        evaluator.Alternatives.Map(evaluator.Operators.RequireValue(owner), target =>
        {
            if (target is Items or Store { Kind: StoreKind.List })
            {
                var list = (Collection)target;
                Write(
                    list is Store { Type: not IArrayTypeSymbol } && !evaluator.Types.IsSpan(list.Type)
                        ? Changeable(list)
                        : list,
                    evaluator.Positions.Locate(list, indices),
                    change
                );
            }
            else if (!target.IsNone)
            {
                Store store = Changeable(target);
                List<(int Guard, int At)> places = Keys.Find(store, indices[0]);
                int isNew = Circuit.Not(Circuit.Any(places.Select(place => place.Guard)));
                int guard = Write(store, places, pair =>
                    Parts.Pair(((Parts)pair).Values[0], change(((Parts)pair).Values[1]))
                );
                evaluator.Fail(readsOld ? isNew : Circuit.False, Keys.Missing);
                Keys.Append(
                    store,
                    readsOld
                        ? new Element(Circuit.False, Cases.None)
                        : new Element(Circuit.And(guard, isNew), Parts.Pair(indices[0], change(Cases.None)))
                );
            }

            return Term.Void;
        });

    private string ShortNameOf(ITypeSymbol? type) => evaluator.Types.NameOf(type) is null ? "" : type!.Name;

    private Store Changeable(Term target) =>
        target is Store store && ShortNameOf(store.Type) is "List" or "HashSet" or "Dictionary"
            ? store
            : throw evaluator.Unsupported(
                "A rule can change only an array, a List, a HashSet or a Dictionary that it has made itself."
            );

    private void Insert(Store store, Element element)
    {
        evaluator.Budget.Scan(16);
        int isNew = Keys.Add(store, element);
        evaluator.Fail(
            store.Kind == StoreKind.Dictionary ? Circuit.Not(isNew) : Circuit.False,
            "add a key that is there already"
        );
    }

    // Returns the condition of the change.
    private int Write(Collection target, IEnumerable<(int Guard, int At)> places, Func<Term, Term> change)
    {
        int guard = evaluator.Heap.Change(target);
        foreach ((int isHere, int at) in places)
        {
            Term old = (target as Items)?.Values[at] ?? ((Store)target).Elements[at].Value;
            Term value = evaluator.Choices.Merge(
                Circuit.And(guard, isHere),
                evaluator.Under(isHere, () => change(old)),
                old
            );
            if (target is Store store)
            {
                store.Elements[at] = store.Elements[at] with { Value = value };
            }
            else
            {
                ((Items)target).Values[at] = value;
            }
        }

        return guard;
    }

    private Term Change(Call call, Store store)
    {
        Element[] added = call.Signature == "ss" ? [.. evaluator.Collections.ElementsOf(call[1])] : [];
        int guard = evaluator.Heap.Change(store);
        switch (call.Name)
        {
            case "Add" when store.Kind == StoreKind.Dictionary:
                Insert(store, new Element(guard, call.Signature == "svv" ? Parts.Pair(call[1], call[2]) : call[1]));
                return Term.Void;
            case "Add" or "TryAdd":
                return new Truth(
                    Keys.Add(
                        store,
                        new Element(guard, call.Signature == "svv" ? Parts.Pair(call[1], call[2]) : call[1])
                    )
                );
            case "Remove" when store.Kind == StoreKind.Dictionary && call.Method.ContainingType.Name == "ICollection":
                throw evaluator.Unsupported("Remove it by its key.");
            case "Remove" or "Clear":
                List<(int Guard, int At)> places =
                    call.Name == "Remove"
                        ? Keys.Find(store, call[1])
                        : [.. store.Elements.Select((_, at) => (Circuit.True, at))];
                foreach ((int isHere, int at) in places)
                {
                    store.Elements[at] = store.Elements[at] with
                    {
                        Guard = Circuit.And(store.Elements[at].Guard, Circuit.Not(Circuit.And(guard, isHere))),
                    };
                }

                // A hash table fills the gap with the next element that it is given.
                (store.Size, store.IsPacked) = (null, false);
                store.IsUnordered |= call.Name == "Remove" && store.Kind != StoreKind.List;
                return new Truth(Circuit.Any(places.Select(place => place.Guard)));
            default:
                Array.ForEach(added, element =>
                    Keys.Add(store, element with { Guard = Circuit.And(guard, element.Guard) })
                );
                return Term.Void;
        }
    }

    private Term Rewrite(Call call, Term target)
    {
        if (target is not (Items { Lengths.Length: 1 } or Store { Kind: StoreKind.List }))
        {
            return target is Collection
                ? throw evaluator.Unsupported("Call it on an array of one dimension or on a List.")
                : evaluator.Operators.RequireValue(target);
        }

        Element[] old = [.. evaluator.Positions.Pack(evaluator.Collections.ElementsOf(target))];
        (target as Store)?.Elements = [.. old];
        Element[] ordered = call.Name switch
        {
            "Fill" => Array.ConvertAll(old, element => element with { Value = call[1] }),
            "Reverse" => [.. evaluator.Positions.Pack(Enumerable.Reverse(old))],
            _ => [.. evaluator.Sorting.Sort(old, [new SortKey(value => value, IsDescending: false, call.Comparer)])],
        };
        for (int at = 0; at < ordered.Length; at++)
        {
            Write((Collection)target, [(Circuit.True, at)], _ => ordered[at].Value);
        }

        return Term.Void;
    }
}
