using Compiled.Plans.Graphs;

namespace Compiled.Plans.Combining;

/// <summary>A propagator on a narrower plan, which has all of another's choices up to some depth.</summary>
/// <param name="Ranges">The ranges among those choices, merged.</param>
/// <param name="Plan">The narrower plan.</param>
/// <param name="Propagator">The propagator.</param>
internal sealed record Narrowed(BitRange[] Ranges, Plan Plan, Propagator Propagator)
{
    public int Depth { get; init; }

    /// <summary>How many choices of its own the propagator has at that depth.</summary>
    public int OwnDepth { get; init; }

    /// <summary>Whether its plan is so much larger than the model's that it should not be kept for long.</summary>
    public bool IsBulky { get; init; }
}

/// <summary>
/// The narrower plans that a propagator's ranges take. Each is made with one range for a variable, however many were
/// chosen, so that it does not grow with their number. Only the last few are kept.
/// </summary>
internal sealed class NarrowedPlans(PlanForms forms)
{
    private const int MostKept = 3;
    private const int MostLengthBeside = 1 << 16;

    // By ascending depth, with no range between one and the next but the next one's own.
    private readonly List<Narrowed> _kept = [];

    // What was made last for a single choice. A configurator asks about a choice, and then makes it.
    private (Restriction Choice, Narrowed Narrowed)? _asked;

    /// <summary>The plan under all the ranges, unless it has to be made again.</summary>
    public Narrowed? Latest => _kept.Count > 0 ? _kept[^1] : null;

    public bool IsBulky => Latest?.IsBulky == true || _asked?.Narrowed.IsBulky == true;

    /// <summary>The plan under some more choices, or null if they leave no solution.</summary>
    /// <param name="made">The choices so far.</param>
    /// <param name="depth">How many those are.</param>
    /// <param name="more">The others.</param>
    /// <param name="possible">The facts that the choices so far leave.</param>
    /// <param name="isLimited">Whether to refuse a plan that is too large.</param>
    /// <param name="cancellation">Ends the work early.</param>
    public Narrowed? Narrow(
        IEnumerable<Restriction> made,
        int depth,
        ArraySegment<Restriction> more,
        ulong[] possible,
        bool isLimited,
        CancellationToken cancellation
    )
    {
        Restriction? only = more.Count == 1 ? more.First() : null;
        if (_asked is var (choice, known) && choice == only && known.Depth == depth + 1)
        {
            known.Propagator.PopTo(known.OwnDepth);
            return known;
        }

        BitRange[] before = Latest?.Ranges ?? RangesOf(made);
        BitRange[] added = RangesOf(more);
        BitRange[] ranges = BitRange.Merge([.. before, .. added]);
        Plan flat = forms.Flat(cancellation);
        bool onlyAdds = Latest is not null && ranges.Length == before.Length + added.Length;
        Plan plan = Narrowing.Apply(
            onlyAdds ? Latest!.Plan : flat,
            onlyAdds ? added : ranges,
            possible,
            isLimited ? Narrowing.LimitFor(flat, ranges) : long.MaxValue,
            cancellation
        );
        if (!plan.HasSolution)
        {
            return null;
        }

        var propagator = new Propagator(
            new PlanForms(plan.With(Array.FindAll(plan.Parts, part => part is not OnDemandPart))),
            cancellation
        );
        if (!more.All(other => other.Range is not null || propagator.TryPlace(other)))
        {
            return null;
        }

        var narrowed = new Narrowed(ranges, plan, propagator)
        {
            Depth = depth + more.Count,
            OwnDepth = propagator.Depth,
            IsBulky = plan.GraphLength > (2 * flat.GraphLength) + MostLengthBeside,
        };
        _asked = only is null ? null : (only, narrowed);
        return narrowed;
    }

    public void Push(Narrowed narrowed)
    {
        _kept.RemoveRange(0, Math.Max(_kept.FindLastIndex(older => older.IsBulky), _kept.Count - MostKept) + 1);
        _kept.Add(narrowed);
    }

    public void PopTo(int depth)
    {
        _kept.RemoveAll(narrowed => narrowed.Depth > depth);
        Latest?.Propagator.PopTo(Latest.OwnDepth + depth - Latest.Depth);
        _asked = _asked?.Narrowed.Depth > depth + 1 ? null : _asked;
    }

    private static BitRange[] RangesOf(IEnumerable<Restriction> choices) =>
        BitRange.Merge(choices.Where(choice => choice.Part < 0).Select(choice => choice.Range).OfType<BitRange>());
}
