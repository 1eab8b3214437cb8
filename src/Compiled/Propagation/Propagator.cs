using Compiled.Clauses;
using Compiled.Plans;
using Compiled.Support;

namespace Compiled.Propagation;

/// <summary>
/// A plan under a stack of choices, with the exact set of facts that some solution still has. It works the same on
/// either kind of plan. A choice is tested before it is applied, so the state always has a solution if the model does.
/// </summary>
internal sealed class Propagator
{
    private readonly Cells _cells;
    private readonly TreeLayout _layout;
    private readonly TreePropagation _trees;
    private readonly GraphPropagation _graph;
    private readonly bool _hasSolution;
    private Level[] _levels = new Level[16];

    public Propagator(Plan plan, TreeLayout trees, GraphLayout graph)
    {
        _cells = plan.Cells;
        _layout = trees;
        _hasSolution = plan.HasSolution;
        Possible = new UndoableWords(Bits.NewSet(_cells.Facts));
        _graph = new GraphPropagation(graph, Possible);
        _trees = new TreePropagation(trees, Possible);
        _trees.ReportAll();
    }

    /// <summary>The facts that some solution has.</summary>
    public UndoableWords Possible { get; }

    public int Depth { get; private set; }

    /// <summary>The mark of <see cref="Possible"/> from before the choice at a depth.</summary>
    public int MarkAt(int depth) => depth < Depth ? _levels[depth].Facts : Possible.Mark;

    public bool Admits(int literal) => _cells.Admits(Possible.Words, literal);

    public bool Allows(Restriction choice) => choice.IsAllowedBy(_cells, Possible.Words);

    /// <summary>Applies a choice if some solution has it.</summary>
    public bool TryPush(Restriction choice)
    {
        if (!Allows(choice))
        {
            return false;
        }

        if (Depth == _levels.Length)
        {
            Array.Resize(ref _levels, 2 * Depth);
        }

        _levels[Depth++] = new Level(choice, Possible.Mark, _trees.Tables.Mark, _graph.Mark);
        foreach (int literal in choice.Required)
        {
            Require(literal);
        }

        return true;
    }

    /// <summary>Takes back all but the first <paramref name="depth"/> choices.</summary>
    public void PopTo(int depth)
    {
        if (depth < Depth)
        {
            Level level = _levels[depth];
            Possible.Restore(level.Facts);
            _trees.Tables.Restore(level.Tables);
            _graph.Restore(level.Arcs);
            Depth = depth;
        }
    }

    /// <summary>
    /// Makes the first <paramref name="count"/> choices the stack, keeping the start that it already shares with them.
    /// If they have no solution it stops before the first that fails, and returns false.
    /// </summary>
    public bool MoveTo(Restriction[] choices, int count)
    {
        int shared = 0;
        while (shared < count && shared < Depth && ReferenceEquals(_levels[shared].Choice, choices[shared]))
        {
            shared++;
        }

        PopTo(shared);
        while (Depth < count)
        {
            if (!TryPush(choices[Depth]))
            {
                return false;
            }
        }

        return _hasSolution;
    }

    /// <summary>Adds the facts of one solution to an empty set.</summary>
    public void Solve(ulong[] facts)
    {
        _trees.Solve(facts);
        _graph.Solve(facts);
    }

    private void Require(int literal)
    {
        if (!Admits(Literal.Not(literal)))
        {
            return;
        }

        int fact = Literal.Variable(literal);
        int cell = _cells.CellOf[fact];
        int end = Literal.IsPositive(literal) ? _cells.First[cell] + _cells.Sizes[cell] : fact + 1;
        int kept = Literal.IsPositive(literal) ? fact : -1;
        bool isInTree = _layout.HomeOf[cell] >= 0;
        for (int other = Literal.IsPositive(literal) ? _cells.First[cell] : fact; other < end; other++)
        {
            if (other == kept || !Bits.Has(Possible.Words, other))
            {
                continue;
            }

            if (isInTree)
            {
                Possible.Set(other >> 6, Possible.Words[other >> 6] & ~(1UL << other));
            }
            else
            {
                _graph.Remove(other);
            }
        }

        if (isInTree)
        {
            _trees.Restrict(cell);
        }
    }

    private readonly record struct Level(Restriction Choice, int Facts, int Tables, int Arcs);
}
