using Compiled.Basics;
using Compiled.Basics.BitTables;
using Compiled.Modelling.Theories;
using Compiled.Solving;

namespace Compiled.Simplifying;

/// <summary>
/// The E of B+E (Lagniez, Lonca and Marquis, Algorithm 3): forgets output and hidden variables by resolution, wherever
/// that adds no clauses. Unlike the paper's, it also leaves a variable whose resolvents could make the problem wider.
/// </summary>
internal sealed class Forgetting
{
    private const int MostResolvents = 500;
    private const int MostRounds = 4;

    private readonly Problem _problem;
    private readonly List<int[]?> _clauses = [];
    private readonly IntList[] _occurrences;

    // The clauses as the round found them. What follows from those about the remaining variables stays true.
    private readonly Trail _trail;

    private Forgetting(Problem problem)
    {
        _problem = problem;
        _trail = new Trail(problem.Cnf.Variables);
        _occurrences = [.. Enumerable.Range(0, 2 * problem.Cnf.Variables).Select(_ => new IntList())];
        foreach (int[] clause in problem.Cnf.Clauses)
        {
            problem.Cnf.Checkpoint();
            _trail.Add(clause);
            Add(clause);
        }
    }

    /// <summary>Runs B+E on a normalized problem with no groups.</summary>
    public static void Run(Problem problem, long effort, CancellationToken cancellation)
    {
        if (
            !Enumerable
                .Range(0, problem.Cnf.Variables)
                .Any(variable => problem.IsOpen(variable) && !problem.Has(variable, Role.Kept))
        )
        {
            return;
        }

        var round = new Forgetting(problem);
        bool[] isOutput = Bipartition.FindOutputs(problem, round.MayBeForgotten, effort, cancellation);
        for (int rounds = 0; rounds < MostRounds && round.ForgetAll(isOutput, cancellation); rounds++)
        {
            Normalizer.Run(problem, cancellation);
            Vivifier.Run(problem, effort, cancellation);
            Normalizer.Run(problem, cancellation);
            round = new Forgetting(problem);
        }
    }

    private static int[]? Resolve(int[] positive, int[] negative, int variable)
    {
        int[] resolvent = Scope.Union(
            Scope.Without(positive, Literal.Of(variable)),
            Scope.Without(negative, Literal.Of(variable, false))
        );
        for (int i = 1; i < resolvent.Length; i++)
        {
            if (resolvent[i] == Literal.Not(resolvent[i - 1]))
            {
                return null;
            }
        }

        return resolvent;
    }

    private bool MayBeForgotten(int variable) => Pairs(variable) is > 0 and <= MostResolvents;

    private long Pairs(int variable) =>
        (long)_occurrences[Literal.Of(variable)].Count * _occurrences[Literal.Of(variable, false)].Count;

    private bool ForgetAll(bool[] isOutput, CancellationToken cancellation)
    {
        bool hasForgotten = false;
        foreach (
            int variable in Enumerable
                .Range(0, isOutput.Length)
                .Where(variable =>
                    (isOutput[variable] || _problem.Has(variable, Role.Hidden))
                    && _problem.IsOpen(variable)
                    && !_problem.Has(variable, Role.Kept)
                )
                .OrderBy(Pairs)
        )
        {
            cancellation.ThrowIfCancellationRequested();
            hasForgotten |= !_problem.IsContradictory && TryForget(variable);
        }

        _problem.Cnf.Clauses.Clear();
        _problem.Cnf.Clauses.AddRange(_clauses.OfType<int[]>());
        return hasForgotten;
    }

    private bool TryForget(int variable)
    {
        SimplifyOccurrences(Literal.Of(variable));
        SimplifyOccurrences(Literal.Of(variable, false));
        int[] positive = Live(Literal.Of(variable));
        int[] negative = Live(Literal.Of(variable, false));
        if (Pairs(variable) > MostResolvents)
        {
            return false;
        }

        List<int[]> resolvents = [];
        foreach (
            int[] resolvent in positive
                .SelectMany(first => negative.Select(second => Resolve(_clauses[first]!, _clauses[second]!, variable)))
                .OfType<int[]>()
                .OrderBy(resolvent => resolvent.Length)
        )
        {
            if (!resolvents.Exists(other => Scope.IsSubset(other, resolvent)) && !IsSubsumed(resolvent))
            {
                resolvents.Add(resolvent);
            }

            if (resolvents.Count > positive.Length + negative.Length)
            {
                return false;
            }
        }

        if (!KeepsWidth(resolvents))
        {
            return false;
        }

        Array.ForEach([.. positive, .. negative], index => _clauses[index] = null);
        resolvents.ForEach(Add);
        _problem.Roles[variable] |= Role.Deleted;
        return true;
    }

    // If all the new pairs of variables have one in common, the step contracts an edge of the graph, which never widens
    // it.
    private bool KeepsWidth(List<int[]> resolvents)
    {
        int[]? common = null;
        foreach (int[] resolvent in resolvents)
        {
            for (int i = 1; i < resolvent.Length; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    (int first, int second) = (Literal.Variable(resolvent[i]), Literal.Variable(resolvent[j]));
                    if (
                        !ShareClause(first, second)
                        && (
                            common = Array.FindAll(common ?? [first, second], end => end == first || end == second)
                        ).Length == 0
                    )
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }

    private bool ShareClause(int first, int second)
    {
        (int rare, int other) = Occurrences(first) <= Occurrences(second) ? (first, second) : (second, first);
        for (int literal = Literal.Of(rare); literal <= Literal.Of(rare, false); literal++)
        {
            for (int i = 0; i < _occurrences[literal].Count; i++)
            {
                if (
                    _clauses[_occurrences[literal][i]] is { } clause
                    && Array.Exists(clause, member => Literal.Variable(member) == other)
                )
                {
                    return true;
                }
            }
        }

        return false;
    }

    private int Occurrences(int variable) =>
        _occurrences[Literal.Of(variable)].Count + _occurrences[Literal.Of(variable, false)].Count;

    // Takes a literal out of each clause whose other literals cannot all be false while it is true.
    private void SimplifyOccurrences(int literal)
    {
        int[] live = Live(literal);
        bool hasFailed = Refutes([literal]);
        foreach (int index in live)
        {
            int[] rest = Scope.Without(_clauses[index]!, literal);
            if (hasFailed || Refutes(Array.ConvertAll(rest, Literal.Not)))
            {
                _clauses[index] = null;
                Add(rest);
            }

            _trail.Backtrack(1);
        }

        _trail.Backtrack(0);
    }

    // It leaves a new level on the trail.
    private bool Refutes(int[] literals)
    {
        _trail.NewLevel();
        bool isRefuted = false;
        foreach (int literal in literals)
        {
            isRefuted |= _trail.Values[literal] < 0;
            if (_trail.Values[literal] == 0)
            {
                _trail.Assign(literal, Trail.NoReason);
            }
        }

        return isRefuted || !_trail.Propagate();
    }

    private bool IsSubsumed(int[] clause)
    {
        foreach (int literal in clause)
        {
            IntList occurrences = _occurrences[literal];
            for (int i = 0; i < occurrences.Count; i++)
            {
                if (_clauses[occurrences[i]] is { } other && other[0] == literal && Scope.IsSubset(other, clause))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private int[] Live(int literal)
    {
        int[] live = Array.FindAll(_occurrences[literal].ToArray(), index => _clauses[index] is not null);
        _occurrences[literal].Clear();
        _occurrences[literal].AddRange(live, 0, live.Length);
        return live;
    }

    private void Add(int[] clause)
    {
        Array.ForEach(clause, literal => _occurrences[literal].Add(_clauses.Count));
        _clauses.Add(clause);
    }
}
