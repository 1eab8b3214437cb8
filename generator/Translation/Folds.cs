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
    public Term? TryFold(Call call) =>
        TryTest(call) is { } formula ? new Truth(formula) : TryPick(call) ?? TryAddUp(call);

    public Term Count(IEnumerable<Element> elements)
    {
        ILookup<bool, Element> byCertainty = elements.ToLookup(element => element.Guard == Circuit.True);
        return Add(
            byCertainty[false].Select(element => element with { Value = Cases.OfInteger(1) }),
            NumberKind.Int32,
            byCertainty[true].Count()
        );
    }

    /// <summary>When a collection has a value. A set asks its own comparer, unless another is given.</summary>
    public int Contains(Term source, Term wanted, Call? call = null) =>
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
    public int Has(Term source, Term wanted, StringComparer? comparer) =>
        Any(source, item => evaluator.Equality.AreEqual(item, wanted, comparer));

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

        int Gives(Term result) =>
            outcome ? evaluator.Algebra.FormulaOf(result) : Circuit.Not(evaluator.Algebra.FormulaOf(result));
    }

    // Some versions of .NET pass Contains through some operators to the set beneath, which has its own comparer.
    private int HasInSequence(Term source, Term wanted)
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

    private int IsWithin(Term part, Term whole) => Circuit.Not(Any(part, item => Circuit.Not(Contains(whole, item))));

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
    private int Any(Term source, Func<Term, int> test) =>
        Collections.HasOtherOrder(source)
            ? Circuit.Any(Linq.Where(Collections.InAnyOrder(source), test).Select(element => element.Guard))
            : Search(Collections.ElementsOf(source), test, null);

    // C# stops at the first element that passes, so each later one is reached only if none has.
    private int Search(IEnumerable<Element> source, Func<Term, int> test, List<Element>? firsts)
    {
        int found = Circuit.False;
        using IEnumerator<Element> elements = source.GetEnumerator();
        while (evaluator.Under(Circuit.Not(found), Next) is Truth passes)
        {
            firsts?.Add(elements.Current with { Guard = Circuit.And(Circuit.Not(found), passes.Formula) });
            found = Circuit.Or(found, passes.Formula);
        }

        return found;

        Term Next() =>
            elements.MoveNext()
                ? new Truth(evaluator.AndThen(elements.Current.Guard, () => test(elements.Current.Value)))
                : Cases.None;
    }

    private Term? TryPick(Call call) =>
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
            ? Linq.Where(elements, item => evaluator.Algebra.FormulaOf(Linq.Run(call[1], item)))
            : elements;

    private Term First(IEnumerable<Element> elements, Func<Term> otherwise)
    {
        List<Element> firsts = [];
        int isEmpty = Circuit.Not(Search(elements, _ => Circuit.True, firsts));
        return evaluator.Alternatives.Join([.. firsts, new Element(isEmpty, evaluator.Under(isEmpty, otherwise))]);
    }

    private Term Pick(Call call, IEnumerable<Element> elements) => First(elements, () => call.Signature is [.., 'v']
                ? call.Arguments[^1]
            : call.Name is "Find" or "FindLast" || call.Name.EndsWith("OrDefault", StringComparison.Ordinal)
                ? evaluator.Conversions.DefaultOf(call.Result)
            : evaluator.Fail(Circuit.True, "find no element"));

    private Term Single(Call call)
    {
        Element[] passing = [.. Passing(call, Collections.InAnyOrder(call[0]))];
        evaluator.Fail(
            evaluator.Algebra.Compare(Operator.GreaterThan, Count(passing), Cases.OfInteger(1)),
            "find more than one element"
        );
        return Pick(call, passing);
    }

    private Term IndexOf(Call call)
    {
        IEnumerable<Element> numbered = evaluator
            .Positions.Pack(Collections.ElementsOf(call[0]))
            .Select((element, at) => element with { Value = new Parts([element.Value, Cases.OfInteger(at)]) });
        IEnumerable<Element> passing = Linq.Where(call.Name.Contains("Last") ? numbered.Reverse() : numbered, pair =>
            call.Signature == "sv"
                ? evaluator.Equality.AreEqual(((Parts)pair).Values[0], call[1], call.Comparer)
                : evaluator.Algebra.FormulaOf(Linq.Run(call[1], ((Parts)pair).Values[0]))
        );
        return First(Linq.Select(passing, pair => ((Parts)pair).Values[1]), () => Cases.OfInteger(-1));
    }

    private Term Best(Call call)
    {
        if (
            evaluator.Types.Actual(call.Method.TypeArguments[^1]) is var type
            && (type.IsNullable() || !type.Kind().IsNumber() || type.Kind() > NumberKind.Decimal)
        )
        {
            throw evaluator.Unsupported(
                $"{call.Name} works on keys that are integers, decimals or enums. Use OrderBy and First."
            );
        }

        Operator beats = call.Name == "MaxBy" ? Operator.GreaterThan : Operator.LessThan;
        Term best = Reduce(
            Linq.Select(Collections.ElementsOf(call[0]), item => new Parts([item, Linq.Run(call[1], item)])),
            (first, next) =>
                evaluator.Choices.Merge(
                    evaluator.Algebra.Compare(beats, ((Parts)next).Values[1], ((Parts)first).Values[1]),
                    next,
                    first
                ),
            out int isEmpty
        );
        Term none = evaluator.Under(isEmpty, () =>
            call.Result.IsValueType && !call.Result.IsNullable()
                ? evaluator.Fail(Circuit.True, "find no element")
                : Cases.Of(null)
        );
        return evaluator.Choices.Merge(isEmpty, none, (best as Parts)?.Values[0] ?? best);
    }

    private Term Aggregate(Call call)
    {
        IEnumerable<Element> elements = Collections.ElementsOf(call[0]);
        Term step = call[call.Signature.IndexOf('g')];
        Term total = Reduce(
            call.Signature == "sg" ? elements : elements.Prepend(new Element(Circuit.True, call[1])),
            (sum, next) => Linq.Run(step, sum, next),
            out int isEmpty
        );
        evaluator.Fail(isEmpty, "find no element");
        return call.Signature == "svgf" ? Linq.Run(call[3], total) : total;
    }

    private Term Reduce(IEnumerable<Element> elements, Func<Term, Term, Term> combine, out int isEmpty)
    {
        (Term total, isEmpty) = (Cases.None, Circuit.True);
        foreach (Element element in elements.Where(element => !element.Value.IsNone))
        {
            Term before = total;
            Term combined = total.IsNone
                ? total
                : evaluator.Under(Circuit.And(element.Guard, Circuit.Not(isEmpty)), () =>
                    combine(before, element.Value)
                );
            total = evaluator.Choices.Merge(
                element.Guard,
                evaluator.Choices.Merge(isEmpty, element.Value, combined),
                total
            );
            isEmpty = Circuit.And(isEmpty, Circuit.Not(element.Guard));
        }

        return total;
    }

    private Term? TryAddUp(Call call)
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

        NumberKind kind = call.Result.Kind();
        if (!kind.IsNumber() || kind == NumberKind.Single || call.Result.IsNullable())
        {
            throw evaluator.Unsupported(
                $"{call.Name} works on int, long, decimal and double. Replace any null with ?? first."
            );
        }

        // Only doubles add up differently in another order.
        IEnumerable<Element> elements =
            kind == NumberKind.Double && call.Name is "Sum" or "Average"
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

    private Term Average(Element[] elements, NumberKind kind, NumberKind ofElement)
    {
        NumberKind ofSum = ofElement.IsInteger() ? NumberKind.Int64 : kind;
        int isEmpty = Circuit.Not(Circuit.Any(elements.Select(element => element.Guard)));
        evaluator.Fail(isEmpty, "find no element");
        return evaluator.Under(Circuit.Not(isEmpty), () =>
            evaluator.Algebra.Apply(
                Operator.Divide,
                evaluator.Algebra.Convert(Add(elements, ofSum), ofSum, kind),
                evaluator.Algebra.Convert(Count(elements), NumberKind.Int32, kind),
                kind
            )
        );
    }

    private Term Extreme(IEnumerable<Element> elements, bool isMax)
    {
        Term best = Reduce(elements, (first, next) => evaluator.Algebra.Best(first, next, isMax), out int isEmpty);
        evaluator.Fail(isEmpty, "find no element");
        return best;
    }

    private Term Add(IEnumerable<Element> elements, NumberKind kind, int start = 0)
    {
        Term zero = Cases.Of(Constants.ConvertTo(BigInteger.Zero, kind));
        return elements.Aggregate(start == 0 ? zero : Cases.OfInteger(start), (total, element) =>
        {
            evaluator.Budget.Scan(16);
            return evaluator.Algebra.Apply(
                Operator.Add,
                total,
                evaluator.Choices.Merge(element.Guard, element.Value, zero),
                kind
            );
        });
    }
}
