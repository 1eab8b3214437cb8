using Compiled.Basics;
using Compiled.Basics.Numbers;

namespace Compiled.Plans.JoinTrees;

/// <summary>The solutions of join trees under some choices, for trees that are too dense to unfold.</summary>
internal sealed class TreeMeasures(JoinTreePart part, Forest forest, Plan plan, Restriction[] choices)
    : PartMeasures(part, plan, choices)
{
    private TreeWalk<Scaled, Weighing>? _rounded;

    public override PartSums<T> AddUp<T, TRing>(Factor<T>[] factors, TRing ring, CancellationToken cancellation) =>
        new TreeWalk<T, TRing>(forest, ValueFacts(factors, ring), ring);

    public override void Draw(
        Random random,
        bool isWeighted,
        ulong[] facts,
        IntList pending,
        CancellationToken cancellation
    )
    {
        if (isWeighted && HasWeights)
        {
            base.Draw(random, isWeighted, facts, pending, cancellation);
            return;
        }

        _rounded ??= new(forest, ValueFacts<Scaled, Weighing>([], default), default);
        forest.Draw(_rounded, () => (TreeWalk<Natural, Counting>)Counts(cancellation), random, facts, cancellation);
    }
}
