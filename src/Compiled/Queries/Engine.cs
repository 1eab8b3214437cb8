using Compiled.Clauses;
using Compiled.Models;
using Compiled.Numbers;
using Compiled.Plans;
using Compiled.Propagation;
using Compiled.Support;
using Compiled.Walks;

namespace Compiled.Queries;

/// <summary>A plan, and what all queries on it share. Each part is prepared when it is first needed.</summary>
internal sealed class Engine
{
    // Past this many cells, keeping every node's exact count could take gigabytes.
    private const int MostCellsToKeepCounts = 20_000;

    private TreeLayout? _trees;
    private GraphLayout? _search;
    private Graph? _graph;
    private Groups? _parents;
    private Groups? _variablesOfCell;
    private Decoder? _decoder;
    private Natural[]? _counts;

    /// <param name="plan">The plan.</param>
    /// <param name="graph">The plan as one graph, if that is at hand.</param>
    public Engine(Plan plan, Graph? graph = null)
    {
        _graph = graph;
        Plan = plan;
        Workspaces = new Pool<Workspace>(() => new Workspace(this));
    }

    public Plan Plan { get; }

    public ModelDefinition Model => Plan.Model;

    public Pool<Workspace> Workspaces { get; }

    /// <summary>The whole plan as one graph, for sums of products.</summary>
    public Graph Graph => _graph ?? Once.Publish(ref _graph, TreeUnfolding.Unfold(Plan));

    public Groups Parents => _parents ?? Once.Publish(ref _parents, Graph.FindParents());

    /// <summary>For each cell, the visible variables that are read from it.</summary>
    public Groups VariablesOfCell =>
        _variablesOfCell ?? Once.Publish(ref _variablesOfCell, new Groups(Plan.Cells.Count, ListReaders));

    public Decoder Decoder => _decoder ?? Once.Publish(ref _decoder, new Decoder(Plan));

    public bool KeepsCounts => Plan.Cells.Count <= MostCellsToKeepCounts;

    /// <summary>Each item's count with no choice made.</summary>
    public Natural[] Counts => _counts ?? Once.Publish(ref _counts, CountAll());

    public Propagator NewPropagator() =>
        new(
            Plan,
            _trees ?? Once.Publish(ref _trees, new TreeLayout(Plan.Cells, Plan.Tree)),
            _search ?? Once.Publish(ref _search, new GraphLayout(Plan.Search))
        );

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

    private void ListReaders(Action<int, int> add)
    {
        for (int index = 0; index < Model.Variables.Count; index++)
        {
            int[] literals = Model.Variables[index].IsHidden ? [] : Model.Variables[index].Literals;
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

    private Natural[] CountAll()
    {
        var walk = new Walk<Natural, Counting>(Graph);
        return walk.Up(walk.NewValues());
    }
}
