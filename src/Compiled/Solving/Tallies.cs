using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Solving;

/// <summary>What a literal adds to a sum when it holds.</summary>
internal readonly record struct Addend(int Literal, long Amount);

/// <summary>
/// The constraints that a trail keeps whole: groups of which at most one literal holds, and limits on sums. A limit
/// keeps its slack up to date, and names the causes of what it implied only when a conflict asks for them.
/// </summary>
internal sealed class Tallies(Trail trail)
{
    /// <summary>A limit's amounts add up to less than this, which leaves room for a guard.</summary>
    public const long MostTotal = 1L << 61;

    // Copies share the arrays in these. None is changed, except past its count and by whoever made it.
    private readonly List<Addend[]> _limits = [];
    private int[][]?[] _groupsOf = new int[trail.Values.Length][][];
    private Uses[] _usesOf = new Uses[trail.Values.Length];
    private long[] _most = new long[4];
    private long[] _slack = new long[4];

    // For each variable, when it was counted, and how many had been when a limit implied it.
    private int[] _countedAt = new int[trail.Levels.Length];
    private int[] _impliedAt = new int[trail.Levels.Length];
    private int _counted = trail.Propagated;
    private object _maker = new();

    public void Resize(int variables)
    {
        Array.Resize(ref _groupsOf, 2 * variables);
        Array.Resize(ref _usesOf, 2 * variables);
        Array.Resize(ref _countedAt, variables);
        Array.Resize(ref _impliedAt, variables);
    }

    public void CopyFrom(Tallies other)
    {
        _maker = new();
        _limits.Clear();
        _limits.AddRange(other._limits);
        Arrays.Overwrite(_groupsOf, other._groupsOf);
        Arrays.Overwrite(_usesOf, other._usesOf);
        Arrays.Overwrite(_countedAt, other._countedAt);
        (_most, _slack, _counted) = ([.. other._most], [.. other._slack], other._counted);
    }

    /// <summary>Lets at most one of some open literals hold. No decision may stand.</summary>
    public void AddGroup(int[] literals)
    {
        foreach (int literal in literals)
        {
            _groupsOf[literal] = Arrays.Append(_groupsOf[literal] ?? [], literals);
        }
    }

    /// <summary>Makes a sum at most some total while a guard holds. No decision may stand.</summary>
    /// <returns>The limit's number, or -1 if it always holds.</returns>
    public int AddLimit(IEnumerable<Addend> addends, long most, int guard = Literal.True)
    {
        List<Addend> open = Gather(addends, ref most);
        long excess = open.Sum(addend => addend.Amount) - most;
        if (excess <= 0 || trail.Values[guard] < 0 || trail.IsRefuted)
        {
            return -1;
        }

        most += excess;
        open = Gather([.. open, new Addend(guard, excess)], ref most);
        int limit = _limits.Count;
        if (limit == _most.Length)
        {
            Array.Resize(ref _most, 2 * limit);
            Array.Resize(ref _slack, 2 * limit);
        }

        _limits.Add([.. open.OrderByDescending(addend => addend.Amount)]);
        _slack[limit] = _most[limit] = most;
        foreach ((int literal, long amount) in open)
        {
            AddUse(literal, new Use(limit, amount));
        }

        Tighten(limit, 0);
        return limit;
    }

    /// <summary>Lowers a limit that has no guard. No decision may stand.</summary>
    public void Tighten(int limit, long amount)
    {
        _most[limit] -= amount;
        _slack[limit] -= amount;
        trail.IsRefuted = trail.IsRefuted || !Check(limit) || !trail.Propagate();
    }

    /// <summary>Takes in the trail's next literal. False means a conflict.</summary>
    public bool Count(int literal)
    {
        _countedAt[literal >> 1] = _counted++;
        if (_usesOf[literal] is ({ } uses, int count, _))
        {
            for (int at = 0; at < count; at++)
            {
                _slack[uses[at].Limit] -= uses[at].Amount;
            }

            for (int at = 0; at < count; at++)
            {
                if (!Check(uses[at].Limit))
                {
                    return false;
                }
            }
        }

        return _groupsOf[literal] is not { } groups || Exclude(literal, groups);
    }

    /// <summary>Forgets the trail's literals from some position on.</summary>
    public void Backtrack(int end)
    {
        int[] assigned = trail.Assigned.Items;
        for (int at = end; at < _counted && _limits.Count > 0; at++)
        {
            if (_usesOf[assigned[at]] is ({ } uses, int count, _))
            {
                for (int use = 0; use < count; use++)
                {
                    _slack[uses[use].Limit] += uses[use].Amount;
                }
            }
        }

        _counted = Math.Min(_counted, end);
    }

    /// <summary>Adds to a list the false literals by which a limit implied a variable.</summary>
    public void AddCauses(int variable, int limit, IntList causes)
    {
        long own = 0;
        foreach ((int literal, long amount) in _limits[limit])
        {
            if (literal >> 1 == variable)
            {
                own = amount;
                break;
            }
        }

        Explain(limit, own, _impliedAt[variable], causes);
    }

    // One addend for each open variable, with an amount above zero.
    private List<Addend> Gather(IEnumerable<Addend> addends, ref long most)
    {
        SortedDictionary<int, long> amounts = [];
        foreach ((int literal, long amount) in addends)
        {
            amounts.TryGetValue(literal & ~1, out long known);
            amounts[literal & ~1] = known + (Literal.IsPositive(literal) ? amount : -amount);
            most -= Literal.IsPositive(literal) ? 0 : amount;
        }

        List<Addend> open = [];
        foreach (KeyValuePair<int, long> entry in amounts)
        {
            Addend addend = entry.Value < 0 ? new(Literal.Not(entry.Key), -entry.Value) : new(entry.Key, entry.Value);
            most -= Math.Min(0, entry.Value) + (trail.Values[addend.Literal] > 0 ? addend.Amount : 0);
            if (addend.Amount > 0 && trail.Values[addend.Literal] == 0)
            {
                open.Add(addend);
            }
        }

        return open;
    }

    private void AddUse(int literal, Use use)
    {
        (Use[]? uses, int count, object? maker) = _usesOf[literal];
        if (maker != _maker || count == uses!.Length)
        {
            var longer = new Use[(2 * count) + 1];
            Array.Copy(uses ?? [], longer, count);
            uses = longer;
        }

        uses[count] = use;
        _usesOf[literal] = new Uses(uses, count + 1, _maker);
    }

    private bool Exclude(int literal, int[][] groups)
    {
        sbyte[] values = trail.Values;
        foreach (int[] group in groups)
        {
            foreach (int other in group)
            {
                if (values[other] == 0)
                {
                    trail.Assign(other ^ 1, Trail.ReasonOfPair(literal ^ 1));
                }
                else if (values[other] > 0 && other != literal)
                {
                    trail.Conflict.Clear();
                    trail.Conflict.Add(other ^ 1);
                    trail.Conflict.Add(literal ^ 1);
                    return false;
                }
            }
        }

        return true;
    }

    private bool Check(int limit)
    {
        long slack = _slack[limit];
        if (slack < 0)
        {
            trail.Conflict.Clear();
            Explain(limit, 0, _counted, trail.Conflict);
            return false;
        }

        sbyte[] values = trail.Values;
        foreach ((int literal, long amount) in _limits[limit])
        {
            if (amount <= slack)
            {
                break;
            }

            if (values[literal] == 0)
            {
                _impliedAt[literal >> 1] = _counted;
                trail.Assign(literal ^ 1, Trail.FirstLimit + limit);
            }
        }

        return true;
    }

    // The largest of the first few literals that were counted, until they pass the limit.
    private void Explain(int limit, long total, int counted, IntList causes)
    {
        int[] assigned = trail.Assigned.Items;
        foreach ((int literal, long amount) in _limits[limit])
        {
            if (total > _most[limit])
            {
                return;
            }

            if (_countedAt[literal >> 1] is int at && at < counted && assigned[at] == literal)
            {
                causes.Add(literal ^ 1);
                total += amount;
            }
        }
    }

    private readonly record struct Use(int Limit, long Amount);

    private readonly record struct Uses(Use[]? Items, int Count, object? Maker);
}
