using Compiled.Modelling.Terms;

namespace Compiled.Generator.Translation;

/// <summary>Finding a key in a set or a dictionary.</summary>
internal sealed class Keys(Evaluator evaluator)
{
    public const string Missing = "look up a key that is not there";

    private const int MostSpellings = 1 << 16;

    private static readonly object Null = new();

    private Circuit Circuit => evaluator.Circuit;

    /// <summary>
    /// Each constant that a key can be, with an object that is equal for equal keys. Null if they cannot be listed.
    /// </summary>
    public List<(Element Constant, object Identity)>? Spell(Term key, StringComparer? comparer = null)
    {
        if (key is Parts tuple)
        {
            List<(Element Constant, object Identity)> all = [(new Element(Circuit.True, new Parts([])), Null)];
            foreach (Term part in tuple.Values)
            {
                if (Spell(part) is not { } own || (long)own.Count * all.Count > MostSpellings)
                {
                    return null;
                }

                evaluator.Budget.Spend((long)own.Count * all.Count / 4);
                all =
                [
                    .. from first in all
                    from next in own
                    select (
                        new Element(
                            Circuit.And(first.Constant.Guard, next.Constant.Guard),
                            new Parts([.. ((Parts)first.Constant.Value).Values, next.Constant.Value])
                        ),
                        (object)(first.Identity, next.Identity)
                    ),
                ];
            }

            return all;
        }

        return evaluator.Positions.Simplify(key) is (Cases or Truth) and var listed
            ?
            [
                .. evaluator
                    .Algebra.List(listed)
                    .Items.Select(item =>
                        (
                            new Element(item.Guard, Term.Of(item.Constant)),
                            item.Constant is string text && comparer == StringComparer.OrdinalIgnoreCase
                                ? text.ToUpperInvariant()
                                : item.Constant ?? Null
                        )
                    ),
            ]
            : null;
    }

    /// <summary>The places where a store has a key, of which no two hold together.</summary>
    public List<(int Guard, int At)> Find(Store store, Term key)
    {
        evaluator.Heap.NoteRead(store);
        evaluator.Fail(
            store.Kind == StoreKind.Dictionary ? evaluator.Operators.IsNull(key) : Circuit.False,
            "have a key that is null"
        );
        List<(int Guard, int At)> places = [];
        if (store.Index is { } index && Spell(key, store.Comparer) is { } spellings)
        {
            foreach ((Element constant, object identity) in spellings)
            {
                evaluator.Budget.Scan(8);
                places.AddRange(
                    (index.TryGetValue(identity, out List<int>? found) ? found : []).Select(at =>
                        (Circuit.And(constant.Guard, store.Elements[at].Guard), at)
                    )
                );
            }
        }
        else
        {
            evaluator.Budget.Spend(store.Elements.Count);
            for (int at = 0, isFound = Circuit.False; at < store.Elements.Count; at++)
            {
                int isHere = evaluator.AndThen(store.Elements[at].Guard, () =>
                    evaluator.Equality.AreEqual(store.KeyAt(at), key, store.Comparer)
                );
                places.Add((Circuit.And(isHere, Circuit.Not(isFound)), at));
                isFound = Circuit.Or(isFound, isHere);
            }
        }

        return places.FindAll(place => place.Guard != Circuit.False);
    }

    public int Has(Store store, Term key) => Circuit.Any(Find(store, key).Select(place => place.Guard));

    /// <summary>When a dictionary has a key, and its value, or else the fallback.</summary>
    public (int IsFound, Term Value) Look(Store store, Term key, Func<Term> fallback)
    {
        List<(int Guard, int At)> places = Find(store, key);
        int isFound = Circuit.Any(places.Select(place => place.Guard));
        IEnumerable<Element> found = places.Select(place => new Element(
            place.Guard,
            ((Parts)store.Elements[place.At].Value).Values[1]
        ));
        return (
            isFound,
            evaluator.Alternatives.Join([
                .. found,
                new Element(Circuit.Not(isFound), evaluator.Under(Circuit.Not(isFound), fallback)),
            ])
        );
    }

    public Term Read(Store store, Term key) => Look(store, key, () => evaluator.Fail(Circuit.True, Missing)).Value;

    /// <summary>Adds an element, which in a set or a dictionary has to be new where its guard holds.</summary>
    public void Append(Store store, Element element)
    {
        if (element.Guard == Circuit.False || element.Value.IsNone)
        {
            return;
        }

        store.IsPacked =
            element.Guard == Circuit.True
            && (store.Elements.Count == 0 || (store.IsPacked && store.Elements[^1].Guard == Circuit.True));
        store.Elements.Add(element);
        store.Size = null;
        if (
            store.Index is not null
            && Spell(store.KeyAt(store.Elements.Count - 1), store.Comparer) is [var (_, identity)]
        )
        {
            (store.Index.TryGetValue(identity, out List<int>? same) ? same : store.Index[identity] = []).Add(
                store.Elements.Count - 1
            );
        }
        else
        {
            store.Index = null;
        }
    }

    /// <summary>Adds an element unless its key is there, and returns when it is new.</summary>
    public int Add(Store store, Element element)
    {
        Term key = store.Kind == StoreKind.Dictionary && element.Value is Parts pair ? pair.Values[0] : element.Value;
        int isNew =
            store.Kind == StoreKind.List
                ? Circuit.True
                : Circuit.Not(evaluator.AndThen(element.Guard, () => Has(store, key)));
        Append(store, element with { Guard = Circuit.And(element.Guard, isNew) });
        return isNew;
    }
}
