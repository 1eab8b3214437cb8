using Compiled.Basics;

namespace Compiled.Modelling.Theories;

/// <summary>
/// A model's rules as written, in clauses and whole constraints. A clause belongs to a rule, or else to the background:
/// the variables' ranges and the helpers' definitions, which no assignment of the user's variables can break.
/// </summary>
internal sealed class Theory
{
    public const int Background = -1;

    private const long MostStepsOfSum = 1 << 17;

    /// <summary>One more than the highest variable.</summary>
    public int Variables { get; set; } = 1;

    public readonly List<RuleDefinition> Rules = [];

    /// <summary>Not those of the whole constraints. To read the rules as clauses alone, call <see cref="SpellOut"/>.</summary>
    public readonly List<int[]> Clauses = [];

    /// <summary>For each clause, its rule or <see cref="Background"/>.</summary>
    public readonly IntList RuleOfClause = new();

    /// <summary>The rules' whole constraints, in the order in which they were added.</summary>
    public readonly List<Assertion> Assertions = [];

    /// <summary>Background groups of literals of which at most one holds.</summary>
    public readonly List<int[]> Groups = [];

    /// <summary>Background definitions by sums. The planner picks the order of their terms.</summary>
    public readonly List<BoundedSum> Sums = [];

    /// <summary>The bits, lowest first, of each wide variable and of each helper that is a number.</summary>
    public readonly List<int[]> Words = [];

    /// <summary>The variables that tell no two solutions apart, in ascending order.</summary>
    public readonly List<int> Hidden = [];

    /// <summary>A theory to add to without changing this one.</summary>
    public Theory Copy()
    {
        Theory copy = CopyWithoutClauses();
        copy.Clauses.AddRange(Clauses);
        copy.RuleOfClause.CopyFrom(RuleOfClause);
        copy.Assertions.AddRange(Assertions);
        return copy;
    }

    /// <summary>A theory to read, with clauses in the place of each whole constraint. It is this one if that has none.</summary>
    public Theory SpellOut(CancellationToken cancellation = default)
    {
        if (Assertions.Count == 0)
        {
            return this;
        }

        Theory spelled = CopyWithoutClauses();
        int next = 0;
        foreach ((WholeConstraint constraint, int rule, int position) in Assertions)
        {
            CopyClausesUpTo(position);
            foreach (int[] clause in constraint.SpellOut())
            {
                cancellation.ThrowIfCancellationRequested();
                spelled.AddClause(clause, rule);
            }
        }

        CopyClausesUpTo(Clauses.Count);
        return spelled;

        void CopyClausesUpTo(int end)
        {
            for (; next < end; next++)
            {
                spelled.AddClause(Clauses[next], RuleOfClause[next]);
            }
        }
    }

    public int NewLiteral() => Literal.Of(Variables++);

    public int AddRule(RuleDefinition rule)
    {
        Rules.Add(rule);
        return Rules.Count - 1;
    }

    /// <summary>Adds a rule that is one clause.</summary>
    public void AddRule(RuleDefinition rule, int[] clause) => AddClause(clause, AddRule(rule));

    public void AddClause(int[] clause, int rule = Background)
    {
        Clauses.Add(clause);
        RuleOfClause.Add(rule);
    }

    public void AddConstraint(WholeConstraint constraint, int rule) =>
        Assertions.Add(new Assertion(constraint, rule, Clauses.Count));

    /// <summary>For a theory whose groups and clauses ascend.</summary>
    public ValueGroups FindValueGroups(int mostValues = int.MaxValue) => new(Variables, Groups, Clauses, mostValues);

    /// <summary>The background's clauses and groups.</summary>
    public Cnf BackgroundWithoutSums(CancellationToken cancellation) =>
        new(Variables, cancellation)
        {
            Clauses = [.. Clauses.Where((_, index) => RuleOfClause[index] == Background)],
            Groups = [.. Groups],
        };

    /// <summary>The background alone, as plain clauses.</summary>
    public Cnf SpellOutBackground(CancellationToken cancellation = default) =>
        SpellOutBackground(long.MaxValue, long.MaxValue, cancellation);

    /// <summary>The background alone, with the largest sums left whole.</summary>
    public Cnf BackgroundForSolver(CancellationToken cancellation = default) =>
        SpellOutBackground(MostStepsOfSum, 8 * MostStepsOfSum, cancellation);

    private Theory CopyWithoutClauses()
    {
        var copy = new Theory { Variables = Variables };
        copy.Rules.AddRange(Rules);
        copy.Groups.AddRange(Groups);
        copy.Sums.AddRange(Sums);
        copy.Words.AddRange(Words);
        copy.Hidden.AddRange(Hidden);
        return copy;
    }

    private Cnf SpellOutBackground(long mostSteps, long stepsLeft, CancellationToken cancellation)
    {
        Cnf cnf = BackgroundWithoutSums(cancellation);
        foreach (BandedSum sum in BandedSum.Gather(Sums, cancellation))
        {
            var chain = SumChain.Find(sum, sum.Terms, Math.Min(mostSteps, stepsLeft), cancellation);
            stepsLeft -= chain?.Steps ?? (MostStepsOfSum / 4);
            chain?.AddTo(cnf);
            cnf.Sums.AddRange(chain is null ? sum.Split() : []);
        }

        cnf.SpellOutGroups();
        return cnf;
    }
}
