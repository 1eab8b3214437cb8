using Compiled.Modelling.Terms;

namespace Compiled.Generator.Translation;

/// <summary>
/// The operators that gather equal elements. In C#'s order, each element that has no equal before it leads a group.
/// Where the order does not matter there is a group for each value instead, which ties far fewer variables together.
/// </summary>
internal sealed class Grouping(Evaluator evaluator)
{
    private Circuit Circuit => evaluator.Circuit;

    private Collections Collections => evaluator.Collections;

    private Linq Linq => evaluator.Linq;

    /// <summary>Null if the method is none of them.</summary>
    public Sequence? TryGroup(Call call) =>
        (call.Name, call.Signature) switch
        {
            ("Distinct", "s") => Distinct(call[0], call),
            ("Union", "ss") => Distinct(Linq.Concat(call[0], call[1]), call),
            ("Except" or "Intersect", "ss") => Linq.Each(Distinct(call[0], call), all =>
                Linq.Where(all, item =>
                    evaluator.Folds.Has(call[1], item, call.Comparer) is var isThere && call.Name == "Except"
                        ? Circuit.Not(isThere)
                        : isThere
                )
            ),
            ("DistinctBy", "sf") => new Sequence(
                Leaders(Keyed(Collections.ElementsOf(call[0]), call), call.Comparer, hasMembers: false)
                    .Select(leader => leader.Element)
            ),
            ("GroupBy", "sf" or "sff" or "sfg" or "sffg") => Groups(call, group =>
                call.Signature is [.., 'g'] ? Linq.Run(call.Arguments[^1], group.Key, group) : group
            ),
            ("CountBy", "sf") => Groups(call, group =>
            {
                evaluator.Fail(evaluator.Operators.IsNull(group.Key), "have a key that is null");
                return Parts.Pair(group.Key, evaluator.Positions.SizeOf(group));
            }),
            _ => null,
        };

    private IEnumerable<(Element Element, Term Key)> Keyed(IEnumerable<Element> elements, Call call) =>
        Linq.Select(elements, item =>
                call.Signature is [_, 'f', ..]
                    ? new Parts([
                        Linq.Run(call[1], item),
                        call.Signature is [_, _, 'f', ..] ? Linq.Run(call[2], item) : item,
                    ])
                    : new Parts([item, item])
            )
            .Where(element => element.Value is Parts)
            .Select(element =>
                (element with { Value = ((Parts)element.Value).Values[1] }, ((Parts)element.Value).Values[0])
            );

    private Sequence Distinct(Term source, Call call)
    {
        IEnumerable<(Element Element, Term Key)> shuffled = Keyed(Collections.InAnyOrder(source), call);
        return new Sequence(Firsts(Keyed(Collections.ElementsOf(source), call)))
        {
            // With as many values as elements, that they all differ is best said pair by pair.
            InAnyOrder = evaluator.Heap.Early(() =>
                shuffled.ToList() is var all && ByValue(all, call.Comparer, all.Count - 1) is { } groups
                    ? Array.ConvertAll(groups, group => group with { Value = ((Group)group.Value).Key })
                    : [.. Firsts(all)]
            ),
            IsUnordered = Collections.IsUnordered(source),
        };

        IEnumerable<Element> Firsts(IEnumerable<(Element, Term)> keyed) =>
            Leaders(keyed, call.Comparer, hasMembers: false).Select(leader => leader.Element);
    }

    private Sequence Groups(Call call, Func<Group, Term> result)
    {
        bool isUnordered = Collections.IsUnordered(call[0]);
        IEnumerable<(Element, Term)> keyed = Keyed(
            isUnordered ? Collections.InAnyOrder(call[0]) : Collections.ElementsOf(call[0]),
            call
        );
        return new Sequence(isUnordered ? Collections.ElementsOf(call[0]) : Listed(isInOrder: true))
        {
            InAnyOrder = Listed(isInOrder: false),
            IsUnordered = isUnordered,
        };

        IEnumerable<Element> Listed(bool isInOrder) =>
            Linq.Select(
                evaluator.Heap.Early(() =>
                {
                    List<(Element Element, Term Key)> all = [.. keyed];
                    bool isFixed = all.TrueForAll(entry =>
                        entry.Element.Guard == Circuit.True && evaluator.Keys.Spell(entry.Key) is [_]
                    );
                    return (
                        isInOrder && !isFixed
                            ? null
                            : ByValue(all, call.Comparer, Math.Max(all.Count, WideNumbers.MostNarrow))
                    )
                        ??
                        [
                            .. Leaders(all, call.Comparer, hasMembers: true)
                                .ToList()
                                .Select(leader =>
                                    leader.Element with
                                    {
                                        Value = new Group(leader.Key, [.. leader.Members]),
                                    }
                                ),
                        ];
                }),
                group => result(isUnordered ? Unordered((Group)group, call[0]) : (Group)group)
            );
    }

    private Group Unordered(Group group, Term source) =>
        new(group.Key, Collections.ElementsOf(source)) { InAnyOrder = group.Elements, IsUnordered = true };

    // Null if the keys cannot be listed, or have too many values.
    private Element[]? ByValue(List<(Element Element, Term Key)> all, StringComparer? comparer, int mostGroups)
    {
        Dictionary<object, int> places = [];
        List<(Term Key, List<Element> Members)> groups = [];
        foreach ((Element element, Term key) in all)
        {
            if (comparer is not null || evaluator.Keys.Spell(key) is not { } spellings)
            {
                return null;
            }

            evaluator.Budget.Spend(spellings.Count);
            foreach ((Element constant, object identity) in spellings)
            {
                if (!places.TryGetValue(identity, out int at))
                {
                    places.Add(identity, at = groups.Count);
                    groups.Add((constant.Value, []));
                }

                groups[at]
                    .Members.Add(
                        new Element(
                            Circuit.And(element.Guard, constant.Guard),
                            element.Value == key ? constant.Value : element.Value
                        )
                    );
            }
        }

        return groups.Count > mostGroups
            ? null
            :
            [
                .. groups.Select(group => new Element(
                    Circuit.Any(group.Members.Select(member => member.Guard)),
                    new Group(group.Key, group.Members)
                )),
            ];
    }

    // A leader's members are complete only once all have been listed.
    private IEnumerable<(Element Element, Term Key, List<Element> Members)> Leaders(
        IEnumerable<(Element Element, Term Key)> keyed,
        StringComparer? comparer,
        bool hasMembers
    )
    {
        List<(Element Element, Term Key, List<Element> Members)> earlier = [];
        foreach ((Element element, Term key) in keyed)
        {
            evaluator.Budget.Spend(earlier.Count / 4);
            int isFirst = element.Guard;
            foreach (
                (Element before, Term other, List<Element> members) in earlier.TakeWhile(_ =>
                    hasMembers || isFirst != Circuit.False
                )
            )
            {
                int joins = evaluator.AndThen(Circuit.And(element.Guard, before.Guard), () =>
                    evaluator.Equality.AreEqual(other, key, comparer)
                );
                members.AddRange(hasMembers && joins != Circuit.False ? [element with { Guard = joins }] : []);
                isFirst = Circuit.And(isFirst, Circuit.Not(joins));
            }

            if (isFirst != Circuit.False)
            {
                earlier.Add((element, key, [element with { Guard = Circuit.True }]));
                yield return earlier[^1] with
                {
                    Element = element with { Guard = isFirst },
                };
            }
        }
    }
}
