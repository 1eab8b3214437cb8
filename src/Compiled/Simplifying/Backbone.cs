using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Solving;

namespace Compiled.Simplifying;

/// <summary>
/// Finds the backbone, and the literals that are equal in every solution although no chain of implications says so.
/// Literals that agree on all the solutions seen so far form a class, and the backbone is the class of the constant.
/// The solver either proves a member equal to its class's first, or gives a solution that splits many classes at once.
/// </summary>
internal sealed class Backbone
{
    private const int MostConflicts = 3000;

    private readonly Problem _problem;
    private readonly bool _isBackboneOnly;
    private readonly long _maxConflicts;
    private readonly Solver _solver;
    private readonly SplitMix _random = new(1);
    private readonly CancellationToken _cancellation;

    // The literals that are still in doubt, as the first solution has them, and for each variable its class's first.
    private readonly IntList _doubtful = new();
    private readonly int[] _leaderOf;
    private readonly int[] _splinterOf;

    private Backbone(Problem problem, bool isBackboneOnly, CancellationToken cancellation)
    {
        _isBackboneOnly = isBackboneOnly;
        _maxConflicts = isBackboneOnly ? long.MaxValue : MostConflicts;
        _problem = problem;
        _cancellation = cancellation;
        _solver = new Solver(problem.Cnf.Variables, problem.Cnf.Clauses, cancellation);
        _leaderOf = new int[problem.Cnf.Variables];
        _splinterOf = new int[problem.Cnf.Variables];
    }

    /// <summary>Adds what it finds as clauses, as far as the effort allows.</summary>
    public static void Run(Problem problem, long effort, CancellationToken cancellation) =>
        new Backbone(problem, false, cancellation).Sweep(effort);

    /// <summary>Adds the whole backbone as unit clauses, whatever it takes.</summary>
    public static void FindBackbone(Problem problem, CancellationToken cancellation) =>
        new Backbone(problem, true, cancellation).Sweep(long.MaxValue);

    private void Sweep(long effort)
    {
        Outcome first = _solver.Solve([], _maxConflicts, _cancellation);
        _problem.IsContradictory |= first == Outcome.Unsatisfiable;
        for (int variable = 1; variable < _leaderOf.Length && first == Outcome.Satisfiable; variable++)
        {
            if (_solver.Trail.Values[Literal.Of(variable)] != 0)
            {
                _doubtful.Add(Literal.Of(variable, _solver.Holds(Literal.Of(variable))));
            }
        }

        while (_doubtful.Count > 0 && _solver.Work < effort)
        {
            _cancellation.ThrowIfCancellationRequested();
            int literal = _doubtful[_doubtful.Count - 1];
            int leader = _leaderOf[Literal.Variable(literal)];
            Outcome outcome = Test(leader, literal);
            outcome = outcome == Outcome.Unsatisfiable && leader != Literal.True ? Test(literal, leader) : outcome;
            if (outcome == Outcome.Satisfiable)
            {
                Split();
                continue;
            }

            _doubtful.Count--;
            if (outcome == Outcome.Unsatisfiable)
            {
                Add([Literal.Not(leader), literal]);
                Add([Literal.Not(literal), leader]);
            }
        }
    }

    // Looks for a solution with the premise and without the conclusion.
    private Outcome Test(int premise, int conclusion) =>
        _solver.Solve([premise, Literal.Not(conclusion)], _maxConflicts, _cancellation);

    private void Add(int[] clause)
    {
        _solver.Add(clause);
        _problem.Cnf.Clauses.Add(clause);
    }

    // The members that now differ from their class's first make a new class. The next solution is steered to differ
    // again.
    private void Split()
    {
        for (int i = 0; i < _doubtful.Count; i++)
        {
            _splinterOf[Literal.Variable(_leaderOf[Literal.Variable(_doubtful[i])])] = -1;
        }

        int kept = 0;
        for (int i = 0; i < _doubtful.Count; i++)
        {
            int literal = _doubtful[i];
            ref int leader = ref _leaderOf[Literal.Variable(literal)];
            if (_solver.Holds(literal) != _solver.Holds(leader))
            {
                ref int splinter = ref _splinterOf[Literal.Variable(leader)];
                if (splinter < 0 || _isBackboneOnly)
                {
                    splinter = literal;
                }

                leader = splinter;
            }

            if (leader != literal)
            {
                _doubtful[kept++] = literal;
            }
        }

        _doubtful.Count = kept;
        _solver.Backtrack(0);
        for (int variable = 1; variable < _leaderOf.Length; variable++)
        {
            _solver.Phases[variable] = _random.Next(2) == 0;
        }

        var constants = new IntList();
        for (int i = 0; i < kept; i++)
        {
            if (_leaderOf[Literal.Variable(_doubtful[i])] == Literal.True)
            {
                _solver.Phases[Literal.Variable(_doubtful[i])] = !Literal.IsPositive(_doubtful[i]);
                constants.Add(Literal.Variable(_doubtful[i]));
            }
        }

        _solver.Bump(constants);
    }
}
