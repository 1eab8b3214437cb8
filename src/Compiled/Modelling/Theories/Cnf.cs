namespace Compiled.Modelling.Theories;

/// <summary>Clauses, and groups of literals of which at most one holds.</summary>
internal sealed class Cnf(int variables, CancellationToken cancellation = default)
{
    // Past this size a group is spelled out with a ladder of helpers rather than pair by pair.
    private const int LargestPairwise = 40;

    /// <summary>One more than the highest variable.</summary>
    public int Variables { get; set; } = variables;

    public List<int[]> Clauses { get; init; } = [];

    public List<int[]> Groups { get; init; } = [];

    /// <summary>The sums that are too large to spell out.</summary>
    public List<BoundedSum> Sums { get; } = [];

    /// <summary>Ends the work on these clauses early.</summary>
    public CancellationToken Cancellation { get; } = cancellation;

    /// <summary>For each turn of a loop whose length follows the number of clauses.</summary>
    public void Checkpoint() => Cancellation.ThrowIfCancellationRequested();

    /// <summary>Adds a variable and returns its positive literal.</summary>
    public int NewLiteral() => Literal.Of(Variables++);

    /// <summary>Replaces the groups by clauses. Any helper that this adds is defined by its group.</summary>
    public void SpellOutGroups()
    {
        foreach (int[] group in Groups)
        {
            SpellOut(group);
        }

        Groups.Clear();
    }

    /// <summary>Adds clauses that let at most one of the literals hold.</summary>
    public void SpellOut(int[] group)
    {
        Checkpoint();
        if (group.Length <= LargestPairwise)
        {
            AddPairs(group, Clauses.Add);
            return;
        }

        int earlier = group[0];
        for (int i = 1; i < group.Length; i++)
        {
            Clauses.Add([Literal.Not(earlier), Literal.Not(group[i])]);
            earlier = DefineOr([earlier, group[i]]);
        }
    }

    /// <summary>Adds a helper that holds exactly when one of the literals does.</summary>
    public int DefineOr(IReadOnlyList<int> literals)
    {
        int helper = NewLiteral();
        Clauses.Add([Literal.Not(helper), .. literals]);
        foreach (int literal in literals)
        {
            Clauses.Add([Literal.Not(literal), helper]);
        }

        return helper;
    }

    /// <summary>Reports a clause against each pair of the literals.</summary>
    public static void AddPairs(IReadOnlyList<int> literals, Action<int[]> add)
    {
        for (int i = 0; i < literals.Count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                add([Literal.Not(literals[j]), Literal.Not(literals[i])]);
            }
        }
    }
}
