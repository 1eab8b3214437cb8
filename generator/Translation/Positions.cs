using System.Numerics;
using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>Elements by their positions: indices, slices, and closing the gaps that absent elements leave.</summary>
internal sealed class Positions(Evaluator evaluator)
{
    private Circuit Circuit => evaluator.Circuit;

    /// <summary>How many elements a collection has.</summary>
    public Term SizeOf(Term value) => evaluator.Alternatives.Map(value, one =>
        {
            if (one is Store store)
            {
                evaluator.Heap.NoteRead(store);
                return store.Size ??= evaluator.Folds.Count(store.Elements);
            }

            return one is Items items
                ? Cases.OfInteger(items.Values.Length)
                : evaluator.Folds.Count(evaluator.Collections.InAnyOrder(one));
        });

    /// <summary>
    /// The elements such that each one's place is its position: it is there only if all before it are.
    /// </summary>
    public IEnumerable<Element> Pack(IEnumerable<Element> elements)
    {
        using IEnumerator<Element> next = elements.GetEnumerator();
        while (next.MoveNext())
        {
            foreach (
                Element element in next.Current.Guard == Circuit.True
                    ? [next.Current]
                    : evaluator.Heap.Early(() => PackRest(next))
            )
            {
                yield return element;
            }
        }
    }

    /// <summary>An element by an index, which may be from the end, or a slice by a range.</summary>
    public Term Read(Term owner, IOperation index, ITypeSymbol? result)
    {
        if (index is not IRangeOperation range)
        {
            return At(owner, [Offset(index, owner)]);
        }

        Term start = range.LeftOperand is null ? Cases.OfInteger(0) : Offset(range.LeftOperand, owner);
        return Slice(
            owner,
            start,
            range.RightOperand is null ? LengthOf(owner) : Offset(range.RightOperand, owner),
            result
        );
    }

    /// <summary>The number that an <c>int</c> or an <c>Index</c> stands for in a collection or a string.</summary>
    public Term Offset(IOperation index, Term owner) =>
        index switch
        {
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } fromEnd => Subtract(
                LengthOf(owner),
                evaluator.Evaluate(fromEnd.Operand)
            ),
            IConversionOperation conversion
                when evaluator.Types.NameOf(conversion.Type) == "System.Index"
                    && conversion.Operand.Type.Kind().IsInteger() => evaluator.Evaluate(conversion.Operand),
            _ => evaluator.Evaluate(index),
        };

    /// <summary>An element. An index that depends on the variables picks among all those that it can reach.</summary>
    public Term At(Term owner, Term[] indices) => evaluator.Alternatives.Map(owner, one =>
        {
            if (one is not Collection collection)
            {
                return one.IsNone || one.IsAlwaysNull
                    ? evaluator.Operators.RequireValue(one)
                    : evaluator.Pure.Apply([one, indices[0]], values => new BigInteger(
                        ((string)values[0]!)[(int)(BigInteger)values[1]!]
                    ));
            }

            collection =
                collection is Sequence
                    ? new Store(StoreKind.List) { Elements = [.. evaluator.Collections.ElementsOf(one)] }
                    : collection;
            return evaluator.Alternatives.Join(
                Locate(collection, indices)
                    .Select(place => new Element(
                        place.Guard,
                        (collection as Items)?.Values[place.At] ?? ((Store)collection).Elements[place.At].Value
                    ))
            );
        });

    /// <summary>The places in an array or a list that some indices can reach. Any other is a failure.</summary>
    public List<(int Guard, int At)> Locate(Collection collection, Term[] indices)
    {
        evaluator.Heap.NoteRead(collection);
        var store = collection as Store;
        if (store is not null && (store.IsUnordered || !store.IsPacked))
        {
            (store.Elements, store.IsPacked) = ([.. Pack(evaluator.Collections.ElementsOf(store))], true);
        }

        List<(int Guard, int At)> places = [(Circuit.True, 0)];
        foreach (
            (Term own, int length) in indices.Zip(
                store is null ? ((Items)collection).Lengths : [store.Elements.Count],
                (own, length) => (own, length)
            )
        )
        {
            Cases index = evaluator.Algebra.List(own);
            evaluator.Budget.Spend((long)index.Items.Length * places.Count);
            (int Guard, int At)[] inside = LookUps.Inside(index, length);
            int isAbsent = store is null
                ? Circuit.False
                : Circuit.Any(
                    inside.Select(place => Circuit.And(place.Guard, Circuit.Not(store.Elements[place.At].Guard)))
                );
            evaluator.Fail(
                Circuit.Or(evaluator.Algebra.When(index, constant => !LookUps.IsInside(constant, length)), isAbsent),
                store is null ? $"be outside the array, whose length there is {length}" : "be outside the list"
            );
            places =
            [
                .. places.SelectMany(
                    _ => inside,
                    (outer, inner) => (Circuit.And(outer.Guard, inner.Guard), (outer.At * length) + inner.At)
                ),
            ];
        }

        return places;
    }

    /// <summary>The elements from one position to before another, or the characters of a string.</summary>
    public Term Slice(Term owner, Term start, Term end, ITypeSymbol? type)
    {
        if (owner is Cases)
        {
            return evaluator.Pure.Apply([owner, start, end], values =>
                ((string)values[0]!)[(int)(BigInteger)values[1]!..(int)(BigInteger)values[2]!]
            );
        }

        evaluator.Fail(
            Circuit.Any([IsBelow(start, Cases.OfInteger(0)), IsBelow(end, start), IsBelow(SizeOf(owner), end)]),
            "be a range that is not within the elements"
        );
        IEnumerable<Element> elements = Between(evaluator.Collections.ElementsOf(owner), start, end);
        return evaluator.Types.IsSpan(type)
            ? evaluator.Stores.View(owner, elements, type!)
            : evaluator.Stores.Fill(elements, type);
    }

    /// <summary>The elements whose positions are from one number, if any, to before another, if any.</summary>
    public IEnumerable<Element> Between(IEnumerable<Element> elements, Term? start, Term? end)
    {
        (start, end) = (start is null ? null : Simplify(start), end is null ? null : Simplify(end));
        int most =
            end is null || Bounds.Of(end) is not { } bounds
                ? int.MaxValue
                : (int)BigInteger.Max(0, BigInteger.Min(int.MaxValue, bounds.Most));
        return Pack(elements)
            .Take(most)
            .Select(
                (element, at) =>
                    element with
                    {
                        Guard = Circuit.All([
                            element.Guard,
                            start is null ? Circuit.True : Circuit.Not(IsBelow(Cases.OfInteger(at), start)),
                            end is null ? Circuit.True : IsBelow(Cases.OfInteger(at), end),
                        ]),
                    }
            )
            .Where(element => element.Guard != Circuit.False);
    }

    public Term Subtract(Term left, Term right) =>
        Simplify(evaluator.Algebra.Apply(Operator.Subtract, left, right, NumberKind.Int32));

    /// <summary>A sum with few values as its cases, so that it does not grow when it is used again and again.</summary>
    public Term Simplify(Term value) =>
        value is Sum { Variety: <= WideNumbers.MostNarrow } sum && !evaluator.Algebra.ReadsBits(sum)
            ? evaluator.Algebra.List(sum)
            : value;

    public Term LengthOf(Term owner) =>
        owner is Cases { IsAlwaysNull: false }
            ? evaluator.Pure.Apply([owner], values => new BigInteger(((string)values[0]!).Length))
            : SizeOf(owner);

    private int IsBelow(Term left, Term right) => evaluator.Algebra.Compare(Operator.LessThan, left, right);

    private Element[] PackRest(IEnumerator<Element> next)
    {
        List<Element> rest = [next.Current];
        while (next.MoveNext())
        {
            rest.Add(next.Current);
        }

        rest.RemoveAll(element => element.Guard == Circuit.False);
        if (
            rest.Skip(1)
                .Select((element, at) => Circuit.And(element.Guard, Circuit.Not(rest[at].Guard)))
                .All(gap => gap == Circuit.False || evaluator.Algebra.CanHold(gap) == false)
        )
        {
            return [.. rest];
        }

        // For each number, when just so many of the elements so far are there.
        evaluator.Budget.Spend((long)rest.Count * rest.Count);
        List<int> counts = [Circuit.True];
        List<Element>[] places = [.. rest.Select(_ => new List<Element>())];
        foreach (Element element in rest)
        {
            for (int count = 0; count < counts.Count; count++)
            {
                places[count].Add(element with { Guard = Circuit.And(counts[count], element.Guard) });
            }

            counts =
            [
                .. counts
                    .Prepend(Circuit.False)
                    .Zip(counts.Append(Circuit.False), (fewer, same) => Circuit.Choose(element.Guard, fewer, same)),
            ];
        }

        return
        [
            .. places
                .Select(place => new Element(
                    Circuit.Any(place.Select(element => element.Guard)),
                    evaluator.Alternatives.Join(place)
                ))
                .Where(element => element.Guard != Circuit.False),
        ];
    }
}
