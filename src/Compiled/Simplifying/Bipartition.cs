using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Solving;

namespace Compiled.Simplifying;

/// <summary>
/// The B of B+E (Lagniez, Lonca and Marquis, Algorithm 2): splits the variables into inputs and outputs that the inputs
/// define. By Padoa's theorem, a variable is defined when two solutions that agree on the inputs cannot differ on it.
/// Forgetting an output changes no count. Variables that the plan must keep are always inputs (their section 5.2).
/// </summary>
internal sealed class Bipartition
{
    private const int MostConflicts = 200;

    private readonly List<int[]> _clauses;
    private readonly Groups _clausesOf;
    private readonly int[] _twinOf;
    private readonly Solver _solver;

    // Two copies of the clauses. They share the sure inputs, and agree on a candidate while its switch is on.
    private Bipartition(Problem problem, Groups clausesOf, List<int> candidates)
    {
        int count = problem.Cnf.Variables;
        _clauses = problem.Cnf.Clauses;
        _clausesOf = clausesOf;
        _twinOf =
        [
            .. Enumerable
                .Range(0, count)
                .Select(variable => problem.Has(variable, Role.Hidden) ? count + variable : variable),
        ];
        candidates.ForEach(variable => _twinOf[variable] = count + variable);
        _solver = new Solver(3 * count, _clauses, problem.Cnf.Cancellation);
        foreach (int[] clause in _clauses.Where(clause => Array.Exists(clause, literal => Twin(literal) != literal)))
        {
            problem.Cnf.Checkpoint();
            _solver.Add(Array.ConvertAll(clause, Twin));
        }

        foreach (int literal in candidates.Select(variable => Literal.Of(variable)))
        {
            _solver.Add([literal, Literal.Not(Twin(literal))], Switch(Literal.Variable(literal)));
            _solver.Add([Literal.Not(literal), Twin(literal)], Switch(Literal.Variable(literal)));
        }
    }

    /// <summary>
    /// For each variable, whether it is an output. Only those that pass <paramref name="isWanted"/> are tested.
    /// </summary>
    public static bool[] FindOutputs(
        Problem problem,
        Func<int, bool> isWanted,
        long effort,
        CancellationToken cancellation
    )
    {
        Cnf cnf = problem.Cnf;
        var clausesOf = new Groups(cnf.Variables, add =>
        {
            for (int clause = 0; clause < cnf.Clauses.Count; clause++)
            {
                Array.ForEach(cnf.Clauses[clause], literal => add(Literal.Variable(literal), clause));
            }
        });

        // The rarest are tested first, and stand last, so that each test's assumptions start with the next one's.
        List<int> candidates =
        [
            .. Enumerable
                .Range(1, cnf.Variables - 1)
                .Where(variable => !problem.Has(variable, Role.Kept | Role.Hidden) && isWanted(variable))
                .OrderByDescending(clausesOf.Count),
        ];
        bool[] isOutput = new bool[cnf.Variables];
        if (candidates.Count > 0)
        {
            new Bipartition(problem, clausesOf, candidates).Classify(candidates, isOutput, effort, cancellation);
        }

        return isOutput;
    }

    private int Switch(int variable) => Literal.Of((2 * _twinOf.Length) + variable);

    private int Twin(int literal) => Literal.Substitute(literal, Literal.Of(_twinOf[Literal.Variable(literal)]));

    private void Classify(List<int> candidates, bool[] isOutput, long effort, CancellationToken cancellation)
    {
        var random = new SplitMix(1);
        List<int> assumptions = candidates.ConvertAll(Switch);
        while (candidates.Count > 0 && _solver.Work < effort)
        {
            cancellation.ThrowIfCancellationRequested();
            int variable = candidates[^1];
            candidates.RemoveAt(candidates.Count - 1);
            assumptions.RemoveAt(assumptions.Count - 1);
            Outcome outcome = Test(variable, assumptions, cancellation);
            isOutput[variable] = outcome == Outcome.Unsatisfiable;
            if (isOutput[variable])
            {
                continue;
            }

            // A variable that can flip alone in some solution is an input, with no test of its own.
            HashSet<int> inputs = [variable, .. outcome == Outcome.Satisfiable ? candidates.Where(CanFlip) : []];
            candidates.RemoveAll(inputs.Contains);
            assumptions = candidates.ConvertAll(Switch);
            foreach (int input in inputs)
            {
                _solver.Add([Switch(input)]);
            }

            for (int other = 1; other < _twinOf.Length; other++)
            {
                _solver.Phases[other] = _solver.Phases[_twinOf[other]] = random.Next(2) == 0;
            }
        }
    }

    // A definition is usually among the variable's own clauses, so the solver looks there first.
    private Outcome Test(int variable, List<int> assumptions, CancellationToken cancellation)
    {
        var near = new IntList();
        foreach (int clause in _clausesOf[variable])
        {
            Array.ForEach(_clauses[clause], literal => near.Add(Literal.Variable(literal)));
        }

        _solver.Bump(near);
        assumptions.AddRange([Literal.Of(variable), Twin(Literal.Of(variable, false))]);
        Outcome outcome = _solver.Solve(assumptions, MostConflicts, cancellation);
        assumptions.RemoveRange(assumptions.Count - 2, 2);
        return outcome;
    }

    private bool CanFlip(int variable)
    {
        foreach (int clause in _clausesOf[variable])
        {
            bool holdsAnyway = false;
            foreach (int literal in _clauses[clause])
            {
                holdsAnyway |= Literal.Variable(literal) != variable && _solver.Holds(literal);
            }

            if (!holdsAnyway)
            {
                return false;
            }
        }

        return true;
    }
}
