using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Solving;

/// <summary>
/// Answers questions about individual rules, which a plan cannot, since planning blends them. Each rule's clauses
/// apply only while its own switch is assumed.
/// </summary>
internal sealed class RuleSolver
{
    /// <summary>A limit for a reason that nobody has asked for.</summary>
    public const long BriefConflicts = 20_000;

    private readonly Theory _theory;
    private readonly Cnf _background;
    private readonly Groups _clausesOf;
    private readonly Dictionary<int, Assignment[]> _assignments = [];
    private Solver? _all;

    public RuleSolver(Theory theory, CancellationToken cancellation = default)
    {
        _theory = theory.SpellOut(cancellation);
        _background = theory.BackgroundForSolver(cancellation);
        _clausesOf = Groups.Invert(theory.Rules.Count, _theory.RuleOfClause.ToArray());
    }

    /// <summary>How many conflicts one question may take before it is left open.</summary>
    public long MaxConflicts { get; set; } = long.MaxValue;

    /// <summary>
    /// Finds the assignments that some clauses imply, with the background. Only hard models need that.
    /// </summary>
    public Func<IEnumerable<int[]>, Assignment[]>? FindAssignments { get; init; }

    /// <summary>Whether a question was left open in finding the last conflict, which may then not be minimal.</summary>
    public bool HasGivenUp { get; private set; }

    /// <summary>The effort spent so far.</summary>
    public long Work { get; private set; }

    public IEnumerable<int[]> ClausesOf(int rule) =>
        _clausesOf
            .Items.Skip(_clausesOf.Start[rule])
            .Take(_clausesOf.Count(rule))
            .Select(clause => _theory.Clauses[clause]);

    /// <summary>
    /// A minimal set of rules, in order and other than <paramref name="except"/>, under which the literals cannot all
    /// hold. Null if they can, or if the question was left open.
    /// </summary>
    public List<int>? FindConflict(IReadOnlyList<int> literals, int except, CancellationToken cancellation) =>
        FindConflict(literals, [], except, cancellation);

    /// <summary>The same, where some clauses have to hold as well.</summary>
    public List<int>? FindConflict(
        IReadOnlyList<int> literals,
        int[][] clauses,
        int except,
        CancellationToken cancellation
    )
    {
        HasGivenUp = false;
        int[] every = [.. Enumerable.Range(0, _theory.Rules.Count)];
        Solver all = clauses.Length > 0 ? Load(every, clauses, cancellation) : _all ??= Load(every, [], cancellation);
        List<int>? rules = Refute(all, every.Where(rule => rule != except), literals, cancellation);
        if (rules is null || rules.Count == 0)
        {
            return rules;
        }

        // A conflict among many rules is usually small, so it is cheaper to shrink in a solver of its own.
        bool isApart = 2 * rules.Count < every.Length;
        Solver solver = isApart ? Load(rules, clauses, cancellation) : all;
        List<int> kept = isApart ? [.. Enumerable.Range(0, rules.Count)] : rules;
        foreach (int tried in Enumerable.Reverse(kept).ToArray())
        {
            if (!HasGivenUp && kept.Contains(tried))
            {
                kept = Refute(solver, kept.Where(rule => rule != tried), literals, cancellation) ?? kept;
            }
        }

        return isApart ? kept.ConvertAll(index => rules[index]) : kept;
    }

    /// <summary>
    /// For each rule that can be broken alone while some literals and clauses hold: the rule, and a solver that has
    /// just found how.
    /// </summary>
    public IEnumerable<(int Rule, Solver Solver)> BreakEach(
        int[] literals,
        int[][] clauses,
        CancellationToken cancellation
    )
    {
        int[] every = [.. Enumerable.Range(0, _theory.Rules.Count)];
        Solver solver = Load(every, [.. clauses, .. literals.Select(literal => new[] { literal })], cancellation);
        foreach (int rule in every)
        {
            int[] others = [.. every.Skip(rule + 1).Select(Switch)];
            if (
                ClausesOf(rule)
                    .Any(clause =>
                        solver.Solve([.. others, .. clause.Select(Literal.Not)], long.MaxValue, cancellation)
                        == Outcome.Satisfiable
                    )
            )
            {
                yield return (rule, solver);
            }

            solver.Add([Switch(rule)]);
        }
    }

    private Assignment[] AssignmentsOf(int rule) =>
        _assignments.TryGetValue(rule, out Assignment[]? known)
            ? known
            : _assignments[rule] = FindAssignments!(ClausesOf(rule));

    private int Switch(int index) => Literal.Of(_background.Variables + index);

    private Solver Load(IReadOnlyList<int> rules, int[][] clauses, CancellationToken cancellation)
    {
        var solver = new Solver(_background.Variables + rules.Count, _background.Clauses.Concat(clauses), cancellation);
        solver.Keep(_background.Sums);
        solver.Assignments = FindAssignments is null
            ? []
            : rules.SelectMany(
                (rule, index) => AssignmentsOf(rule).Select(assignment => assignment with { Guard = Switch(index) })
            );
        Work += _background.Clauses.Count + _background.Variables;
        for (int index = 0; index < rules.Count; index++)
        {
            foreach (int clause in _clausesOf[rules[index]])
            {
                cancellation.ThrowIfCancellationRequested();
                solver.Add(_theory.Clauses[clause], Switch(index));
            }
        }

        return solver;
    }

    private List<int>? Refute(
        Solver solver,
        IEnumerable<int> switched,
        IReadOnlyList<int> literals,
        CancellationToken cancellation
    )
    {
        cancellation.ThrowIfCancellationRequested();
        long before = solver.Work;
        int[] assumptions = [.. switched.Select(Switch), .. literals];
        Outcome outcome = solver.Solve(assumptions, MaxConflicts, cancellation);
        Work += solver.Work - before + assumptions.Length;
        HasGivenUp |= outcome is not (Outcome.Satisfiable or Outcome.Unsatisfiable);
        IEnumerable<int> needed = solver
            .Core.Select(literal => Literal.Variable(literal) - _background.Variables)
            .Where(index => index >= 0);
        return outcome == Outcome.Unsatisfiable ? [.. needed.OrderBy(index => index)] : null;
    }
}
