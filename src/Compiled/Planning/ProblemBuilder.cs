using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.Sums;
using Compiled.Simplifying;
using Compiled.Simplifying.Decomposing;
using Compiled.Simplifying.Deletion;

namespace Compiled.Planning;

/// <summary>
/// Makes the planner's problem of a model: all its rules as clauses, with each sum chained in an order that follows the
/// rest, or else left for run time. Whole constraints are spelled out for tables and searches; the solver does not get
/// those clauses.
/// </summary>
internal sealed class ProblemBuilder
{
    private const int LongestScope = 8;
    private const long MostWork = 50_000_000;

    // A chain with more steps is not worth finding, if its sum can be left for run time.
    private const long MostStepsByChoice = 1 << 16;

    private const long MostHastySteps = 1 << 17;

    // A sum that is left for run time has a chain for each band.
    private const int MostHastyBands = 128;

    // A helper with more values makes tables that are nearly empty.
    private const int LargestDenseHelper = 64;

    private readonly ModelDefinition _model;
    private readonly Theory _spelled;
    private readonly PlannerOptions _options;
    private readonly List<BandedSum> _sums;
    private readonly int[] _rank;

    public ProblemBuilder(ModelDefinition model, PlannerOptions options, CancellationToken cancellation)
    {
        (_model, _options) = (model, options);
        Theory theory = _spelled = model.Theory.SpellOut(cancellation);
        Problem = Start(model, theory, options, cancellation);
        Fallback = new Fallback(model, options, cancellation);
        Problem.Mark(theory.Words.SelectMany(bits => bits), Role.Sparse);
        HashSet<int> named = [.. model.Variables.SelectMany(variable => variable.Literals)];
        Problem.Mark(
            theory
                .Groups.Where(group => group.Length > LargestDenseHelper && !named.Contains(group[0]))
                .SelectMany(group => group),
            Role.Sparse
        );
        Origins = [.. Enumerable.Range(0, theory.Variables)];
        _sums = BandedSum.Gather(theory.Sums, cancellation);
        _rank = theory.Sums.Exists(sum => sum.Terms.Length > 3) ? Rank(theory, cancellation) : [.. Origins];
        SweepOrders = Problem.Roles.Exists(role => (role & Role.Sparse) != 0)
            ? new SweepOrders(model, _sums, _rank)
            : null;
        AddSums();
    }

    public Problem Problem { get; }

    public Fallback Fallback { get; }

    /// <summary>For each variable, the theory's variable that it is or that it helps to define.</summary>
    public List<int> Origins { get; }

    /// <summary>Null unless some variable suits a sweep.</summary>
    public SweepOrders? SweepOrders { get; }

    /// <summary>
    /// The sums that are not in the problem, which leaves their outcomes free. No rule ties one to another.
    /// </summary>
    public List<BandedSum> Deferred { get; } = [];

    /// <summary>
    /// The clauses and groups of a model's theory, spelled out or not, with its hidden and kept variables marked. Whole
    /// constraints are in it as a solver takes them.
    /// </summary>
    public static Problem Start(
        ModelDefinition model,
        Theory theory,
        PlannerOptions options,
        CancellationToken cancellation
    )
    {
        var problem = new Problem(
            new Cnf(theory.Variables, cancellation) { Clauses = [.. theory.Clauses], Groups = [.. theory.Groups] },
            [.. new Role[theory.Variables]]
        );
        theory.Assertions.ForEach(assertion => assertion.Constraint.AddForSolver(problem.Cnf));
        theory.Hidden.ForEach(variable => problem.Roles[variable] = Role.Hidden);
        problem.Mark(model.Weights.Select(weight => weight.Literal), Role.Kept);
        problem.Mark(model.Objectives.SelectMany(objective => objective.Literals), Role.Kept);
        problem.Mark(
            options.KeepsVariables ? model.Variables.SelectMany(variable => variable.LiteralsOrBits) : [],
            Role.Kept
        );
        return problem;
    }

    /// <summary>Whether a variable of the problem is left to the solver.</summary>
    public bool IsLeft(int variable) => variable < Origins.Count && Fallback.Has(Origins[variable]);

    /// <summary>Whether a component is. Its lowest variable is the one that is surest to have an origin.</summary>
    public bool IsLeft(Component component) => IsLeft(component.Variables[1]);

    private void AddSums()
    {
        long stepsLeft = _options.IsHasty ? MostHastySteps : _options.BudgetBytes / 32;
        DisjointSets? ties = null;
        HashSet<int> taken = [];
        Dictionary<BandedSum, SumChain> chains = [];
        foreach (BandedSum sum in _sums.OrderByDescending(sum => sum.Bands[^1].Last - sum.Bands[0].First))
        {
            int output = Literal.Variable(sum.Tests[0].Output);
            if (Fallback.Has(output))
            {
                continue;
            }

            bool mayDefer = MayDefer(sum);
            bool hasChoice = mayDefer && (SweepOrders?.Magnitudes.HasBits(sum) != true || _options.MostChainRows == 0);
            SumChain? chain = FindChain(sum, hasChoice ? Math.Min(stepsLeft, MostStepsByChoice) : stepsLeft);
            bool isCostly = chain is null || (hasChoice && chain.Rows >= _options.MostChainRows);
            if (isCostly && mayDefer && taken.Add((ties ??= FindTies()).Find(output)))
            {
                Deferred.Add(sum);
                Problem.Mark(sum.Literals, Role.Kept);
                continue;
            }

            chain ??= hasChoice ? FindChain(sum, stepsLeft) : null;
            if (chain is null)
            {
                Fallback.Leave(output, () => Blame.DescribeSum(_model, sum, _options));
                continue;
            }

            stepsLeft -= chain.Steps / 2;
            chains.Add(sum, chain);
        }

        foreach (
            BandedSum sum in _sums.Where(sum =>
                chains.ContainsKey(sum) && !Fallback.Has(Literal.Variable(sum.Tests[0].Output))
            )
        )
        {
            int[][] states = chains[sum].AddTo(Problem.Cnf);
            SweepOrders?.AddChain(sum, chains[sum].Terms, states);
            if (SweepOrders?.IsGuessed(sum) == true)
            {
                chains[sum].AddShortcuts(Problem.Cnf);
            }

            Problem.AdoptHelpers(Problem.RoleOfHelperOver(sum.Literals));
            Origins.AddRange(
                Enumerable.Repeat(Literal.Variable(sum.Tests[0].Output), Problem.Cnf.Variables - Origins.Count)
            );
        }
    }

    private bool MayDefer(BandedSum sum) =>
        _options.DefersSums
        && sum.Terms.Length > 0
        && (!_options.IsHasty || sum.Bands.Length <= MostHastyBands)
        && Problem.RoleOfHelperOver(sum.Literals) == Role.None
        && sum.Bands[^1].Last - sum.Bands[0].First < SumPart.Far / 4;

    private SumChain? FindChain(BandedSum sum, long maxSteps)
    {
        Summand[] preferred =
            SweepOrders?.Magnitudes is { } magnitudes && magnitudes.HasBits(sum)
                ? [.. sum.Terms.OrderByDescending(term => magnitudes.OfTerm(sum, term).Height)]
                : [.. sum.Terms.OrderBy(term => term.Literals.Max(literal => _rank[Literal.Variable(literal)]))];
        return SumChain.Find(sum, preferred, maxSteps, Problem.Cnf.Cancellation);
    }

    private DisjointSets FindTies()
    {
        Theory theory = _spelled;
        var sets = new DisjointSets(theory.Variables);
        foreach (
            int[] literals in theory
                .Clauses.Concat(theory.Groups)
                .Concat(theory.Words)
                .Concat(_sums.Select(sum => sum.Literals.ToArray()))
        )
        {
            Problem.Cnf.Checkpoint();
            int[] variables = [.. literals.Select(Literal.Variable).Where(variable => variable > 0)];
            Array.ForEach(variables, variable => sets.Unite(sets.Find(variables[0]), variable));
        }

        return sets;
    }

    // Long clauses and groups count as paths here: only the neighbourhood matters.
    private static int[] Rank(Theory theory, CancellationToken cancellation)
    {
        List<int[]> scopes =
        [
            .. theory
                .Clauses.Concat(theory.Groups)
                .Select(ClauseTables.ScopeOf)
                .SelectMany(scope =>
                    scope.Length <= LongestScope
                        ? [scope]
                        : scope.Skip(1).Select((variable, i) => new[] { scope[i], variable })
                ),
        ];
        Elimination? order = Elimination.Find(
            [.. Enumerable.Repeat(1, theory.Variables)],
            scopes,
            null,
            0,
            double.MaxValue,
            MostWork,
            cancellation
        );
        if (order is null)
        {
            return [.. Enumerable.Range(0, theory.Variables)];
        }

        // Separate trees stay in the order of declaration, which tends to follow the model too.
        int[] places = order.FindPostorder();
        int[] parents = order.FindParents();
        int[] roots = new int[theory.Variables];
        for (int position = roots.Length - 1; position >= 0; position--)
        {
            int variable = order.Order[position];
            roots[variable] = parents[variable] < 0 ? variable : roots[parents[variable]];
        }

        int[] sorted =
        [
            .. Enumerable
                .Range(0, roots.Length)
                .OrderBy(variable => roots[variable])
                .ThenBy(variable => places[variable]),
        ];
        for (int place = 0; place < sorted.Length; place++)
        {
            places[sorted[place]] = place;
        }

        return places;
    }
}
