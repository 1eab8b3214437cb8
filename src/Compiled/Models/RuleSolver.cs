using Compiled.Clauses;
using Compiled.Sat;
using Compiled.Support;

namespace Compiled.Models;

/// <summary>
/// Answers questions about individual rules, which a plan cannot, since planning blends them. Each rule's clauses
/// apply only while its own switch is assumed.
/// </summary>
internal sealed class RuleSolver
{
    private readonly Theory _theory;
    private readonly Cnf _background;
    private readonly Groups _clausesOf;
    private Solver? _all;

    public RuleSolver(Theory theory, CancellationToken cancellation = default)
    {
        _theory = theory;
        _background = theory.SpellOutBackground(cancellation);
        _clausesOf = Groups.Invert(theory.Rules.Count, theory.RuleOfClause.ToArray());
    }

    /// <summary>How many conflicts one question may take before it is left open.</summary>
    public long MaxConflicts { get; init; } = long.MaxValue;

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
    public List<int>? FindConflict(IReadOnlyList<int> literals, int except, CancellationToken cancellation)
    {
        int[] every = [.. Enumerable.Range(0, _theory.Rules.Count)];
        _all ??= Load(every, cancellation);
        List<int>? rules = Refute(_all, every.Where(rule => rule != except), literals, cancellation);
        if (rules is null || rules.Count == 0)
        {
            return rules;
        }

        // The first conflict is usually small, so it is cheaper to shrink in a solver of its own.
        Solver solver = Load(rules, cancellation);
        List<int> kept = [.. Enumerable.Range(0, rules.Count)];
        for (int tried = rules.Count - 1; tried >= 0; tried--)
        {
            if (kept.Contains(tried))
            {
                kept = Refute(solver, kept.Where(rule => rule != tried), literals, cancellation) ?? kept;
            }
        }

        return [.. kept.Select(index => rules[index])];
    }

    private int Switch(int index) => Literal.Of(_background.Variables + index);

    private Solver Load(IReadOnlyList<int> rules, CancellationToken cancellation)
    {
        var solver = new Solver(_background.Variables + rules.Count, _background.Clauses, cancellation);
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
        return outcome != Outcome.Unsatisfiable
            ? null
            :
            [
                .. solver
                    .Core.Select(literal => Literal.Variable(literal) - _background.Variables)
                    .Where(index => index >= 0)
                    .OrderBy(index => index),
            ];
    }
}
