using Compiled.Modelling.Theories;
using Compiled.Plans.SolverParts;
using Compiled.Plans.Sums;

namespace Compiled.Plans;

/// <summary>
/// A node of a join tree. Its first <paramref name="OwnCount"/> cells are deleted here, and the rest are its separator
/// with the parent, which comes later in the plan. <paramref name="Rows"/> is the bit table of the assignments of its
/// cells that some solution has.
/// </summary>
internal sealed record TreeNode(int[] Cells, int OwnCount, int Parent, ulong[] Rows);

/// <summary>
/// Gives a deleted hidden variable its value once the rest of a solution is known: true if one of the clauses would
/// otherwise be false.
/// </summary>
internal sealed record Completion(int Cell, int[][] Clauses);

/// <summary>
/// A compiled model. Each independent part of it is in the join trees, the search graph, the sums or a solver part.
/// </summary>
/// <param name="Model">What was compiled.</param>
/// <param name="Cells">The plan's variables.</param>
/// <param name="Images">
/// For each variable of the theory, its literal in the plan, or -1 if the plan does not keep it.
/// </param>
/// <param name="Tree">The nodes of all the join trees, children first.</param>
/// <param name="Search">All the search plans. Its root has no arc if the model has no solution.</param>
/// <param name="Completions">
/// The hidden variables that were deleted, in the order in which they get their values.
/// </param>
internal sealed record Plan(
    ModelDefinition Model,
    Cells Cells,
    int[] Images,
    TreeNode[] Tree,
    Graph Search,
    Completion[] Completions
)
{
    private const int HeavyLength = 1 << 21;

    /// <summary>The parts with a sum that is not spelled out. Each has a solution.</summary>
    public SumPart[] Sums { get; init; } = [];

    /// <summary>The parts that are left to the solver. Their cells follow each other.</summary>
    public SolverPart[] Solvers { get; init; } = [];

    /// <summary>The budget for planning at run time; 0 in format 1.</summary>
    public int Budget { get; init; }

    /// <summary>Whether all but the solver parts have a solution.</summary>
    public bool HasSolution => Search.Start[Search.Nodes] > Search.Start[Search.Nodes - 1];

    /// <summary>The total length of the arcs of the search graph and of the sums' chains.</summary>
    public long GraphLength => Search.Content.Length + Sums.Sum(part => (long)part.Chain.Content.Length);

    /// <summary>
    /// Whether it has so large a search graph, over Boolean variables alone, that a solver answers a click sooner.
    /// </summary>
    public bool IsHeavy =>
        Search.Content.Length > HeavyLength
        && Solvers.Length == 0
        && Model.Theory is { Groups: [], Sums: [], Words: [] };

    /// <summary>The plan's literal for one of the theory's.</summary>
    public int ImageOf(int literal) => Literal.Substitute(literal, Images[Literal.Variable(literal)]);
}
