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
/// <i>batch</i>. The facts of a part on demand are not kept, but asked for one by one.
/// </remarks>
internal sealed class Propagator
{
    private readonly Cells _cells;
    private readonly PlanForms _forms;
    private readonly bool _hasSolution;

    // The states that choices can change, and for each cell its own.
    private readonly ListedState[] _listed;
    private readonly ListedState?[] _stateOfPart;
    private readonly int[] _partOfCell;

    // For each level, the mark of each of those states.
    private readonly IntList _marks = new(32);
    private Level[] _levels = new Level[16];
    private NarrowedPlans? _narrowed;

    // The depth of the first range, or -1.
    private int _firstRange = -1;
    private bool _isReplaying;

    // The state that has lost facts whose consequences are not drawn yet.
    private ListedState? _unsettled;

    public Propagator(PlanForms forms, CancellationToken cancellation)
    {
        Plan plan = forms.Plan;
        (_forms, _cells, _partOfCell, _hasSolution, Cancellation) = (
            forms,
            plan.Cells,
            plan.PartOfCell,
            plan.HasSolution,
            cancellation
        );
        Possible = new UndoableWords(Bits.NewSet(_cells.Facts));
        (_listed, _stateOfPart) = ([], new ListedState?[plan.Parts.Length]);
        OnDemandState[] asked = [];
        for (int at = 0; at < plan.Parts.Length; at++)
        {
            PartState state = plan.Parts[at].Start(_cells, Possible, cancellation);
            _stateOfPart[at] = state as ListedState;
            _listed = state is ListedState { IsConstant: false } listed ? Arrays.Append(_listed, listed) : _listed;
            asked = state is OnDemandState own ? Arrays.Append(asked, own) : asked;
        }

        OnDemand = asked.Length > 0 ? new OnDemandStates(plan.OnDemand, asked) : null;
    }

    /// <summary>The facts that some solution has, outside the parts on demand.</summary>
    public UndoableWords Possible { get; }

    public int Depth { get; private set; }

    /// <summary>How much the choices have changed in all, which measures the work that they took.</summary>
    public long Changes
    {
        get
        {
            long changes = Possible.Mark;
            foreach (ListedState state in _listed)
            {
                changes += state.Mark;
            }

            return changes;
        }
    }

    /// <summary>Null unless the plan has parts on demand.</summary>
    public OnDemandStates? OnDemand { get; private set; }

    /// <summary>Ends the work early. After that, <see cref="PopTo"/> the depth from before makes it whole again.</summary>
    public CancellationToken Cancellation { get; set; }

    public bool HasSolution => _hasSolution && OnDemand?.HasSolution(Cancellation) != false;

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
        OnDemand?.Find(literal) is { } state
            ? state.Admits(literal, Cancellation)
            : _cells.Admits(Possible.Words, literal);

    /// <summary>The same without a search, so that only a no is certain.</summary>
    public bool MayAdmit(int literal) =>
        OnDemand?.Find(literal) is { } state
            ? state.MayAdmit(literal, Cancellation)
            : _cells.Admits(Possible.Words, literal);

    /// <summary>
    /// A set of facts that shows which values of a variable, other than a wide one, some solution has.
    /// </summary>
    public ulong[] PossibleFor(VariableImage variable) => variable.Part < 0 ? Possible.Words : AskAbout(variable);

    public bool Allows(Restriction choice) =>
        choice.Part >= 0 ? OnDemand!.With(choice).HasSolution(Cancellation)
        : choice.IsWide ? AllowsWide(choice)
        : choice.IsAllowedBy(_cells, Possible.Words);

    /// <summary>Applies a choice if some solution has it.</summary>
    public bool TryPush(Restriction choice)
    {
        if (choice.Part < 0)
        {
            return TryPlace(choice);
        }

        OnDemandStates next = OnDemand!.With(choice);
        bool holds = next.HasSolution(Cancellation);
        if (holds)
        {
            PassOn(choice, next);
        }

        return holds;
    }

    /// <summary>The same, except that a choice in a part on demand is applied unasked.</summary>
    public bool TryPlace(Restriction choice)
    {
        if (choice.Part >= 0)
        {
            PassOn(choice, OnDemand?.With(choice));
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

        Settle();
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
        _marks.Count = depth * _listed.Length;
        for (int at = 0; at < _listed.Length; at++)
        {
            _listed[at].Restore(_marks[_marks.Count + at]);
        }

        (Depth, OnDemand) = (depth, level.OnDemand);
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

    /// <summary>The same, except that the parts on demand are not asked yet.</summary>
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

        if (OnDemand?.HasSolution(Cancellation) == false)
        {
            int first = (int)
                Integers.FirstWhere(0, Depth - 1, depth => !_levels[(int)depth].OnDemand!.HasSolution(Cancellation));
            PopTo(Math.Max(0, first - 1));
        }
    }

    /// <summary>Adds the facts of one solution to an empty set. False if a part on demand finds none.</summary>
    public bool TrySolve(ulong[] facts)
    {
        if (_firstRange >= 0)
        {
            Inner.TrySolve(facts);
        }
        else
        {
            Bits.Add(facts, 0);
            foreach (ListedState state in _listed)
            {
                state.Solve(facts, Cancellation);
            }
        }

        return OnDemand?.TrySolve(facts, Cancellation) != false;
    }

    private ulong[] AskAbout(VariableImage variable)
    {
        ulong[] facts = Bits.NewSet(_cells.Facts);
        foreach (int literal in variable.Literals.Where(Admits))
        {
            Bits.Add(facts, Literal.IsPositive(literal) ? Literal.Variable(literal) : Literal.Variable(literal) ^ 1);
        }

        return facts;
    }

    private void PassOn(Restriction choice, OnDemandStates? next)
    {
        _narrowed?.Latest?.Propagator.TryPlace(choice);
        OpenLevel(choice, Depth);
        OnDemand = next;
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

        _levels[Depth++] = new Level(choice, start, Possible.Mark, OnDemand);
        foreach (ListedState state in _listed)
        {
            _marks.Add(state.Mark);
        }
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
                _unsettled = null;
                return false;
            }

            Require(literal);
        }

        return !Settle() || Array.TrueForAll(literals, Admits);
    }

    private bool Settle()
    {
        if (_unsettled is not { } state)
        {
            return false;
        }

        _unsettled = null;
        state.Settle(Cancellation);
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
            OnDemand = choice.Part >= 0 ? OnDemand!.With(choice) : OnDemand;
        }

        _firstRange = _firstRange < 0 ? start : _firstRange;
        _narrowed!.Push(narrowed);
        CopyPossible(narrowed.Propagator.Possible.Words);
        return true;
    }

    private Narrowed? Narrow(ArraySegment<Restriction> batch) =>
        (_narrowed ??= new NarrowedPlans(_forms)).Narrow(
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
        ListedState state = _stateOfPart[_partOfCell[cell]]!;
        if (state.Exclude(cell, Literal.IsPositive(literal) ? _cells.First[cell] : fact, end, kept))
        {
            _unsettled = state;
        }
    }

    /// <summary>A choice, the depth at which its batch starts, and the state from before.</summary>
    private readonly record struct Level(Restriction Choice, int Start, int Facts, OnDemandStates? OnDemand);
}
