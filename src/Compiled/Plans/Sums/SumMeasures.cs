using System.Numerics;
using System.Runtime.CompilerServices;
using Compiled.Basics;
using Compiled.Basics.Numbers;

namespace Compiled.Plans.Sums;

/// <summary>The solutions of a part with a sum under some choices. Counts and samples mostly do without its full tables.</summary>
internal sealed class SumMeasures(SumPart part, Plan plan, Restriction[] choices) : PartMeasures(part, plan, choices)
{
    private readonly SumDiagram _diagram = part.Diagram;
    private StrongBox<BigInteger>? _count;
    private SumSampler<Natural, Counting>? _uniform;
    private SumSampler<Scaled, Weighing>? _weighted;

    public override int Place => 0;

    public override PartSums<T> AddUp<T, TRing>(Factor<T>[] factors, TRing ring, CancellationToken cancellation) =>
        new SumWalk<T, TRing>(_diagram, ValueFacts(factors, ring), ring, cancellation: cancellation);

    public override BigInteger Count(CancellationToken cancellation) =>
        (
            _count ??= new(
                SumCount.TryCount(_diagram, ValueFacts<Natural, Counting>([], default), cancellation)
                    ?? base.Count(cancellation)
            )
        ).Value;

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
            _weighted ??= new(
                _diagram,
                ValueFacts(Plan.ListWeights(), default(Weighing)),
                (_, source) => Picks.Weighted(source),
                cancellation
            );
            _weighted.Draw(random, facts, cancellation);
        }
        else
        {
            _uniform ??= new(
                _diagram,
                ValueFacts<Natural, Counting>([], default),
                (total, source) => Picks.Numbered(Integers.Below(total.Value, source)),
                cancellation
            );
            _uniform.Draw(random, facts, cancellation);
        }
    }

    public override void Take(BigInteger index, ulong[] facts, CancellationToken cancellation) =>
        Counts(cancellation).Descend(Picks.Numbered(index), facts, cancellation);
}
