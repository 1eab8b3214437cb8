using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Solving;

/// <summary>What a solver found.</summary>
internal enum Outcome
{
    Unknown,
    Satisfiable,
    Unsatisfiable,
}

/// <summary>
/// A small conflict-driven SAT solver with assumptions, for solver plans, explanations, backbones and definability. It
/// branches on recently conflicting variables, remembers their values and restarts on the Luby sequence.
/// </summary>
internal sealed class Solver
{
    private const int RestartUnit = 100;
    private const int FirstLearntLimit = 4000;

    // A search follows its guide for this many conflicts, and checks its assignments after this many.
    private const int GuidedConflicts = 40;
    private const int ConflictsBeforeMatching = 50;
    private const double ActivityGrowth = 1 / 0.95;

    private readonly ConflictAnalysis _analysis;
    private readonly PriorityHeap _order;
    private readonly IntList _assumed = new();
    private readonly List<ILateCheck> _checks = [];
    private IReadOnlyList<BoundedSum> _sums = [];
    private bool _isMatching;
    private IntList? _guide;
    private int _guided;
    private double _bump = 1;
    private long _decisions;
    private int _learntLimit = FirstLearntLimit;

    public Solver(int variables)
    {
        Trail = new Trail(variables);
        Phases = new bool[variables];
        _analysis = new ConflictAnalysis(Trail);
        _order = new PriorityHeap(variables);
    }

    public Solver(int variables, IEnumerable<int[]> clauses, CancellationToken cancellation = default)
        : this(variables)
    {
        foreach (int[] clause in clauses)
        {
            cancellation.ThrowIfCancellationRequested();
            Add(clause);
        }
    }

    public Trail Trail { get; }

    /// <summary>A measure of the effort spent so far, which does not depend on the machine.</summary>
    public long Work => Trail.Work + (8 * _decisions);

    /// <summary>The value that each variable is tried with first.</summary>
    public bool[] Phases { get; private set; }

    public Tallies Tallies => Trail.Tallies ??= new Tallies(Trail);

    /// <summary>Assignments that the constraints imply, listed and checked once a search turns out hard.</summary>
    public IEnumerable<Assignment> Assignments { get; set; } = [];

    /// <summary>How many literals are assumed.</summary>
    public int Assumed => _assumed.Count;

    /// <summary>After an unsatisfiable outcome, some of the assumptions that cannot hold together.</summary>
    public List<int> Core { get; } = [];

    /// <summary>
    /// After a satisfiable outcome, whether the solution has a literal. A variable in no clause is false.
    /// </summary>
    public bool Holds(int literal) =>
        Trail.Values[literal] == 0 ? !Literal.IsPositive(literal) : Trail.Values[literal] > 0;

    /// <summary>Adds a variable, which every solution gives a value.</summary>
    public int NewLiteral()
    {
        Reserve(Trail.Variables + 1);
        _order.Add(Trail.Variables);
        return Trail.NewLiteral();
    }

    /// <summary>
    /// Becomes the same as a solver that has not searched, and so finds the same solutions as it would.
    /// </summary>
    public void CopyFrom(Solver other)
    {
        Reserve(other.Trail.Variables);
        Trail.CopyFrom(other.Trail);
        Arrays.Overwrite(Phases, other.Phases);
        _order.CopyFrom(other._order);
        _assumed.Clear();
        (_bump, _decisions, _learntLimit, Assignments) = (1, 0, FirstLearntLimit, other.Assignments);
        Keep(other._sums);
    }

    /// <summary>Adds a clause that applies while <paramref name="guard"/> is assumed.</summary>
    public void Add(int[] clause, int guard = Literal.True)
    {
        Backtrack(0);
        Trail.Add(clause, guard);
        foreach (int literal in clause)
        {
            _order.Add(Literal.Variable(literal));
        }
    }

    /// <summary>Makes some sums of any size hold too, by late checks.</summary>
    public void Keep(IReadOnlyList<BoundedSum> sums)
    {
        (_sums, _isMatching) = (sums, false);
        _checks.Clear();
        _checks.AddRange(sums.Count == 0 ? [] : [new WholeSums(sums, Trail)]);
        foreach (int literal in sums.SelectMany(sum => sum.Literals))
        {
            _order.Add(Literal.Variable(literal));
        }
    }

    /// <summary>
    /// Looks for a solution. A start that the assumptions share with the previous ones costs nothing.
    /// </summary>
    public Outcome Solve(IReadOnlyList<int> assumptions, long maxConflicts, CancellationToken cancellation)
    {
        MoveTo(assumptions);
        return Search(null, maxConflicts, cancellation);
    }

    /// <summary>Assumes one more literal.</summary>
    public void Assume(int literal)
    {
        Retract(_assumed.Count);
        _assumed.Add(literal);
    }

    /// <summary>Takes back all but the first few assumptions, and every decision.</summary>
    public void Retract(int count)
    {
        _assumed.Count = count;
        if (Trail.Level > count)
        {
            Backtrack(count);
        }
    }

    /// <summary>Puts on the trail just what propagating the assumptions gives. False if that is a conflict.</summary>
    public bool Imply()
    {
        Retract(_assumed.Count);
        while (Trail.Level < _assumed.Count && !Trail.IsRefuted)
        {
            if (Trail.Values[_assumed[Trail.Level]] < 0)
            {
                return false;
            }

            Advance();
            if (!Trail.Propagate())
            {
                Backtrack(Trail.Level - 1);
                return false;
            }
        }

        return !Trail.IsRefuted;
    }

    /// <summary>
    /// Whether propagation alone shows that some literals cannot all hold. It sets them all before it starts, and so
    /// finds a smaller <see cref="Core"/> than a search does. No assumption stands afterwards.
    /// </summary>
    public bool RefutesAtOnce(int[] literals)
    {
        Core.Clear();
        Retract(0);
        Trail.NewLevel();
        foreach (int literal in literals.TakeWhile(_ => Core.Count == 0))
        {
            if (Trail.Values[literal] == 0)
            {
                Trail.Assign(literal, Trail.NoReason);
            }
            else if (Trail.Values[literal] < 0)
            {
                Core.Add(literal);
                _analysis.FindDecisions([literal], Core);
            }
        }

        if (Core.Count == 0 && !Trail.Propagate())
        {
            _analysis.FindDecisions(Trail.Conflict.ToArray(), Core);
        }

        Trail.Backtrack(0);
        return Core.Count > 0;
    }

    /// <summary>Looks for a solution under the assumptions.</summary>
    /// <param name="guide">The literals to decide first, for as long as that goes well.</param>
    /// <param name="maxConflicts">When to leave the question open.</param>
    /// <param name="cancellation">Ends the work early, and leaves the solver usable.</param>
    public Outcome Search(IntList? guide, long maxConflicts, CancellationToken cancellation)
    {
        Core.Clear();
        Retract(_assumed.Count);
        (_guide, _guided, _decisions) = (guide, 0, _decisions + 1);
        long nextRestart = RestartUnit;
        long conflicts = 0;
        long restarts = 1;
        while (!Trail.IsRefuted)
        {
            if (!Trail.Propagate() || (_checks.Count > 0 && !PassesChecks()))
            {
                NoteConflict(++conflicts);
                Resolve();
                continue;
            }

            if (conflicts >= nextRestart || conflicts > maxConflicts)
            {
                Backtrack(_assumed.Count);
                nextRestart = conflicts + (RestartUnit * Luby(++restarts));
            }

            cancellation.ThrowIfCancellationRequested();
            Outcome outcome = Advance();
            if (outcome != Outcome.Unknown)
            {
                return outcome;
            }

            if (conflicts > maxConflicts)
            {
                Backtrack(Trail.Level - 1);
                return Outcome.Unknown;
            }
        }

        return Outcome.Unsatisfiable;
    }

    /// <summary>Moves variables forward in the order of decisions.</summary>
    public void Bump(IntList variables)
    {
        for (int i = 0; i < variables.Count; i++)
        {
            _order.SetKey(variables[i], _order.KeyOf(variables[i]) - _bump);
        }

        _bump *= ActivityGrowth;
        if (_bump > 1e100)
        {
            for (int variable = 0; variable < Phases.Length; variable++)
            {
                _order.SetKey(variable, _order.KeyOf(variable) / _bump);
            }

            _bump = 1;
        }
    }

    public void Backtrack(int level)
    {
        for (int at = Trail.EndOf(level); at < Trail.Assigned.Count; at++)
        {
            int literal = Trail.Assigned[at];
            Phases[Literal.Variable(literal)] = Literal.IsPositive(literal);
            _order.Add(Literal.Variable(literal));
        }

        Trail.Backtrack(level);
        _guided = 0;
    }

    private static long Luby(long index)
    {
        while (true)
        {
            long power = 1L << Bits.Needed(index + 1);
            if (index == power - 1)
            {
                return power >> 1;
            }

            index -= (power >> 1) - 1;
        }
    }

    private void MoveTo(IReadOnlyList<int> assumptions)
    {
        int shared = 0;
        while (shared < assumptions.Count && shared < _assumed.Count && assumptions[shared] == _assumed[shared])
        {
            shared++;
        }

        Retract(shared);
        for (int i = shared; i < assumptions.Count; i++)
        {
            _assumed.Add(assumptions[i]);
        }
    }

    // Opens the next level with an assumption or a decision, unless that settles the question.
    private Outcome Advance()
    {
        if (Trail.Level < _assumed.Count)
        {
            int assumption = _assumed[Trail.Level];
            if (Trail.Values[assumption] < 0)
            {
                Core.Add(assumption);
                _analysis.FindDecisions([assumption], Core);
                return Outcome.Unsatisfiable;
            }

            Trail.NewLevel();
            if (Trail.Values[assumption] == 0)
            {
                Trail.Assign(assumption, Trail.NoReason);
            }

            return Outcome.Unknown;
        }

        if (Trail.Assigned.Count == Trail.Variables)
        {
            return Outcome.Satisfiable;
        }

        if (_guide is not null)
        {
            Trail.Decide(FollowGuide(_guide));
            return Outcome.Unknown;
        }

        while (_order.Count > 0)
        {
            int variable = _order.Pop();
            _decisions++;
            if (Trail.Values[Literal.Of(variable)] == 0)
            {
                Trail.Decide(Literal.Of(variable, Phases[variable]));
                return Outcome.Unknown;
            }
        }

        return Outcome.Satisfiable;
    }

    // After the guide come all the variables in turn. That spares the heap, which costs more than an easy search does.
    private int FollowGuide(IntList guide)
    {
        sbyte[] values = Trail.Values;
        for (; _guided < guide.Count; _guided++)
        {
            if (values[guide[_guided]] == 0)
            {
                return guide[_guided++];
            }
        }

        int variable = _guided - guide.Count;
        while (values[Literal.Of(variable)] != 0)
        {
            variable++;
        }

        _guided = guide.Count + variable;
        return Literal.Of(variable, Phases[variable]);
    }

    private void Reserve(int variables)
    {
        if (variables > Phases.Length)
        {
            variables = Math.Max(variables, Phases.Length + (Phases.Length >> 1));
            Trail.Resize(variables);
            _analysis.Resize(variables);
            _order.Resize(variables);
            Phases = [.. Phases, .. new bool[variables - Phases.Length]];
        }
    }

    // Whether the late checks pass. If one does not, the trail goes back to where its clause became a conflict.
    private bool PassesChecks()
    {
        foreach (ILateCheck check in _checks)
        {
            if (check.FindBroken() is { } clause)
            {
                Backtrack(clause.Select(literal => Trail.Levels[Literal.Variable(literal)]).DefaultIfEmpty().Max());
                Trail.Conflict.Clear();
                Trail.Conflict.AddRange(clause, 0, clause.Length);
                return false;
            }
        }

        return true;
    }

    private void NoteConflict(long conflicts)
    {
        _guide = conflicts > GuidedConflicts ? null : _guide;
        if (conflicts > ConflictsBeforeMatching && !_isMatching)
        {
            _checks.AddRange([.. Assignments.Select(assignment => new Matching(assignment, Trail))]);
            _isMatching = true;
        }
    }

    private void Resolve()
    {
        if (Trail.Level == 0)
        {
            Trail.IsRefuted = true;
            return;
        }

        _analysis.Learn();
        Bump(_analysis.Involved);
        IntList clause = _analysis.Clause;
        Backtrack(clause.Count == 1 ? 0 : Trail.Levels[Literal.Variable(clause[1])]);
        Trail.Assign(clause[0], clause.Count == 1 ? Trail.NoReason : Trail.Store(clause, _analysis.Glue));
        if (Trail.LearntCount > _learntLimit)
        {
            Trail.ForgetLearnt();
            _learntLimit = Math.Max(_learntLimit, Trail.LearntCount) + 300;
        }
    }
}
