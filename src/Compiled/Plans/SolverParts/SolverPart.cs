using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Plans.SolverParts.Building;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts;

/// <summary>Plans a model, or throws if it does not fit.</summary>
internal delegate Plan Replanner(ModelDefinition model, PlannerOptions options, CancellationToken cancellation);

/// <summary>
/// The part that is left to the solver. It is asked rather than propagated, and for a sum of products it plans what the
/// choices leave. Only a program that opens such a part loads the solver and the planner, or carries them when trimmed.
/// </summary>
internal sealed class SolverPart : OnDemandPart
{
    private readonly PartQueries _unchosen;

    /// <param name="block">Its constraints.</param>
    /// <param name="frame">The plan, which need not have its parts yet.</param>
    /// <param name="replan">The planner.</param>
    public SolverPart(SolverBlock block, Plan frame, Replanner replan) =>
        _unchosen = new PartQueries(new PartTools(new LoadedPart(frame, block), replan), []);

    public SolverBlock Block => _unchosen.Loaded.Part;

    public override int Kind => SolverBlock.Number;

    public override string Summary =>
        $"{Wording.Plural(Block.Theory.Variables - 1, "cell")}: solver plan of {Wording.Plural(Block.Theory.Clauses.Count, "clause")}, "
        + $"{Wording.Plural(Block.Theory.Groups.Count, "group")} and {Wording.Plural(Block.Theory.Sums.Count, "sum")}";

    public PartQueries Under(Restriction[] choices) => _unchosen.With(choices);

    public override bool Has(int literal) => Block.Has(literal);

    public override IEnumerable<int> ListCells(Cells cells) =>
        Block.Kept == 0 ? [] : Enumerable.Range(cells.CellOf[Block.FirstFact], Block.Kept);

    public override PartState Start(Cells cells, UndoableWords possible, CancellationToken cancellation) =>
        new Witnesses(_unchosen.Loaded).Root;

    public override PartMeasures Measure(Plan plan, Restriction[] choices) => new SolverMeasures(this, plan, choices);

    public override void Write(ByteWriter writer, CancellationToken cancellation) => Block.Write(writer, cancellation);

    public override Assignment[] FindAssignments(ModelDefinition model, IEnumerable<int[]> clauses) =>
        PairRelations.FindAssignments(model, clauses);
}
