using Compiled.Modelling.Theories;

namespace Compiled.Solving;

/// <summary>
/// Runs the rules of a model that has no C# for them. The helpers follow from the user's variables by propagation.
/// </summary>
internal sealed class RuleChecker
{
    private readonly Theory _theory;
    private readonly Trail _trail;

    public RuleChecker(Theory theory)
    {
        _theory = theory.SpellOut();
        Cnf background = theory.BackgroundWithoutSums(default);
        background.SpellOutGroups();
        _trail = new Trail(background.Variables);
        foreach (int[] clause in background.Clauses)
        {
            _trail.Add(clause);
        }
    }

    /// <summary>
    /// The rules that are broken when each of the user's variables has the value of one of these literals.
    /// </summary>
    public List<int> FindBroken(IEnumerable<int> literals)
    {
        _trail.NewLevel();
        foreach (int literal in literals)
        {
            if (_trail.Values[literal] == 0)
            {
                _trail.Assign(literal, Trail.NoReason);
            }
        }

        _trail.Propagate();

        // A sum is added up, since its chain can be far larger than the model. It comes after all that it reads.
        foreach (BoundedSum sum in _theory.Sums)
        {
            if (_trail.Values[sum.Output] == 0)
            {
                _trail.Assign(
                    sum.HoldsUnder(literal => _trail.Values[literal] > 0) ? sum.Output : Literal.Not(sum.Output),
                    Trail.NoReason
                );
                _trail.Propagate();
            }
        }

        List<int> broken = [];
        for (int clause = 0; clause < _theory.Clauses.Count; clause++)
        {
            int rule = _theory.RuleOfClause[clause];
            if (rule != Theory.Background && !IsSatisfied(_theory.Clauses[clause]))
            {
                broken.Add(rule);
            }
        }

        _trail.Backtrack(0);
        return [.. broken.Distinct().OrderBy(rule => rule)];
    }

    private bool IsSatisfied(int[] clause)
    {
        foreach (int literal in clause)
        {
            if (_trail.Values[literal] > 0)
            {
                return true;
            }
        }

        return false;
    }
}
