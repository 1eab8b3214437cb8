using System.Numerics;
using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Plans.Graphs;
using Compiled.Solving;

namespace Compiled.Plans.Combining;

/// <summary>A plan, and what all queries on it share. Each of those is prepared when it is first needed.</summary>
/// <param name="forms">The plan.</param>
/// <param name="extension">Finds the derived variables, if the plan has any.</param>
/// <param name="lighten">Plans the model again, if a click would touch so much of this plan that a solver is quicker.</param>
internal sealed class Engine(
    PlanForms forms,
    Extension? extension = null,
    Func<CancellationToken, Engine>? lighten = null
)
{
    private Pool<Workspace>? _workspaces;
    private PropagatorPool? _propagators;
    private Engine? _forClicks;

    public Engine(Plan plan, Extension? extension = null)
        : this(new PlanForms(plan), extension) { }

    public readonly Plan Plan = forms.Plan;

    public PlanForms Forms => forms;

    public ModelDefinition Model => Plan.Model;

    public Pool<Workspace> Workspaces => _workspaces ?? Once.Publish(ref _workspaces, new(() => new Workspace(this)));

    public Decoder Decoder => field ??= new Decoder(Plan);

    public CellReaders Readers => field ??= new CellReaders(Plan);

    /// <summary>The engine for a configurator to start with.</summary>
    public Engine ForClicks(CancellationToken cancellation) =>
        lighten is null ? this : _forClicks ?? Once.Publish(ref _forClicks, lighten(cancellation));

    /// <summary>
    /// The propagators for a configurator. What a part on demand has found belongs to one configurator, and is cheap to
    /// start, so those are not shared.
    /// </summary>
    public PropagatorPool Propagators(CancellationToken cancellation) =>
        Plan.OnDemand.Length > 0
            ? new(NewPropagator)
            : _propagators ?? Once.Publish(ref _propagators, NewPropagators(cancellation));

    public Propagator NewPropagator(CancellationToken cancellation) => new(forms, cancellation);

    /// <summary>Whether the plan has a variable, which it lacks only if that is derived.</summary>
    public bool Has(VariableImage variable) =>
        variable.Derivation is null || extension?.Has(variable.Derivation) == true;

    /// <summary>A variable as this plan has it.</summary>
    public VariableImage ImageOf(VariableImage variable) => extension?.ImageOf(variable) ?? variable;

    public Restriction ImageOf(Restriction choice) => extension?.ImageOf(choice) ?? choice;

    public Restriction[] ImagesOf(Restriction[] choices) =>
        extension is null ? choices : Array.ConvertAll(choices, extension.ImageOf);

    /// <summary>The sum of an objective's amounts in a solution.</summary>
    public BigInteger AddUp(ModelObjective objective, ulong[] facts) =>
        objective
            .Amounts.Where((_, at) => Plan.Cells.Admits(facts, Plan.ImageOf(objective.Literals[at])))
            .Aggregate(BigInteger.Zero, BigInteger.Add);

    public RuleSolver NewRuleSolver(CancellationToken cancellation) =>
        new(Model.Theory, cancellation)
        {
            FindAssignments = Plan.OnDemand is [var part, ..] ? clauses => part.FindAssignments(Model, clauses) : null,
        };

    /// <summary>The solutions under some choices. Ranges are built into a narrower plan first.</summary>
    public Measures Measure(Restriction[] choices, CancellationToken cancellation)
    {
        Func<CancellationToken, bool>? findSolution = Plan.OnDemand.Length > 0 ? SolutionFinder(choices) : null;
        if (!Array.Exists(choices, Narrows))
        {
            return new Measures(forms.ForSums(cancellation), choices, findSolution);
        }

        Plan flat = forms.Flat(cancellation);
        BitRange[] ranges = BitRange.Merge(Array.FindAll(choices, Narrows).Select(choice => choice.Range!));
        return new Measures(
            Narrowing.Apply(flat, ranges, null, Narrowing.LimitFor(flat, ranges), cancellation),
            Array.FindAll(choices, choice => !Narrows(choice)),
            findSolution
        );
    }

    /// <summary>The count under some choices, if the plan is one graph and so has nothing to prepare or combine; or null.</summary>
    public BigInteger? TryCount(Restriction[] choices, CancellationToken cancellation) =>
        forms.ForSums(cancellation) is { Parts: [var only] } plan && !Array.Exists(choices, Narrows)
            ? only.Measure(plan, choices).Count(cancellation)
            : null;

    public bool HasSolution(Restriction[] choices, CancellationToken cancellation)
    {
        if (choices.Length == 0 && Plan.OnDemand.Length == 0)
        {
            return Plan.HasSolution;
        }

        // The last choice only has to be allowed: nothing needs its consequences.
        Workspace workspace = Workspaces.Rent();
        Propagator propagator = workspace.Propagate(cancellation);
        bool holds =
            Plan.OnDemand.Length == 0 && !choices[^1].IsWide
                ? propagator.MoveTo(choices, choices.Length - 1) && propagator.Allows(choices[^1])
                : propagator.MoveTo(choices, choices.Length);
        workspace.Return();
        return holds;
    }

    private static bool Narrows(Restriction choice) => choice is { Range: not null, Part: < 0 };

    private Func<CancellationToken, bool> SolutionFinder(Restriction[] choices) =>
        cancellation => HasSolution(choices, cancellation);

    private PropagatorPool NewPropagators(CancellationToken cancellation)
    {
        Plan plan = forms.ForClicks(cancellation);
        PlanForms own = plan == Plan ? forms : new PlanForms(plan);
        return new PropagatorPool(later => new Propagator(own, later));
    }
}
