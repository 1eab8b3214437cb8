using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;

namespace Compiled.Plans;

/// <summary>
/// Gives a deleted hidden variable its value once the rest of a solution is known: true if one of the clauses would
/// otherwise be false.
/// </summary>
internal sealed record Completion(int Cell, int[][] Clauses);

/// <summary>A compiled model: independent parts, over one numbering of cells.</summary>
/// <param name="model">What was compiled.</param>
/// <param name="cells">The plan's variables.</param>
/// <param name="images">For each variable of the theory, its literal in the plan, or -1 if the plan does not keep it.</param>
/// <param name="parts">
/// The parts. The first is a graph with the constant fact, whose root has no arc if the model has no solution.
/// </param>
internal sealed class Plan(ModelDefinition model, Cells cells, int[] images, PlanPart[] parts)
{
    private const int HeavyLength = 1 << 21;

    public readonly ModelDefinition Model = model;

    public readonly Cells Cells = cells;

    public readonly int[] Images = images;

    public readonly PlanPart[] Parts = parts;

    /// <summary>The hidden variables that were deleted, in the order in which they get their values.</summary>
    public Completion[] Completions { get; init; } = [];

    /// <summary>The budget for planning at run time; 0 in format 1.</summary>
    public int Budget { get; init; }

    /// <summary>The parts that are asked on demand. A choice names its own by the position here.</summary>
    public readonly OnDemandPart[] OnDemand = FindOnDemand(parts);

    /// <summary>The first part's graph.</summary>
    public Graph Graph => Parts[0].Graph!;

    /// <summary>Whether all but the parts on demand have a solution.</summary>
    public readonly bool HasSolution = parts is [{ Graph.HasSolution: true }, ..];

    /// <summary>Whether every sum of products takes time in proportion to the plan's size.</summary>
    public bool IsLinear => Array.TrueForAll(Parts, part => part.IsLinear);

    /// <summary>Whether it has so large a graph, over Boolean variables alone, that a solver answers a click sooner.</summary>
    public bool IsHeavy =>
        Graph.Content.Length > HeavyLength
        && OnDemand.Length == 0
        && Model.Theory is { Groups: [], Sums: [], Words: [] };

    /// <summary>The total length of the arcs of its parts' graphs.</summary>
    public long GraphLength => Parts.Sum(part => part.Graph?.Content.Length ?? 0L);

    public long TableWords
    {
        get
        {
            long words = 0;
            foreach (PlanPart part in Parts)
            {
                words += part.TableWords;
            }

            return words;
        }
    }

    /// <summary>For each cell, the position of its part.</summary>
    public int[] PartOfCell => field ??= FindOwners();

    /// <summary>The plan's literal for one of the theory's.</summary>
    public int ImageOf(int literal) => Literal.Substitute(literal, Images[Literal.Variable(literal)]);

    /// <summary>The position of the part that has one of the plan's literals.</summary>
    public int PartOf(int literal) => Parts.Length == 1 ? 0 : PartOfCell[Cells.CellOf[Literal.Variable(literal)]];

    /// <summary>The same plan with other parts.</summary>
    public Plan With(PlanPart[] others) => With(Model, Cells, Images, others);

    public Plan With(ModelDefinition otherModel, Cells otherCells, int[] otherImages, PlanPart[] otherParts) =>
        new(otherModel, otherCells, otherImages, otherParts) { Completions = Completions, Budget = Budget };

    /// <summary>The same plan with another graph for one part.</summary>
    public Plan With(int position, Graph graph) =>
        With([.. Parts.Select((part, at) => at == position ? part.With(graph) : part)]);

    /// <summary>The model's weights, on the plan's literals.</summary>
    public Factor<Scaled>[] ListWeights()
    {
        var weights = new Factor<Scaled>[Model.Weights.Count];
        for (int at = 0; at < weights.Length; at++)
        {
            weights[at] = new(ImageOf(Model.Weights[at].Literal), Model.Weights[at].Weight);
        }

        return weights;
    }

    /// <summary>The plan with its tables unfolded into the first graph; null if their arcs would pass a total length.</summary>
    public Plan? TryUnfold(long mostLength, CancellationToken cancellation)
    {
        if (TableWords == 0)
        {
            return this;
        }

        var builder = new GraphBuilder(Cells.Facts, cancellation);
        List<int> items = [builder.Include(Graph, fact => fact)];
        long mostSize = builder.Size + Math.Min(mostLength, int.MaxValue);
        List<PlanPart> kept = [];
        foreach (PlanPart part in Parts)
        {
            if (part.TableWords > 0)
            {
                items.AddRange(part.Unfold(Cells, builder, mostSize));
            }
            else
            {
                kept.Add(part);
            }
        }

        if (builder.Size > mostSize)
        {
            return null;
        }

        kept[0] = kept[0].With(builder.Build(builder.AllOf(items, 0, items.Count)));
        return With([.. kept]);
    }

    private static OnDemandPart[] FindOnDemand(PlanPart[] parts)
    {
        OnDemandPart[] found = [];
        foreach (PlanPart part in parts)
        {
            found = part is OnDemandPart asked ? Arrays.Append(found, asked) : found;
        }

        return found;
    }

    private int[] FindOwners()
    {
        int[] owners = new int[Cells.Count];
        for (int position = 1; position < Parts.Length; position++)
        {
            foreach (int cell in Parts[position].ListCells(Cells))
            {
                owners[cell] = position;
            }
        }

        return owners;
    }
}
