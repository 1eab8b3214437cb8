using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Diagrams;
using Compiled.Basics.Numbers;
using Compiled.Compiler;
using Compiled.Modelling.Theories;
using Compiled.Plans.Graphs;
using Compiled.Plans.JoinTrees;
using Compiled.Plans.Sums;
using Compiled.Simplifying.Decomposing;
using Compiled.Solving;

namespace Compiled.Plans.Combining;

/// <summary>A plan, and what all queries on it share. Each part is prepared when it is first needed.</summary>
internal sealed class Engine
{
    // Past this many cells, keeping every node's exact count could take gigabytes.
    private const int MostCellsToKeepCounts = 20_000;

    // Trees are unfolded if that takes no more items than this, and one for each byte of their tables.
    private const long MostUnfolded = 1 << 21;

    // Where only a graph will do, it may take this many items for each megabyte of the budget.
    private const long MostFlatForMegabyte = 1 << 21;

    // Tables with fewer words than this are quick to propagate, however empty they are.
    private const int MostWordsOfQuickTables = 1 << 11;

    private PlanLayout? _layout;
    private SumDiagram[]? _sums;
    private Plan? _flat;
    private Unfolded? _unfolded;
    private Groups? _parents;
    private Groups? _variablesOfCell;
    private Decoder? _decoder;
    private PropagatorPool? _shelf;
    private Engine? _forClicks;
    private Evaluation<Natural, Counting>? _counts;

    /// <param name="plan">The plan.</param>
    /// <param name="graph">The plan as one graph, if that is at hand.</param>
    /// <param name="sums">The diagrams of its sums, if those are.</param>
    public Engine(Plan plan, Graph? graph = null, SumDiagram[]? sums = null)
    {
        (_unfolded, _sums) = (graph is null ? null : new Unfolded(graph, null), sums);
        Plan = plan;
        Workspaces = new Pool<Workspace>(() => new Workspace(this));
    }

    public Plan Plan { get; }

    public ModelDefinition Model => Plan.Model;

    public Pool<Workspace> Workspaces { get; }

    /// <summary>Null unless the plan has derived variables.</summary>
    public Extension? Extension { get; init; }

    /// <summary>Set before the first query, if the plan has solver parts. All else here leaves those out.</summary>
    public ISolving? Solving { get; set; }

    /// <summary>Whether the trees stay as they are however small their graph would be.</summary>
    public bool NeverUnfolds { get; set; }

    /// <summary>The plan as one graph, for sums of products, but for the <see cref="DenseTrees"/>.</summary>
    public Graph Graph => Unfold(default).Graph;

    /// <summary>The join trees, if they are too dense to be in the graph.</summary>
    public Forest? DenseTrees => Unfold(default).DenseTrees;

    public Groups Parents => _parents ?? Once.Publish(ref _parents, Graph.FindParents());

    /// <summary>For each cell, the visible variables that are read from it.</summary>
    public Groups VariablesOfCell =>
        _variablesOfCell ?? Once.Publish(ref _variablesOfCell, new Groups(Plan.Cells.Count, ListReaders));

    /// <summary>For each variable, a quicker way to read it.</summary>
    public Switch[] Switches =>
        field ??= [
            .. Model.Variables.Select(variable =>
                Switch.Of(Plan.Cells, variable.IsHidden ? [] : Array.ConvertAll(variable.Literals, Plan.ImageOf))
            ),
        ];

    /// <summary>
    /// Plans the model again for the solver, if a click would touch so much of this plan that a solver is quicker.
    /// </summary>
    public Func<CancellationToken, Engine>? Lighter { get; set; }

    public Decoder Decoder => _decoder ?? Once.Publish(ref _decoder, new Decoder(Plan));

    public bool KeepsCounts => Plan.Cells.Count <= MostCellsToKeepCounts;

    /// <summary>The diagram of each of the plan's sums.</summary>
    public SumDiagram[] Sums =>
        _sums ?? Once.Publish(ref _sums, Array.ConvertAll(Plan.Sums, part => new SumDiagram(part)));

    private PlanLayout Layout => _layout ?? Once.Publish(ref _layout, new PlanLayout(Plan, Sums, Flatten));

    /// <summary>Whether some choice takes a narrower plan.</summary>
    public static bool Narrows(Restriction[] choices) => Array.Exists(choices, choice => choice.Patterns is not null);

    /// <summary>Makes the <see cref="Graph"/>, unless that has been done.</summary>
    public Unfolded Unfold(CancellationToken cancellation)
    {
        if (_unfolded is not null)
        {
            return _unfolded;
        }

        long mostLength = NeverUnfolds ? -1 : MostUnfolded + Plan.Tree.Sum(node => 8L * node.Rows.Length);
        return Once.Publish(
            ref _unfolded,
            TreeUnfolding.TryUnfold(Plan, mostLength, cancellation) is { } graph
                ? new Unfolded(graph, null)
                : new Unfolded(Plan.Search, new Forest(Plan.Cells, Plan.Tree))
        );
    }

    /// <summary>The same plan with no join trees.</summary>
    public Plan Flatten(CancellationToken cancellation) =>
        _flat
        ?? Once.Publish(
            ref _flat,
            Plan with
            {
                Tree = [],
                Search = Unfold(cancellation).DenseTrees is null ? Graph : UnfoldDense(cancellation),
            }
        );

    /// <summary>Each item's count with no choice made.</summary>
    public Evaluation<Natural, Counting> Counts(CancellationToken cancellation) =>
        _counts ?? Once.Publish(ref _counts, new(this, Indicate<Natural, Counting>([]), cancellation));

    /// <summary>The engine for a configurator to start with.</summary>
    public Engine ForClicks(CancellationToken cancellation) =>
        Lighter is null ? this : _forClicks ?? Once.Publish(ref _forClicks, Lighter(cancellation));

    /// <summary>The propagators for configurators.</summary>
    public PropagatorPool Shelf(CancellationToken cancellation) =>
        _shelf ?? Once.Publish(ref _shelf, NewShelf(cancellation));

    public Propagator NewPropagator(CancellationToken cancellation) => new(Layout, Solving?.Start(), cancellation);

    /// <summary>Whether the plan has a variable, which it lacks only if that is derived.</summary>
    public bool Has(VariableImage variable) =>
        variable.Derivation is null || Extension?.Has(variable.Derivation) == true;

    /// <summary>A variable as this plan has it.</summary>
    public VariableImage ImageOf(VariableImage variable) => Extension?.ImageOf(variable) ?? variable;

    public Restriction ImageOf(Restriction choice) => Extension?.ImageOf(choice) ?? choice;

    public Restriction[] ImagesOf(Restriction[] choices) =>
        Extension is null ? choices : Array.ConvertAll(choices, Extension.ImageOf);

    public RuleSolver NewRuleSolver(CancellationToken cancellation) =>
        Solving?.NewRuleSolver(cancellation) ?? new RuleSolver(Model.Theory, cancellation);

    /// <summary>The sum of an objective's amounts in a solution.</summary>
    public BigInteger AddUp(ModelObjective objective, ulong[] facts) =>
        objective
            .Amounts.Where((_, at) => Plan.Cells.Admits(facts, Plan.ImageOf(objective.Literals[at])))
            .Aggregate(BigInteger.Zero, BigInteger.Add);

    public IMeasures Measure(Restriction[] choices, CancellationToken cancellation) =>
        Solving?.Measure(choices, cancellation) ?? new Measures(this, choices, cancellation);

    public bool HasSolution(Restriction[] choices, CancellationToken cancellation)
    {
        if (choices.Length == 0 && Solving is null)
        {
            return Plan.HasSolution;
        }

        // The last choice only has to be allowed: nothing needs its consequences.
        Workspace workspace = Workspaces.Rent();
        Propagator propagator = workspace.Propagate(cancellation);
        bool holds =
            Solving is null && !choices[^1].IsWide
                ? propagator.MoveTo(choices, choices.Length - 1) && propagator.Allows(choices[^1])
                : propagator.MoveTo(choices, choices.Length);
        workspace.Return();
        return holds;
    }

    /// <summary>The engine whose plan has the choices that are not literals built in.</summary>
    public Engine Under(Restriction[] choices, CancellationToken cancellation)
    {
        if (!Narrows(choices))
        {
            return this;
        }

        Plan flat = Flatten(cancellation);
        BitRange[] ranges = BitRange.Merge(choices.Select(choice => choice.Range).OfType<BitRange>());
        Plan plan = Narrowing.Apply(flat, ranges, null, Narrowing.LimitFor(flat, ranges), cancellation);
        return new Engine(plan, plan.Search);
    }

    /// <summary>Whether one of the plan's literals is read from a part with a sum.</summary>
    public bool IsInSum(int[] literals) =>
        Plan.Sums.Length > 0
        && literals
            .SelectMany(literal => Plan.Cells.FactsOf(literal).Concat(Plan.Cells.FactsOf(Literal.Not(literal))))
            .Any(fact => Array.Exists(Layout.FactsOfSums, facts => Bits.Has(facts, fact)));

    /// <summary>Adds to a list the facts that some choices rule out directly.</summary>
    public void ListExcluded(Restriction[] choices, IntList facts)
    {
        Cells cells = Plan.Cells;
        foreach (Restriction choice in choices)
        {
            foreach (int literal in choice.Required)
            {
                int fact = Literal.Variable(literal);
                int cell = cells.CellOf[fact];
                bool isPositive = Literal.IsPositive(literal);
                for (int other = cells.First[cell]; other < cells.First[cell] + cells.Sizes[cell]; other++)
                {
                    if ((other == fact) != isPositive)
                    {
                        facts.Add(other);
                    }
                }
            }
        }
    }

    /// <summary>Values for a walk: zero for the facts that the choices rule out, and one for the others.</summary>
    public T[] Indicate<T, TRing>(Restriction[] choices, TRing ring = default)
        where TRing : struct, ISemiring<T>
    {
        T[] values = new Walk<T, TRing>(Graph, ring).NewValues();
        var excluded = new IntList();
        ListExcluded(choices, excluded);
        while (excluded.Count > 0)
        {
            values[excluded.Pop()] = ring.Zero;
        }

        return values;
    }

    /// <summary>Multiplies a factor into the value of each fact under which a literal of the theory holds.</summary>
    public void Attach<T, TRing>(T[] values, int literal, T factor, TRing ring = default)
        where TRing : struct, ISemiring<T>
    {
        foreach (int fact in Plan.Cells.FactsOf(Plan.ImageOf(literal)))
        {
            values[fact] = ring.Multiply(values[fact], factor);
        }
    }

    /// <summary>
    /// The function that says whether some values of the theory's literals have a solution. Each literal is a level.
    /// The choices must take no narrower plan than this one. A negative literal is left out.
    /// </summary>
    public int Project(Restriction[] choices, int[] literals, Diagrams diagrams, CancellationToken cancellation)
    {
        var ring = new Projecting(diagrams);
        int[] values = Indicate<int, Projecting>(choices, ring);
        for (int level = 0; level < literals.Length; level++)
        {
            if (literals[level] < 0)
            {
                continue;
            }
            Attach(values, Literal.Not(literals[level]), diagrams.Of(level, false), ring);
            Attach(values, literals[level], diagrams.Of(level, true), ring);
        }

        return new Evaluation<int, Projecting>(this, values, cancellation, ring).Total(cancellation);
    }

    // A click costs a table all its words, and a graph only the arcs that it cuts.
    private PropagatorPool NewShelf(CancellationToken cancellation)
    {
        long words = Plan.Tree.Sum(node => (long)node.Rows.Length);
        if (words <= MostWordsOfQuickTables || TreeUnfolding.TryUnfold(Plan, 4 * words, cancellation) is not { } graph)
        {
            return new PropagatorPool(NewPropagator);
        }

        Plan flat = Plan with { Tree = [], Search = graph };
        var layout = new PlanLayout(flat, Sums, _ => flat);
        return new PropagatorPool(later => new Propagator(layout, null, later));
    }

    private Graph UnfoldDense(CancellationToken cancellation) =>
        TreeUnfolding.TryUnfold(
            Plan,
            MostFlatForMegabyte * Math.Max(Plan.Budget, PlannerOptions.DefaultBudget),
            cancellation
        )
        ?? throw new BudgetExceededException(
            "A range of a wide number takes the plan as a graph, and its tables are too dense for that. "
                + "Choose one value, or raise the model's budget."
        );

    private void ListReaders(Action<int, int> add)
    {
        for (int index = 0; index < Model.Variables.Count; index++)
        {
            int[] literals = Model.Variables[index].IsHidden ? [] : Model.Variables[index].LiteralsOrBits;
            foreach (
                int cell in literals
                    .Select(literal => Plan.Cells.CellOf[Literal.Variable(Plan.ImageOf(literal))])
                    .Distinct()
            )
            {
                add(cell, index);
            }
        }
    }

    internal sealed record Unfolded(Graph Graph, Forest? DenseTrees);
}
