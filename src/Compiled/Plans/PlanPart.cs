using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Solving;

namespace Compiled.Plans;

/// <summary>
/// The plan of some cells that share no rule with the others. Each kind of plan is one of these: it propagates choices,
/// adds up products, and writes itself. It is immutable, and keeps what it prepares for those.
/// </summary>
internal abstract class PlanPart
{
    /// <summary>The number of its kind in a stored plan.</summary>
    public abstract int Kind { get; }

    /// <summary>Whether a sum of products takes time in proportion to its size.</summary>
    public virtual bool IsLinear => true;

    /// <summary>The graph that ranges and conditions are worked into, if it has one.</summary>
    public virtual Graph? Graph => null;

    /// <summary>The words of tables that a choice may have to go through. A part with any can be unfolded.</summary>
    public virtual long TableWords => 0;

    /// <summary>A line for the plan's summary, unless those of its components say all.</summary>
    public virtual string? Summary => null;

    /// <summary>Its cells, with related ones near each other. Some may come twice.</summary>
    public abstract IEnumerable<int> ListCells(Cells cells);

    /// <summary>Its state under no choice. A <see cref="ListedState"/> has added its possible facts to the set.</summary>
    public abstract PartState Start(Cells cells, UndoableWords possible, CancellationToken cancellation);

    /// <summary>Its solutions under some choices. A part that is not on demand gets no range.</summary>
    public abstract PartMeasures Measure(Plan plan, Restriction[] choices);

    public abstract void Write(ByteWriter writer, CancellationToken cancellation);

    /// <summary>The same part with another <see cref="Graph"/>.</summary>
    public virtual PlanPart With(Graph graph) => throw new NotSupportedException();

    /// <summary>Whether it has a solution, as it does unless it is from <see cref="With"/>.</summary>
    public virtual bool HasSolution(CancellationToken cancellation) => true;

    /// <summary>Adds its tables to a graph, and returns items that hold together. It stops short past a size.</summary>
    public virtual List<int> Unfold(Cells cells, GraphBuilder builder, long mostSize) =>
        throw new NotSupportedException();
}

/// <summary>A part that cannot list its possible facts, and is asked about them one by one.</summary>
internal abstract class OnDemandPart : PlanPart
{
    public override bool IsLinear => false;

    /// <summary>Whether one of the plan's literals is this part's.</summary>
    public abstract bool Has(int literal);

    /// <summary>The assignments that some of a model's clauses imply, which a search for a conflict needs too.</summary>
    public abstract Assignment[] FindAssignments(ModelDefinition model, IEnumerable<int[]> clauses);
}
