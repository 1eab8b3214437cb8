using Compiled.Basics;
using Compiled.Plans.Graphs;
using Compiled.Plans.JoinTrees;
using Compiled.Plans.Sums;

namespace Compiled.Plans.Combining;

/// <summary>What all the propagators of one plan share.</summary>
/// <param name="plan">The plan.</param>
/// <param name="sums">The diagram of each of its sums.</param>
/// <param name="flatten">Gives the same plan with no join trees.</param>
internal sealed class PlanLayout(Plan plan, SumDiagram[] sums, Func<CancellationToken, Plan> flatten)
{
    /// <summary>The layout of a plan that has no join trees.</summary>
    public PlanLayout(Plan plan)
        : this(plan, Array.ConvertAll(plan.Sums, part => new SumDiagram(part)), _ => plan) { }

    public Plan Plan { get; } = plan;

    public TreeLayout Trees { get; } = new(plan.Cells, plan.Tree);

    public GraphLayout Search { get; } = new(plan.Search);

    public SumDiagram[] Sums { get; } = sums;

    /// <summary>For each sum, the set of the facts in its part.</summary>
    public ulong[][] FactsOfSums { get; } = Array.ConvertAll(sums, diagram => Widen(diagram.Facts, plan.Cells));

    public Plan Flatten(CancellationToken cancellation) => flatten(cancellation);

    private static ulong[] Widen(ulong[] facts, Cells cells)
    {
        ulong[] set = Bits.NewSet(cells.Facts);
        Arrays.Overwrite(set, facts);
        return set;
    }
}
