using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Solving;

/// <summary>
/// Learns a clause from a conflict, at the first unique implication point, and traces conclusions to decisions.
/// </summary>
internal sealed class ConflictAnalysis(Trail trail)
{
    private readonly IntList _causes = new();
    private readonly HashSet<int> _levels = [];
    private bool[] _seen = new bool[trail.Levels.Length];

    /// <summary>The learnt clause: the literal that it implies, then the false literal of the highest level.</summary>
    public IntList Clause { get; } = new();

    /// <summary>The variables that took part in the conflict.</summary>
    public IntList Involved { get; } = new();

    /// <summary>How many levels the learnt clause spans.</summary>
    public int Glue => _levels.Count;

    public void Resize(int variables) => Array.Resize(ref _seen, variables);

    /// <summary>Analyses the trail's conflict, which must have a literal of the current level.</summary>
    public void Learn()
    {
        Clause.Clear();
        Clause.Add(0);
        Involved.Clear();
        int open = Mark(trail.Conflict);
        for (int at = trail.Assigned.Count - 1; ; at--)
        {
            int literal = trail.Assigned[at];
            if (!_seen[literal >> 1])
            {
                continue;
            }

            if (--open == 0)
            {
                Clause[0] = Literal.Not(literal);
                break;
            }

            open += Mark(CausesOf(literal >> 1));
        }

        Shorten();
        for (int i = 0; i < Involved.Count; i++)
        {
            _seen[Involved[i]] = false;
        }
    }

    /// <summary>Adds to a list the decisions from which some literals' values follow.</summary>
    public void FindDecisions(int[] literals, List<int> decisions)
    {
        foreach (int literal in literals)
        {
            _seen[literal >> 1] = trail.Levels[literal >> 1] > 0;
        }
        for (int at = trail.Assigned.Count - 1; at >= trail.EndOf(0); at--)
        {
            int literal = trail.Assigned[at];
            if (!_seen[literal >> 1])
            {
                continue;
            }

            if (trail.Reasons[literal >> 1] == Trail.NoReason)
            {
                decisions.Add(literal);
            }

            IntList causes = CausesOf(literal >> 1);
            for (int i = 0; i < causes.Count; i++)
            {
                _seen[causes[i] >> 1] = trail.Levels[causes[i] >> 1] > 0;
            }

            _seen[literal >> 1] = false;
        }
    }

    private IntList CausesOf(int variable)
    {
        _causes.Clear();
        trail.AddCauses(variable, _causes);
        return _causes;
    }

    // Returns how many literals of the current level were new.
    private int Mark(IntList literals)
    {
        int open = 0;
        for (int i = 0; i < literals.Count; i++)
        {
            int variable = literals[i] >> 1;
            if (_seen[variable] || trail.Levels[variable] == 0)
            {
                continue;
            }

            _seen[variable] = true;
            Involved.Add(variable);
            if (trail.Levels[variable] == trail.Level)
            {
                open++;
            }
            else
            {
                Clause.Add(literals[i]);
            }
        }

        return open;
    }

    // Drops the literals that the others imply in one step.
    private void Shorten()
    {
        _levels.Clear();
        _levels.Add(trail.Level);
        int kept = 1;
        for (int i = 1; i < Clause.Count; i++)
        {
            int variable = Clause[i] >> 1;
            if (trail.Reasons[variable] == Trail.NoReason || !AreAllMarked(CausesOf(variable)))
            {
                _levels.Add(trail.Levels[variable]);
                Clause[kept] = Clause[i];
                if (trail.Levels[variable] > trail.Levels[Clause[1] >> 1])
                {
                    (Clause[1], Clause[kept]) = (Clause[kept], Clause[1]);
                }

                kept++;
            }
        }

        Clause.Count = kept;
    }

    private bool AreAllMarked(IntList literals)
    {
        for (int i = 0; i < literals.Count; i++)
        {
            if (!_seen[literals[i] >> 1] && trail.Levels[literals[i] >> 1] > 0)
            {
                return false;
            }
        }

        return true;
    }
}
