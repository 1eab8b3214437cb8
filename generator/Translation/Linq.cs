using System.Numerics;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>
/// LINQ, and the methods of the framework's collections that mean the same, on sequences whose length has a bound at
/// build time. A method whose result is a collection gets one filled with the sequence.
/// </summary>
internal sealed class Linq(Evaluator evaluator)
{
    public const string Owner = "System.Linq.Enumerable";

    private Circuit Circuit => evaluator.Circuit;

    private Collections Collections => evaluator.Collections;

    private Positions Positions => evaluator.Positions;

    private Types Types => evaluator.Types;

    /// <summary>Null unless the method is one of LINQ's or of a collection.</summary>
    public Term? TryCall(Call call)
    {
        string owner = Types.NameOf(call.Method.ContainingType) ?? "";
        if (!Types.IsOfCollections(owner) && owner is not ("System.Array" or "System.MemoryExtensions"))
        {
            return null;
        }

        if ((evaluator.Stores.TryChange(call) ?? TryLookUp(call) ?? evaluator.Folds.TryFold(call)) is { } result)
        {
            return result;
        }

        // An immutable set has its own Union and Except, with its own comparer.
        bool isOwn =
            !call.Method.IsStatic && call.Method.ReducedFrom is null && call.Name is "Union" or "Except" or "Intersect";
        Term sequence = (
            isOwn || call.Method.ReturnsVoid
                ? null
                : TryReshape(call)
                    ?? TryMake(call)
                    ?? evaluator.Grouping.TryGroup(call)
                    ?? evaluator.Sorting.TrySort(call)
        )
            ?? throw evaluator.Unsupported(
                $"A rule cannot use {call.Name} in this way. Write it with the operators that the manual lists, "
                    + "or with a loop."
            );
        return
            sequence.IsNone
            || call.Result.Name is "IEnumerable" or "IOrderedEnumerable"
            || call.Name is "AsReadOnly" or "AsSpan" or "Slice" or "GetRange"
            ? sequence
            : evaluator.Stores.Copy(sequence, call.Result, call.Comparer);
    }

    /// <summary>Runs a lambda for an operator, which does not say how often or in which order it does.</summary>
    public Term Run(Term function, params Term[] arguments) =>
        evaluator.Heap.Fence(() => evaluator.Calls.Invoke(function, arguments));

    /// <summary>Each element with what a function makes of it.</summary>
    public IEnumerable<Element> Select(IEnumerable<Element> elements, Func<Term, Term> map) =>
        elements.Select(element => element with { Value = evaluator.Under(element.Guard, () => map(element.Value)) });

    /// <summary>The elements that pass a test.</summary>
    public IEnumerable<Element> Where(IEnumerable<Element> elements, Func<Term, int> test) =>
        elements
            .Select(element => element with { Guard = evaluator.AndThen(element.Guard, () => test(element.Value)) })
            .Where(element => element.Guard != Circuit.False);

    /// <summary>The sequence that an operator makes of another, when it treats each element on its own.</summary>
    public Sequence Each(Term source, Func<IEnumerable<Element>, IEnumerable<Element>> change) =>
        new(change(Collections.ElementsOf(source)))
        {
            InAnyOrder = Collections.HasOtherOrder(source) ? change(Collections.InAnyOrder(source)) : null,
            IsUnordered = Collections.IsUnordered(source),
        };

    public Sequence Concat(params Term[] parts) =>
        new(Array.ConvertAll(parts, Collections.ElementsOf).SelectMany(part => part))
        {
            InAnyOrder = Array.Exists(parts, Collections.HasOtherOrder)
                ? Array.ConvertAll(parts, Collections.InAnyOrder).SelectMany(part => part)
                : null,
            IsUnordered = Array.Exists(parts, Collections.IsUnordered),
        };

    private static Term Item(Term tuple, int index) => (tuple as Parts)?.Values[index] ?? Cases.None;

    private Term? TryLookUp(Call call) =>
        (call.Name, call.Signature) switch
        {
            ("ContainsKey", "sv") => InDictionary(call, store => new Truth(evaluator.Keys.Has(store, call[1]))),
            ("TryGetValue", "svo") => InDictionary(call, store =>
            {
                (int isFound, Term value) = evaluator.Keys.Look(store, call[1], () =>
                    evaluator.Conversions.DefaultOf(call.Method.Parameters[^1].Type)
                );
                return new Parts([new Truth(isFound), value]);
            }),
            ("GetValueOrDefault", "sv" or "svv") => InDictionary(call, store =>
                evaluator
                    .Keys.Look(store, call[1], () =>
                        call.Signature == "svv" ? call[2] : evaluator.Conversions.DefaultOf(call.Result)
                    )
                    .Value
            ),
            ("Create", "vv") when Types.IsPair(call.Result) => Parts.Pair(call[0], call[1]),
            _ => null,
        };

    private Term InDictionary(Call call, Func<Store, Term> look) =>
        evaluator.Alternatives.Map(evaluator.Operators.RequireValue(call[0]), owner => owner switch
            {
                Store { Kind: StoreKind.Dictionary } store => look(store),
                { IsNone: true } => owner,
                _ => throw evaluator.Unsupported("Use it on a dictionary; on a set, use Contains."),
            });

    private Term? TryMake(Call call) =>
        (call.Name, call.Signature) switch
        {
            ("Range", "nn") => Range(call[0], call[1]),
            ("Repeat", "vn") => new Sequence(
                Select(Collections.ElementsOf(Range(Cases.OfInteger(0), call[1])), _ => call[0])
            ),
            ("Empty", "") => new Items([]),
            ("Create", _) when call.Signature.All(letter => letter == 'v') => new Items(call.Arguments),
            ("AsReadOnly" or "AsSpan", "s") when !call[0].IsScalar => evaluator.Alternatives.Map(call[0], source =>
                evaluator.Stores.View(source, null, call.Result)
            ),
            ("AsSpan" or "Slice", "sn") when !call[0].IsScalar => Positions.Slice(
                call[0],
                call[1],
                Positions.SizeOf(call[0]),
                call.Result
            ),
            ("AsSpan" or "Slice" or "GetRange", "snn") when !call[0].IsScalar => Positions.Slice(
                call[0],
                call[1],
                evaluator.Algebra.Apply(Operator.Add, call[1], call[2], NumberKind.Int32),
                call.Result
            ),
            ("AsEnumerable", "s") => call[0],
            (
                "Create"
                    or "CreateRange"
                    or "ToArray"
                    or "ToList"
                    or "ToHashSet"
                    or "ToImmutableArray"
                    or "ToImmutableList"
                    or "ToImmutableHashSet"
                    or "ToFrozenSet",
                "s"
            ) => call[0],
            ("ToDictionary" or "ToImmutableDictionary" or "ToFrozenDictionary", "s" or "sf" or "sff") => Each(
                call[0],
                all =>
                    Select(all, item =>
                        call.Signature == "s"
                            ? Parts.Pair(Item(item, 0), Item(item, 1))
                            : Parts.Pair(Run(call[1], item), call.Signature == "sf" ? item : Run(call[2], item))
                    )
            ),
            _ => null,
        };

    private Sequence? TryReshape(Call call) =>
        (call.Name, call.Signature) switch
        {
            ("Where" or "FindAll", "sf") => Each(call[0], all =>
                Where(all, item => evaluator.Algebra.FormulaOf(Run(call[1], item)))
            ),
            ("Select" or "ConvertAll", "sf") => Each(call[0], all => Select(all, item => Run(call[1], item))),
            ("Where", "sg") => new(
                Select(
                    Where(Numbered(call[0]), pair =>
                        evaluator.Algebra.FormulaOf(Run(call[1], Item(pair, 1), Item(pair, 0)))
                    ),
                    pair => Item(pair, 1)
                )
            ),
            ("Select", "sg") => new(Select(Numbered(call[0]), pair => Run(call[1], Item(pair, 1), Item(pair, 0)))),
            ("Index", "s") => new(Numbered(call[0])),
            ("SelectMany", "sf" or "sfg") => Flatten(
                call[0],
                item => Run(call[1], item),
                (outer, inner) => call.Signature == "sf" ? inner : Run(call[2], outer, inner)
            ),
            ("SelectMany", "sg") => Flatten(
                new Sequence(Numbered(call[0])),
                pair => Run(call[1], Item(pair, 1), Item(pair, 0)),
                (_, inner) => inner
            ),
            ("Join", "ssffg") => Flatten(
                call[0],
                outer => Matches(call, Run(call[2], outer)),
                (outer, inner) => Run(call[4], outer, inner)
            ),
            ("GroupJoin", "ssffg") => Each(call[0], all =>
                Select(all, outer => Run(call[4], outer, Matches(call, Run(call[2], outer))))
            ),
            ("DefaultIfEmpty", "s" or "sv") => Each(call[0], all => OrDefault(all, call)),
            ("Concat", "ss") => Concat(call[0], call[1]),
            ("Append", "sv") => Each(call[0], all => all.Append(new Element(Circuit.True, call[1]))),
            ("Prepend", "sv") => Each(call[0], all => all.Prepend(new Element(Circuit.True, call[1]))),
            ("Reverse", "s") => Each(call[0], Enumerable.Reverse),
            ("Skip", "sn") => new(Positions.Between(Collections.ElementsOf(call[0]), call[1], null)),
            ("Take", "sn") => new(Positions.Between(Collections.ElementsOf(call[0]), null, call[1])),
            ("SkipLast", "sn") => FromEnd(call[0], call[1], null),
            ("TakeLast", "sn") => FromEnd(call[0], null, call[1]),
            ("TakeWhile" or "SkipWhile", "sf") => new(
                While(Collections.ElementsOf(call[0]), call[1], isTaken: call.Name == "TakeWhile")
            ),
            ("Zip", "ss" or "ssg") => new(
                Select(Zip(call[0], call[1]), pair =>
                    call.Signature == "ss" ? pair : Run(call[2], Item(pair, 0), Item(pair, 1))
                )
            ),
            _ => null,
        };

    private IEnumerable<Element> Numbered(Term source) =>
        Positions
            .Pack(Collections.ElementsOf(source))
            .Select((element, at) => element with { Value = new Parts([Cases.OfInteger(at), element.Value]) });

    private IEnumerable<Element> OrDefault(IEnumerable<Element> elements, Call call)
    {
        int isEmpty = Circuit.True;
        foreach (Element element in elements)
        {
            isEmpty = Circuit.And(isEmpty, Circuit.Not(element.Guard));
            yield return element;
        }

        if (isEmpty != Circuit.False)
        {
            yield return new Element(
                isEmpty,
                call.Signature == "sv" ? call[1] : evaluator.Conversions.DefaultOf(Types.ElementOf(call.Result)!)
            );
        }
    }

    private Sequence FromEnd(Term source, Term? start, Term? end)
    {
        IEnumerable<Element> backwards = Positions.Between(Collections.ElementsOf(source).Reverse(), start, end);
        return new Sequence(evaluator.Heap.Early(() => [.. backwards.Reverse()]));
    }

    private IEnumerable<Element> Zip(Term first, Term second) =>
        Positions
            .Pack(Collections.ElementsOf(first))
            .Zip(Positions.Pack(Collections.ElementsOf(second)), (one, other) =>
                new Element(Circuit.And(one.Guard, other.Guard), new Parts([one.Value, other.Value]))
            );

    // A key that is null matches nothing.
    private Sequence Matches(Call join, Term key) =>
        Each(join[1], all =>
            Where(all, inner =>
                Circuit.And(
                    Circuit.Not(evaluator.Operators.IsNull(key)),
                    evaluator.Equality.AreEqual(key, Run(join[3], inner), join.Comparer)
                )
            )
        );

    private Sequence Flatten(Term source, Func<Term, Term> open, Func<Term, Term, Term> combine)
    {
        return new Sequence(Inner(Collections.ElementsOf(source), Collections.ElementsOf))
        {
            InAnyOrder = Collections.HasOtherOrder(source)
                ? Inner(Collections.InAnyOrder(source), Collections.InAnyOrder)
                : null,
            IsUnordered = Collections.IsUnordered(source),
        };

        IEnumerable<Element> Inner(IEnumerable<Element> outers, Func<Term, IEnumerable<Element>> list) =>
            outers.SelectMany(outer =>
                Collections.Under(outer.Guard, () =>
                    Select(list(open(outer.Value)), inner => combine(outer.Value, inner))
                )
            );
    }

    private IEnumerable<Element> While(IEnumerable<Element> elements, Term test, bool isTaken)
    {
        int goesOn = Circuit.True;
        using IEnumerator<Element> next = elements.GetEnumerator();
        while (
            evaluator.AndThen(isTaken ? goesOn : Circuit.True, () => next.MoveNext() ? Circuit.True : Circuit.False)
            != Circuit.False
        )
        {
            Element element = next.Current;
            int isTested = Circuit.And(goesOn, element.Guard);
            int passes = evaluator.AndThen(isTested, () => evaluator.Algebra.FormulaOf(Run(test, element.Value)));
            goesOn = Circuit.Or(passes, Circuit.And(goesOn, Circuit.Not(element.Guard)));
            yield return element with
            {
                Guard = isTaken ? passes : Circuit.And(element.Guard, Circuit.Not(goesOn)),
            };
        }
    }

    public Term Range(Term start, Term count)
    {
        Cases counts = evaluator.Algebra.List(count);
        evaluator.Fail(
            evaluator.Algebra.When(counts, constant => ((BigInteger)constant!).Sign < 0),
            "have a count that is out of range"
        );
        int most = (int)BigInteger.Max(0, counts.Bounds?.Most ?? 0);
        evaluator.Budget.Spend(most);
        IEnumerable<Element> offsets = Enumerable
            .Range(0, most)
            .Select(at => new Element(
                evaluator.Algebra.When(counts, constant => (BigInteger)constant! > at),
                Cases.OfInteger(at)
            ));
        Element[] numbers = [.. Select(offsets, offset => Add(start, offset))];
        return counts.IsConstant ? new Items(Array.ConvertAll(numbers, number => number.Value)) : new Sequence(numbers);

        Term Add(Term first, Term offset) =>
            (first, offset)
                is (Cases { Items: [{ Constant: BigInteger from }] }, Cases { Items: [{ Constant: BigInteger by }] })
            && from + by <= int.MaxValue
                ? Cases.Of(from + by)
                : Positions.Simplify(evaluator.Algebra.Apply(Operator.Add, first, offset, NumberKind.Int32));
    }
}
