using Compiled.Simplifying.Decomposing;

namespace Compiled.Plans;

/// <summary>The plan of one component, over cells of its own. Those of one kind become one <see cref="PlanPart"/>.</summary>
/// <param name="Component">What it is the plan of.</param>
/// <param name="Cells">Its cells.</param>
/// <param name="Images">For each of the component's variables, its place in the cells; cell -1 if the plan does not keep it.</param>
internal abstract record ComponentPlan(Component Component, Cells Cells, CellLiteral[] Images)
{
    /// <summary>The variables, in bits, of the widest table that the component has or would have needed.</summary>
    public int Width { get; init; }

    /// <summary>Why the planner chose this kind of plan.</summary>
    public string Reason { get; init; } = "";

    /// <summary>Its kind in a word.</summary>
    public abstract string Kind { get; }

    /// <summary>What it is made of, in words.</summary>
    public abstract string Content { get; }

    public abstract long Bytes { get; }

    /// <summary>The same solutions as a graph, which is how a sum at run time reads them.</summary>
    public abstract Graph ToGraph();

    /// <summary>One part for some plans of this kind, each with the number of its first cell among all.</summary>
    public abstract PlanPart Join(IEnumerable<(ComponentPlan Plan, int FirstCell)> plans, Cells all);

    /// <summary>Copies it into a graph over all the cells, and returns its item.</summary>
    public int AddTo(GraphBuilder builder, Cells all, int firstCell) =>
        builder.Include(ToGraph(), fact =>
            all.First[firstCell + Cells.CellOf[fact]] + fact - Cells.First[Cells.CellOf[fact]]
        );
}
