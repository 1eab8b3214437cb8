using Compiled.Modelling.Theories;
using Compiled.Solving;

namespace Compiled.Simplifying;

/// <summary>
/// Vivification (Piette, Hamadi and Saïs): assume a clause's literals false one by one, and propagate the other
/// clauses. A literal that turns false is needless; one that turns true, or a conflict, shows the whole clause to be.
/// This also removes subsumed clauses. Clauses of two literals are left to <see cref="TransitiveReduction"/>.
/// </summary>
internal sealed class Vivifier
{
    private readonly Trail _trail;
    private readonly List<int[]> _clauses;
    private readonly int[] _handles;

    private Vivifier(Cnf cnf)
    {
        _clauses = cnf.Clauses;
        _trail = new Trail(cnf.Variables);
        _handles = new int[_clauses.Count];
        for (int index = 0; index < _handles.Length; index++)
        {
            cnf.Checkpoint();
            _handles[index] = _trail.Add(_clauses[index]);
        }
    }

    /// <summary>Takes a normalized problem with no groups.</summary>
    public static void Run(Problem problem, long effort, CancellationToken cancellation)
    {
        List<int[]> clauses = problem.Cnf.Clauses;
        var vivifier = new Vivifier(problem.Cnf);
        int[] order =
        [
            .. Enumerable
                .Range(0, clauses.Count)
                .Where(index => clauses[index].Length > 2)
                .OrderByDescending(index => clauses[index].Length),
        ];
        foreach (int index in order.TakeWhile(_ => vivifier._trail.Work < effort && !vivifier._trail.IsRefuted))
        {
            cancellation.ThrowIfCancellationRequested();
            vivifier.Vivify(index);
        }

        // A dropped clause may have been the reason for a fixed literal, so those are written down.
        Trail trail = vivifier._trail;
        clauses.RemoveAll(clause => clause is null);
        clauses.AddRange(trail.Assigned.ToArray().Skip(1).Select(literal => new[] { literal }));
        problem.IsContradictory |= trail.IsRefuted;
    }

    private void Vivify(int index)
    {
        _trail.Drop(_handles[index]);
        List<int> needed = [];
        bool isImplied = false;
        foreach (int literal in _clauses[index])
        {
            isImplied = _trail.Values[literal] > 0;
            if (_trail.Values[literal] == 0)
            {
                needed.Add(literal);
                _trail.Decide(Literal.Not(literal));
                isImplied = !_trail.Propagate();
            }

            if (isImplied)
            {
                break;
            }
        }

        _trail.Backtrack(0);
        _clauses[index] = isImplied ? null! : [.. needed];
        if (!isImplied)
        {
            _trail.Add(_clauses[index]);
        }
    }
}
