using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>One of the keys that a sequence is sorted by.</summary>
internal sealed record SortKey(Func<Term, Term> Of, bool IsDescending, StringComparer? Comparer);

/// <summary>A sorted sequence, which can take further keys.</summary>
internal sealed class Sorted(IEnumerable<Element> elements, Term source, SortKey[] keys) : Sequence(elements)
{
    public Term Source { get; } = source;

    public SortKey[] Keys { get; } = keys;
}

/// <summary>Stable sorts. Keys that depend on the variables go through a network that swaps neighbours.</summary>
internal sealed class Sorting(Evaluator evaluator)
{
    private Circuit Circuit => evaluator.Circuit;

    /// <summary>Null unless the method is one of LINQ's sorts.</summary>
    public Sorted? TrySort(Call call)
    {
        var key = new SortKey(
            item => call.Signature == "s" ? item : evaluator.Linq.Run(call[1], item),
            call.Name.EndsWith("Descending", StringComparison.Ordinal),
            call.Comparer
        );
        return (call.Name, call.Signature, call.Arguments) switch
        {
            ("Order" or "OrderDescending", "s", _) or ("OrderBy" or "OrderByDescending", "sf", _) => Of(call[0], [key]),
            ("ThenBy" or "ThenByDescending", "sf", [Sorted sorted, _]) => Of(sorted.Source, [.. sorted.Keys, key]),
            _ => null,
        };
    }

    /// <param name="elements">The elements.</param>
    /// <param name="keys">What they are sorted by.</param>
    /// <param name="isOrderOpen">Whether they come in an order that may not be C#'s, so that ties are an error.</param>
    public IEnumerable<Element> Sort(IEnumerable<Element> elements, SortKey[] keys, bool isOrderOpen = false)
    {
        Element[] rows =
        [
            .. evaluator
                .Linq.Select(elements, item => new Parts([item, .. keys.Select(key => key.Of(item))]))
                .Where(row => row.Value is Parts),
        ];
        evaluator.Budget.Spend(rows.Length);
        if (
            Array.TrueForAll(rows, row =>
                ((Parts)row.Value).Values.Skip(1).All(key => evaluator.Keys.Spell(key) is [_])
            )
        )
        {
            var order = Comparer<Element>.Create(
                (one, other) =>
                    IsAfter(one, other) == Circuit.True ? 1
                    : IsAfter(other, one) == Circuit.True ? -1
                    : 0
            );

            // A failure inside a sort would come out wrapped.
            Array.ForEach(rows, row => IsAfter(row, row));
            rows = [.. rows.OrderBy(row => row, order)];
            isOrderOpen &= rows.Skip(1).Where((row, at) => order.Compare(rows[at], row) == 0).Any();
        }
        else
        {
            rows = [.. evaluator.Positions.Pack(rows)];
            for (int last = 1; last < rows.Length; last++)
            {
                for (int at = last; at > 0; at--)
                {
                    (Element first, Element second) = (rows[at - 1], rows[at]);
                    int swaps = evaluator.AndThen(rows[last].Guard, () => IsAfter(first, second));
                    rows[at - 1] = first with { Value = Choose(swaps, second.Value, first.Value) };
                    rows[at] = second with { Value = Choose(swaps, first.Value, second.Value) };
                }
            }
        }

        return isOrderOpen
            ? throw evaluator.Unsupported(
                "The collection has no fixed order, so neither have the elements that tie. "
                    + "Sort by a key that tells them all apart."
            )
            : rows.Select(row => row with { Value = ((Parts)row.Value).Values[0] });

        int IsAfter(Element one, Element other) =>
            keys.Select(
                    (key, at) =>
                        (
                            Key: key,
                            First: ((Parts)one.Value).Values[at + 1],
                            Second: ((Parts)other.Value).Values[at + 1]
                        )
                )
                .Reverse()
                .Aggregate(Circuit.False, (byLater, next) =>
                    next.Key.IsDescending
                        ? Exceeds(next.Second, next.First, next.Key.Comparer, byLater)
                        : Exceeds(next.First, next.Second, next.Key.Comparer, byLater)
                );
    }

    private Sorted Of(Term source, SortKey[] keys)
    {
        bool isUnordered = Collections.IsUnordered(source);
        IEnumerable<Element> elements = isUnordered
            ? evaluator.Collections.InAnyOrder(source)
            : evaluator.Collections.ElementsOf(source);
        return new Sorted(evaluator.Heap.Early(() => [.. Sort(elements, keys, isUnordered)]), source, keys);
    }

    // A sum that went through every swap would double its terms each time.
    private Parts Choose(int condition, Term then, Term otherwise) =>
        new([
            .. ((Parts)evaluator.Choices.Merge(condition, then, otherwise)).Values.Select(evaluator.Positions.Simplify),
        ]);

    // Whether one key sorts after another; for equal ones, whether another formula holds.
    private int Exceeds(Term left, Term right, StringComparer? comparer, int ifEqual)
    {
        if ((left, right) is (Parts { IsTuple: true } first, Parts second))
        {
            return first
                .Values.Zip(second.Values, (one, other) => (one, other))
                .Reverse()
                .Aggregate(ifEqual, (byLater, next) => Exceeds(next.one, next.other, null, byLater));
        }

        if (Algebra.IsFinite(left) && Algebra.IsFinite(right))
        {
            int isAbove = evaluator.Algebra.Compare(Operator.GreaterThan, left, right);
            return ifEqual == Circuit.False
                ? isAbove
                : Circuit.Choose(ifEqual, evaluator.Algebra.Compare(Operator.GreaterThanOrEqual, left, right), isAbove);
        }

        Cases order = evaluator.Algebra.Map(left, right, (one, other) =>
            (one ?? other) is string
                ? Math.Sign(
                    comparer?.Compare(one, other)
                        ?? throw evaluator.Unsupported(
                            "The order of strings depends on the culture. Pass StringComparer.Ordinal."
                        )
                )
                : Math.Sign(Comparer<object?>.Default.Compare(one, other))
        );
        return Circuit.Or(
            evaluator.Algebra.When(order, sign => sign is 1),
            Circuit.And(ifEqual, evaluator.Algebra.When(order, sign => sign is 0))
        );
    }
}
