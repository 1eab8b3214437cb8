using System.Numerics;
using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>The operators that make one value of a sequence.</summary>
internal sealed class Folds(Evaluator evaluator)
{
    private Circuit Circuit => evaluator.Circuit;

    private Collections Collections => evaluator.Collections;

    private Linq Linq => evaluator.Linq;

    /// <summary>Null if the method is none of them.</summary>
    public Value? TryFold(Call call) =>
        TryTest(call) is { } formula ? new Truth(formula) : TryPick(call) ?? TryAddUp(call);

    public Value Count(IEnumerable<Element> elements)
    {
        ILookup<bool, Element> byCertainty = elements.ToLookup(element => element.Guard == Circuit.True);
        return Add(
            byCertainty[false].Select(element => element with { Value = Cases.OfInteger(1) }),
            SpecialType.System_Int32,
            byCertainty[true].Count()
        );
    }

    /// <summary>When a collection has a value. A set asks its own comparer, unless another is given.</summary>
    public int Contains(Value source, Value wanted, Call? call = null) =>
        evaluator.Alternatives.Test(source, one => (one, call?.HasComparer == true) switch
            {
                (Store { Kind: StoreKind.Set } set, false) => evaluator.Keys.Has(set, wanted),
                (Collection { Comparer: not null }, false) => throw evaluator.Unsupported(
                    "Use the dictionary's ContainsKey."
                ),
                (Sequence, false) => HasInSequence(one, wanted),
                _ => Has(one, wanted, call?.Comparer),
            });

    /// <summary>When some element is equal to a value.</summary>
    public int Has(Value source, Value wanted, StringComparer? comparer) =>
        Any(source, item => evaluator.Equality.AreEqual(item, wanted, comparer));

    // Unlike Math's, these keep the first of two that are equal, and count NaN as less than any number.
    private static object? Better(object? best, object? next, bool isMax) =>
        (best, next) switch
        {
            (double.NaN, _) => isMax ? next : best,
            (_, double.NaN) => isMax ? best : next,
            _ => Constants.Compare(isMax ? BinaryOperatorKind.GreaterThan : BinaryOperatorKind.LessThan, next, best)
                ? next
                : best,
        };

    private int? TryTest(Call call) =>
        (call.Name, call.Signature) switch
        {
            ("Any", "s") => Any(call[0], _ => Circuit.True),
            ("Any" or "Exists", "sf") => AnyGives(call, true),
            ("All" or "TrueForAll", "sf") => Circuit.Not(AnyGives(call, false)),
            ("Contains", "sv") => Contains(call[0], call[1], call),
            ("ContainsValue", "sv") => Any(call[0], pair =>
                evaluator.Equality.AreEqual(((Parts)pair).Values[1], call[1])
            ),
            ("Overlaps", "ss") => Any(call[1], item => Contains(call[0], item)),
            ("IsSupersetOf", "ss") => IsWithin(call[1], call[0]),
            ("IsSubsetOf" or "SetEquals", "ss") => Circuit.And(
                evaluator.Alternatives.Test(call[0], set =>
                    Circuit.Not(Any(set, item => Circuit.Not(Has(call[1], item, (set as Collection)?.Comparer))))
                ),
                call.Name == "SetEquals" ? IsWithin(call[1], call[0]) : Circuit.True
            ),
            ("SequenceEqual", "ss") => AreAlike(call),
            _ => null,
        };

    // These run their test once on each element in turn, so it may have effects, as in All(seen.Add).
    private int AnyGives(Call call, bool outcome)
    {
        bool isInOrder =
            !Collections.HasOtherOrder(call[0]) || (call[1] is BuiltIn && !Collections.IsUnordered(call[0]));
        return isInOrder
            ? Search(Collections.ElementsOf(call[0]), item => Gives(evaluator.Calls.Invoke(call[1], item)), null)
            : Any(call[0], item => Gives(Linq.Run(call[1], item)));

        int Gives(Value result) => outcome ? evaluator.FormulaOf(result) : Circuit.Not(evaluator.FormulaOf(result));
    }

    // Some versions of .NET pass Contains through some operators to the set beneath, which has its own comparer.
    private int HasInSequence(Value source, Value wanted)
    {
        int before = Collections.ReadsOfCaseless;
        int has = Has(source, wanted, null);
        return
            Collections.ReadsOfCaseless > before
            && wanted is Cases cases
            && cases.Items.Any(item => item.Constant is string)
            ? throw evaluator.Unsupported(
                "Whether it ignores case, as the collection beneath does, depends on the version of .NET. "
                    + "Pass it a StringComparer."
            )
            : has;
    }

    private int IsWithin(Value part, Value whole) => Circuit.Not(Any(part, item => Circuit.Not(Contains(whole, item))));

    private int AreAlike(Call call)
    {
        Element[][] sides = Array.ConvertAll(call.Arguments, side =>
            evaluator.Positions.Pack(Collections.ElementsOf(side)).ToArray()
        );
        return Circuit.All(
            Enumerable
                .Range(0, sides.Max(side => side.Length))
                .Select(at =>
                {
                    Element[] both = Array.ConvertAll(sides, side =>
                        at < side.Length ? side[at] : new Element(Circuit.False, Cases.None)
                    );
                    return Circuit.Or(
                        Circuit.Not(Circuit.Or(both[0].Guard, both[1].Guard)),
                        evaluator.AndThen(Circuit.And(both[0].Guard, both[1].Guard), () =>
                            evaluator.Equality.AreEqual(both[0].Value, both[1].Value, call.Comparer)
                        )
                    );
                })
        );
    }

    // In an order that may not be C#'s, any element may be reached.
    private int Any(Value source, Func<Value, int> test) =>
        Collections.HasOtherOrder(source)
            ? Circuit.Any(Linq.Where(Collections.InAnyOrder(source), test).Select(element => element.Guard))
            : Search(Collections.ElementsOf(source), test, null);

    // C# stops at the first element that passes, so each later one is reached only if none has.
    private int Search(IEnumerable<Element> source, Func<Value, int> test, List<Element>? firsts)
    {
        int found = Circuit.False;
        using IEnumerator<Element> elements = source.GetEnumerator();
        while (evaluator.Under(Circuit.Not(found), Next) is Truth passes)
        {
            firsts?.Add(elements.Current with { Guard = Circuit.And(Circuit.Not(found), passes.Formula) });
            found = Circuit.Or(found, passes.Formula);
        }

        return found;

        Value Next() =>
            elements.MoveNext()
                ? new Truth(evaluator.AndThen(elements.Current.Guard, () => test(elements.Current.Value)))
                : Cases.None;
    }

    private Value? TryPick(Call call) =>
        (call.Name, call.Signature) switch
        {
            ("First" or "FirstOrDefault" or "Find", "s" or "sf" or "sv" or "sfv") => Pick(
                call,
                Passing(call, Collections.ElementsOf(call[0]))
            ),
            ("Last" or "LastOrDefault" or "FindLast", "s" or "sf" or "sv" or "sfv") => Pick(
                call,
                Passing(call, Collections.ElementsOf(call[0]).Reverse())
            ),
            ("Single" or "SingleOrDefault", "s" or "sf" or "sv" or "sfv") => Single(call),
            ("ElementAt" or "ElementAtOrDefault", "sn") => Pick(
                call,
                evaluator.Positions.Between(
                    Collections.ElementsOf(call[0]),
                    call[1],
                    evaluator.Positions.Subtract(call[1], Cases.OfInteger(-1))
                )
            ),
            ("IndexOf" or "LastIndexOf", "sv") or ("FindIndex" or "FindLastIndex", "sf") => IndexOf(call),
            ("MinBy" or "MaxBy", "sf") => Best(call),
            ("Aggregate", "sg" or "svg" or "svgf") => Aggregate(call),
            _ => null,
        };

    private IEnumerable<Element> Passing(Call call, IEnumerable<Element> elements) =>
        call.Signature is [_, 'f', ..]
            ? Linq.Where(elements, item => evaluator.FormulaOf(Linq.Run(call[1], item)))
            : elements;

    private Value First(IEnumerable<Element> elements, Func<Value> otherwise)
    {
        List<Element> firsts = [];
        int isEmpty = Circuit.Not(Search(elements, _ => Circuit.True, firsts));
        return evaluator.Alternatives.Join([.. firsts, new Element(isEmpty, evaluator.Under(isEmpty, otherwise))]);
    }

    private Value Pick(Call call, IEnumerable<Element> elements) => First(elements, () => call.Signature is [.., 'v']
                ? call.Arguments[^1]
            : call.Name is "Find" or "FindLast" || call.Name.EndsWith("OrDefault", StringComparison.Ordinal)
                ? evaluator.Conversions.DefaultOf(call.Result)
            : evaluator.Fail(Circuit.True, "find no element"));

    private Value Single(Call call)
    {
        Element[] passing = [.. Passing(call, Collections.InAnyOrder(call[0]))];
        evaluator.Fail(
            evaluator.Comparisons.Compare(BinaryOperatorKind.GreaterThan, Count(passing), Cases.OfInteger(1)),
            "find more than one element"
        );
        return Pick(call, passing);
    }

    private Value IndexOf(Call call)
    {
        IEnumerable<Element> numbered = evaluator
            .Positions.Pack(Collections.ElementsOf(call[0]))
            .Select((element, at) => element with { Value = new Parts([element.Value, Cases.OfInteger(at)]) });
        IEnumerable<Element> passing = Linq.Where(call.Name.Contains("Last") ? numbered.Reverse() : numbered, pair =>
            call.Signature == "sv"
                ? evaluator.Equality.AreEqual(((Parts)pair).Values[0], call[1], call.Comparer)
                : evaluator.FormulaOf(Linq.Run(call[1], ((Parts)pair).Values[0]))
        );
        return First(Linq.Select(passing, pair => ((Parts)pair).Values[1]), () => Cases.OfInteger(-1));
    }

    private Value Best(Call call)
    {
        if (
            evaluator.Types.Actual(call.Method.TypeArguments[^1]) is var type
            && (type.IsNullable() || !type.Kind().IsNumber() || type.Kind() > SpecialType.System_Decimal)
        )
        {
            throw evaluator.Unsupported(
                $"{call.Name} works on keys that are integers, decimals or enums. Use OrderBy and First."
            );
        }

        BinaryOperatorKind beats = call.Name == "MaxBy" ? BinaryOperatorKind.GreaterThan : BinaryOperatorKind.LessThan;
        Value best = Reduce(
            Linq.Select(Collections.ElementsOf(call[0]), item => new Parts([item, Linq.Run(call[1], item)])),
            (first, next) =>
                evaluator.Merging.Merge(
                    evaluator.Comparisons.Compare(beats, ((Parts)next).Values[1], ((Parts)first).Values[1]),
                    next,
                    first
                ),
            out int isEmpty
        );
        Value none = evaluator.Under(isEmpty, () =>
            call.Result.IsValueType && !call.Result.IsNullable()
                ? evaluator.Fail(Circuit.True, "find no element")
                : Cases.Of(null)
        );
        return evaluator.Merging.Merge(isEmpty, none, (best as Parts)?.Values[0] ?? best);
    }

    private Value Aggregate(Call call)
    {
        IEnumerable<Element> elements = Collections.ElementsOf(call[0]);
        Value step = call[call.Signature.IndexOf('g')];
        Value total = Reduce(
            call.Signature == "sg" ? elements : elements.Prepend(new Element(Circuit.True, call[1])),
            (sum, next) => Linq.Run(step, sum, next),
            out int isEmpty
        );
        evaluator.Fail(isEmpty, "find no element");
        return call.Signature == "svgf" ? Linq.Run(call[3], total) : total;
    }

    private Value Reduce(IEnumerable<Element> elements, Func<Value, Value, Value> combine, out int isEmpty)
    {
        (Value total, isEmpty) = (Cases.None, Circuit.True);
        foreach (Element element in elements.Where(element => !element.Value.IsNone))
        {
            Value before = total;
            Value combined = total.IsNone
                ? total
                : evaluator.Under(Circuit.And(element.Guard, Circuit.Not(isEmpty)), () =>
                    combine(before, element.Value)
                );
            total = evaluator.Merging.Merge(
                element.Guard,
                evaluator.Merging.Merge(isEmpty, element.Value, combined),
                total
            );
            isEmpty = Circuit.And(isEmpty, Circuit.Not(element.Guard));
        }

        return total;
    }

    private Value? TryAddUp(Call call)
    {
        if (call is { Name: "Count" or "LongCount", Signature: "s" or "sf" })
        {
            return call.Signature == "s"
                ? evaluator.Positions.SizeOf(call[0])
                : Count(Passing(call, Collections.InAnyOrder(call[0])));
        }

        if (call is not { Name: "Sum" or "Min" or "Max" or "Average", Signature: "s" or "sf" })
        {
            return null;
        }

        SpecialType kind = call.Result.Kind();
        if (!kind.IsNumber() || kind == SpecialType.System_Single || call.Result.IsNullable())
        {
            throw evaluator.Unsupported(
                $"{call.Name} works on int, long, decimal and double. Replace any null with ?? first."
            );
        }

        // Only doubles add up differently in another order.
        IEnumerable<Element> elements =
            kind == SpecialType.System_Double && call.Name is "Sum" or "Average"
                ? Collections.ElementsOf(call[0])
                : Collections.InAnyOrder(call[0]);
        elements = call.Signature == "s" ? elements : Linq.Select(elements, item => Linq.Run(call[1], item));
        return call.Name switch
        {
            "Sum" => Add(elements, kind),
            "Average" => Average(
                [.. elements],
                kind,
                (call.Method.Parameters[^1].Type as INamedTypeSymbol)?.TypeArguments[^1].Kind() ?? kind
            ),
            _ => Extreme(elements, isMax: call.Name == "Max"),
        };
    }

    private Value Average(Element[] elements, SpecialType kind, SpecialType ofElement)
    {
        SpecialType ofSum = ofElement.IsInteger() ? SpecialType.System_Int64 : kind;
        int isEmpty = Circuit.Not(Circuit.Any(elements.Select(element => element.Guard)));
        evaluator.Fail(isEmpty, "find no element");
        return evaluator.Under(Circuit.Not(isEmpty), () =>
            evaluator.Arithmetic.Apply(
                BinaryOperatorKind.Divide,
                evaluator.Arithmetic.Convert(Add(elements, ofSum), ofSum, kind),
                evaluator.Arithmetic.Convert(Count(elements), SpecialType.System_Int32, kind),
                kind
            )
        );
    }

    private Value Extreme(IEnumerable<Element> elements, bool isMax)
    {
        Value best = Reduce(
            elements,
            (first, next) =>
                evaluator.Library.ExtremeOfLarge(first, next, isMax)
                ?? evaluator.Arithmetic.Pair(first, next, (one, other) => Better(one, other, isMax)),
            out int isEmpty
        );
        evaluator.Fail(isEmpty, "find no element");
        return best;
    }

    private Value Add(IEnumerable<Element> elements, SpecialType kind, int start = 0)
    {
        Value zero = Cases.Of(Constants.ConvertTo(BigInteger.Zero, kind));
        return elements.Aggregate(start == 0 ? zero : Cases.OfInteger(start), (total, element) =>
        {
            evaluator.Scan(16);
            return evaluator.Arithmetic.Apply(
                BinaryOperatorKind.Add,
                total,
                evaluator.Merging.Merge(element.Guard, element.Value, zero),
                kind
            );
        });
    }
}
