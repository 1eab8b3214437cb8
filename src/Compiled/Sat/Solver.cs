using Compiled.Clauses;
using Compiled.Support;

namespace Compiled.Sat;

/// <summary>What a solver found.</summary>
internal enum Outcome
{
    Unknown,
    Satisfiable,
    Unsatisfiable,
}

/// <summary>
/// A small conflict-driven SAT solver with assumptions, for explanations, backbones and definability. It branches on
/// recently conflicting variables, remembers their values and restarts on the Luby sequence.
/// </summary>
internal sealed class Solver
{
    private const int RestartUnit = 100;
    private const double ActivityGrowth = 1 / 0.95;

    private readonly ConflictAnalysis _analysis;
    private readonly PriorityHeap _order;
    private readonly IntList _assumed = new();
    private WholeSums? _sums;
    private double _bump = 1;
    private long _decisions;
    private int _learntLimit = 4000;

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
    public bool[] Phases { get; }

    /// <summary>After an unsatisfiable outcome, some of the assumptions that cannot hold together.</summary>
    public List<int> Core { get; } = [];

    /// <summary>
    /// After a satisfiable outcome, whether the solution has a literal. A variable in no clause is false.
    /// </summary>
    public bool Holds(int literal) =>
        Trail.Values[literal] == 0 ? !Literal.IsPositive(literal) : Trail.Values[literal] > 0;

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

    /// <summary>Makes some sums hold too, without spelling them out.</summary>
    public void Keep(IReadOnlyList<BoundedSum> sums)
    {
        _sums = sums.Count == 0 ? null : new WholeSums(sums, Trail);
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
        Core.Clear();
        Assume(assumptions);
        long nextRestart = RestartUnit;
        long conflicts = 0;
        long restarts = 1;
        while (!Trail.IsRefuted)
        {
            if (!Trail.Propagate())
            {
                conflicts++;
                Resolve();
            }
            else if (_sums?.FindBroken() is { } reason)
            {
                cancellation.ThrowIfCancellationRequested();
                Add(reason);
                if (++conflicts > maxConflicts)
                {
                    return Outcome.Unknown;
                }
            }
            else
            {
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

    private void Assume(IReadOnlyList<int> assumptions)
    {
        int shared = 0;
        while (shared < assumptions.Count && shared < _assumed.Count && assumptions[shared] == _assumed[shared])
        {
            shared++;
        }

        Backtrack(shared);
        _assumed.Count = shared;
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
                _analysis.FindDecisions(Literal.Variable(assumption), Core);
                return Outcome.Unsatisfiable;
            }

            Trail.NewLevel();
            if (Trail.Values[assumption] == 0)
            {
                Trail.Assign(assumption, Trail.NoReason);
            }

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
