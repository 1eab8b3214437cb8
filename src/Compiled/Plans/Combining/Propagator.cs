using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;
using Compiled.Plans.Graphs;
using Compiled.Plans.JoinTrees;
using Compiled.Plans.Sums;

namespace Compiled.Plans.Combining;

/// <summary>
/// A plan under a stack of choices, with the exact set of facts that some solution still has. It works the same on
/// every kind of plan. A choice that cannot hold is not applied, so the state always has a solution if the model does.
/// </summary>
/// <remarks>
/// A range of a wide variable takes a narrower plan. From that choice on, another propagator does the work on that
/// plan, and this one only copies its possible facts. Choices that come together with a range are applied as one
/// <i>batch</i>. The facts of a solver part are not kept, but asked for one by one.
/// </remarks>
internal sealed class Propagator
{
    private readonly Cells _cells;
    private readonly PlanLayout _layout;
    private readonly TreePropagation _trees;
    private readonly GraphPropagation _graph;
    private readonly SumPropagation _sums;
    private readonly bool _hasSolution;
    private readonly int _firstSolverFact;
    private readonly int _solverFacts;
    private Level[] _levels = new Level[16];
    private NarrowedPlans? _narrowed;

    // The depth of the first range, or -1.
    private int _firstRange = -1;
    private bool _isReplaying;

    // The sum that has lost facts whose consequences are not drawn yet, or -1.
    private int _openSum = -1;

    public Propagator(PlanLayout layout, SolverState? solver, CancellationToken cancellation)
    {
        (Solver, Cancellation) = (solver, cancellation);
        if (solver is not null)
        {
            (_firstSolverFact, _solverFacts) = (
                layout.Plan.Solvers[0].FirstFact,
                layout.Plan.Solvers.Sum(part => 2 * part.Kept)
            );
        }

        _cells = layout.Plan.Cells;
        _layout = layout;
        _hasSolution = layout.Plan.HasSolution;
        Possible = new UndoableWords(Bits.NewSet(_cells.Facts));
        _graph = new GraphPropagation(layout.Search, Possible);
        _trees = new TreePropagation(layout.Trees, Possible);
        _sums = new SumPropagation(layout, Possible);
        _trees.ReportAll();
        _sums.ReportAll(cancellation);
    }

    /// <summary>The facts that some solution has, outside the solver parts.</summary>
    public UndoableWords Possible { get; }

    public int Depth { get; private set; }

    /// <summary>How much the choices have changed in all, which measures the work that they took.</summary>
    public long Changes => (long)Possible.Mark + _trees.Tables.Mark + _graph.Mark;

    /// <summary>Null unless the plan has solver parts.</summary>
    public SolverState? Solver { get; private set; }

    /// <summary>Ends the work early. After that, <see cref="PopTo"/> the depth from before makes it whole again.</summary>
    public CancellationToken Cancellation { get; set; }

    public bool HasSolution => _hasSolution && Solver?.HasSolution(Cancellation) != false;

    private IEnumerable<Restriction> Made => _levels.Take(Depth).Select(level => level.Choice);

    // The propagator that does the work once there is a range.
    private Propagator Inner
    {
        get
        {
            if (_narrowed!.Latest is null)
            {
                _narrowed.Push(Narrow(new([]))!);
            }

            Propagator inner = _narrowed.Latest!.Propagator;
            inner.Cancellation = Cancellation;
            return inner;
        }
    }

    /// <summary>The mark of <see cref="Possible"/> from before the choice at a depth, and its batch.</summary>
    public int MarkAt(int depth) => depth < Depth ? _levels[depth].Facts : Possible.Mark;

    public bool Admits(int literal) =>
        !IsInSolver(literal) ? _cells.Admits(Possible.Words, literal) : Solver!.Admits(literal, Cancellation);

    /// <summary>The same without the solver's search, so that only a no is certain.</summary>
    public bool MayAdmit(int literal) =>
        !IsInSolver(literal) ? _cells.Admits(Possible.Words, literal) : Solver!.MayAdmit(literal, Cancellation);

    /// <summary>
    /// A set of facts that shows which values of a variable, other than a wide one, some solution has.
    /// </summary>
    public ulong[] PossibleFor(VariableImage variable) => variable.Part < 0 ? Possible.Words : AskSolver(variable);

    public bool Allows(Restriction choice) =>
        choice.Part >= 0 ? Solver!.With(choice).HasSolution(Cancellation)
        : choice.IsWide ? AllowsWide(choice)
        : choice.IsAllowedBy(_cells, Possible.Words);

    /// <summary>Applies a choice if some solution has it.</summary>
    public bool TryPush(Restriction choice)
    {
        if (choice.Part < 0)
        {
            return TryPlace(choice);
        }

        SolverState next = Solver!.With(choice);
        bool holds = next.HasSolution(Cancellation);
        if (holds)
        {
            PassToSolver(choice, next);
        }

        return holds;
    }

    /// <summary>The same, except that a choice in a solver part is applied unasked.</summary>
    public bool TryPlace(Restriction choice)
    {
        if (choice.Part >= 0)
        {
            PassToSolver(choice, Solver?.With(choice));
            return true;
        }

        if (choice.IsWide || _firstRange >= 0)
        {
            return TryPlaceWide(choice);
        }

        if (!choice.IsAllowedBy(_cells, Possible.Words))
        {
            return false;
        }

        OpenLevel(choice, Depth);
        foreach (int literal in choice.Required)
        {
            Require(literal);
        }

        SettleSum();
        return true;
    }

    /// <summary>Takes back all but the first <paramref name="depth"/> choices.</summary>
    public void PopTo(int depth)
    {
        if (depth >= Depth)
        {
            return;
        }

        Level level = _levels[depth];
        if (level.Start < depth)
        {
            Replay([.. Made.Take(depth)], depth, depth);
            return;
        }

        Possible.Restore(level.Facts);
        _trees.Tables.Restore(level.Tables);
        _graph.Restore(level.Arcs);
        (Depth, Solver) = (depth, level.Solver);
        if (_narrowed is not null)
        {
            _firstRange = depth <= _firstRange ? -1 : _firstRange;
            _narrowed.PopTo(depth);
        }
    }

    /// <summary>
    /// Makes the first <paramref name="count"/> choices the stack, keeping the start that it already shares with them.
    /// Returns whether they have a solution. If not, <see cref="BackOut"/> finds the first that fails.
    /// </summary>
    public bool MoveTo(Restriction[] choices, int count) => Place(choices, count) && HasSolution;

    /// <summary>The same, except that the solver is not asked yet.</summary>
    public bool Place(Restriction[] choices, int count)
    {
        PopTo(StartOfBatch(CountShared(choices, count)));
        return TryPlaceUpTo(choices, count) && _hasSolution;
    }

    /// <summary>How many of the first of some choices the stack starts with.</summary>
    public int CountShared(Restriction[] choices, int count)
    {
        int shared = 0;
        while (shared < count && shared < Depth && ReferenceEquals(_levels[shared].Choice, choices[shared]))
        {
            shared++;
        }

        return shared;
    }

    /// <summary>
    /// The same for choices that are known to have a solution, of which the stack has some first ones already. It is neither
    /// cancelled nor refused.
    /// </summary>
    public void Replay(Restriction[] choices, int shared, int count)
    {
        CancellationToken cancellation = Cancellation;
        (Cancellation, _isReplaying) = (default, true);
        PopTo(StartOfBatch(shared));
        TryPlaceUpTo(choices, count);
        (Cancellation, _isReplaying) = (cancellation, false);
    }

    /// <summary>Lets go of any narrower plan that is too large to keep for the next query.</summary>
    public void Trim()
    {
        if (_narrowed?.IsBulky == true)
        {
            PopTo(_firstRange < 0 ? Depth : _firstRange);
            _narrowed = null;
        }
    }

    /// <summary>After some choices have failed, keeps just those before the first that leaves no solution.</summary>
    public void BackOut(Restriction[] choices)
    {
        // A batch fails as a whole.
        int failing = Depth < choices.Length && choices[Depth].Range is not null ? choices.Length : Depth;
        while (failing > Depth + 1)
        {
            int middle = (Depth + failing) / 2;
            failing = TryPlaceUpTo(choices, middle) ? failing : middle;
        }

        if (Solver?.HasSolution(Cancellation) == false)
        {
            int first = (int)
                Integers.FirstWhere(0, Depth - 1, depth => !_levels[(int)depth].Solver!.HasSolution(Cancellation));
            PopTo(Math.Max(0, first - 1));
        }
    }

    /// <summary>Adds the facts of one solution to an empty set. False if the solver finds none.</summary>
    public bool TrySolve(ulong[] facts)
    {
        if (_firstRange >= 0)
        {
            Inner.TrySolve(facts);
        }
        else
        {
            _trees.Solve(facts);
            _graph.Solve(facts);
            _sums.Solve(facts, Cancellation);
        }

        return Solver?.TrySolve(facts, Cancellation) != false;
    }

    private bool IsInSolver(int literal) => (uint)(Literal.Variable(literal) - _firstSolverFact) < (uint)_solverFacts;

    private ulong[] AskSolver(VariableImage variable)
    {
        ulong[] facts = Bits.NewSet(_cells.Facts);
        foreach (int literal in variable.Literals.Where(Admits))
        {
            Bits.Add(facts, Literal.IsPositive(literal) ? Literal.Variable(literal) : Literal.Variable(literal) ^ 1);
        }

        return facts;
    }

    private void PassToSolver(Restriction choice, SolverState? next)
    {
        _narrowed?.Latest?.Propagator.TryPlace(choice);
        OpenLevel(choice, Depth);
        Solver = next;
    }

    private int StartOfBatch(int depth) => depth < Depth ? _levels[depth].Start : depth;

    private bool TryPlaceUpTo(Restriction[] choices, int count)
    {
        while (Depth < count)
        {
            Restriction choice = choices[Depth];
            bool holds = choice is { Range: not null, Part: < 0 }
                ? TryNarrow(new(choices, Depth, count - Depth))
                : TryPlace(choice);
            if (!holds)
            {
                return false;
            }
        }

        return true;
    }

    private void OpenLevel(Restriction choice, int start)
    {
        if (Depth == _levels.Length)
        {
            Array.Resize(ref _levels, 2 * Depth);
        }

        _levels[Depth++] = new Level(choice, start, Possible.Mark, _trees.Tables.Mark, _graph.Mark, Solver);
    }

    private bool AllowsWide(Restriction choice)
    {
        int depth = Depth;
        bool isAllowed = Array.TrueForAll(choice.Required, Admits) && TryPush(choice);
        PopTo(depth);
        return isAllowed;
    }

    private bool TryPlaceWide(Restriction choice)
    {
        if (choice.Range is not null)
        {
            return TryNarrow(new([choice]));
        }

        Propagator? inner = _firstRange >= 0 ? Inner : null;
        OpenLevel(choice, Depth);
        bool holds = _hasSolution && (inner?.TryPlace(choice) ?? TryRequire(choice.Required));
        if (!holds)
        {
            PopTo(Depth - 1);
        }
        else if (inner is not null)
        {
            CopyPossible(inner.Possible.Words);
        }

        return holds;
    }

    // Each bit may be possible on its own, and yet not after the others.
    private bool TryRequire(int[] literals)
    {
        foreach (int literal in literals)
        {
            if (!Admits(literal))
            {
                _openSum = -1;
                return false;
            }

            Require(literal);
        }

        return !SettleSum() || Array.TrueForAll(literals, Admits);
    }

    // A pass over a sum is costly, and one serves all the literals of a choice.
    private bool SettleSum()
    {
        if (_openSum < 0)
        {
            return false;
        }

        (int sum, _openSum) = (_openSum, -1);
        _sums.Restrict(sum, Cancellation);
        return true;
    }

    private bool TryNarrow(ArraySegment<Restriction> batch)
    {
        if (Narrow(batch) is not { } narrowed)
        {
            return false;
        }

        int start = Depth;
        foreach (Restriction choice in batch)
        {
            OpenLevel(choice, start);
            Solver = choice.Part >= 0 ? Solver!.With(choice) : Solver;
        }

        _firstRange = _firstRange < 0 ? start : _firstRange;
        _narrowed!.Push(narrowed);
        CopyPossible(narrowed.Propagator.Possible.Words);
        return true;
    }

    private Narrowed? Narrow(ArraySegment<Restriction> batch) =>
        (_narrowed ??= new NarrowedPlans(_layout)).Narrow(
            Made,
            Depth,
            batch,
            Possible.Words,
            !_isReplaying,
            Cancellation
        );

    private void CopyPossible(ulong[] facts)
    {
        for (int word = 0; word < facts.Length; word++)
        {
            if (facts[word] != Possible.Words[word])
            {
                Possible.Set(word, facts[word]);
            }
        }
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
        bool isInTree = _layout.Trees.HomeOf[cell] >= 0;
        int sum = isInTree ? -1 : _sums.Find(fact);
        for (int other = Literal.IsPositive(literal) ? _cells.First[cell] : fact; other < end; other++)
        {
            if (other == kept || !Bits.Has(Possible.Words, other))
            {
                continue;
            }

            if (isInTree || sum >= 0)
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
        else if (sum >= 0)
        {
            _openSum = sum;
        }
    }

    /// <summary>A choice, the depth at which its batch starts, and the state from before.</summary>
    private readonly record struct Level(
        Restriction Choice,
        int Start,
        int Facts,
        int Tables,
        int Arcs,
        SolverState? Solver
    );
}
