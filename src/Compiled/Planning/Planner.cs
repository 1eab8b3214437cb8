using Compiled.Basics;
using Compiled.Basics.BitTables;
using Compiled.Compiler;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.Graphs.Search;
using Compiled.Plans.Graphs.Sweeps;
using Compiled.Plans.JoinTrees;
using Compiled.Simplifying;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Planning;

/// <summary>A plan, with the parts that it was put together from.</summary>
internal sealed record Planned(Plan Plan, List<Part> Parts)
{
    /// <summary>Why parts were left to the solver.</summary>
    public List<BudgetExceededException> Refusals { get; init; } = [];
}

/// <summary>
/// Turns a model into a plan. Components whose tables are cheap get them at once. The others are simplified with a
/// solver, which often breaks them up, and each piece then gets tables or a search, whichever is cheaper. What fits
/// neither goes to the <see cref="Fallback"/>.
/// </summary>
internal sealed class Planner
{
    // Tables with no more rows than this, and a share for each variable, are taken without a look at the alternative.
    private const double CheapRows = 1 << 19;
    private const double CheapRowsPerVariable = 1 << 9;

    // What may go into better orders, before simplifying with a solver and after.
    private const long FirstOrderWork = 500_000;
    private const long LastOrderWork = 5_000_000;

    // A sweep keeps up to four bytes for each step of its work.
    private const long SweepWorkPerMegabyte = 1 << 22;

    // The runtime numbers a table's rows with an int.
    private const int MostWidth = 30;

    // Tables may pass the budget up to this many rows while they are built, since they can turn out to be nearly empty.
    private const double MostSparseRows = 1L << 31;

    private const double MostHastyRows = 1 << 26;

    // A hasty plan that has no solver to fall back on may search this long.
    private const long HastyWork = 1 << 21;

    private readonly ModelDefinition _model;
    private readonly PlannerOptions _options;
    private readonly CancellationToken _cancellation;
    private readonly Problem _problem;
    private readonly ProblemBuilder _source;
    private readonly List<Part> _parts = [];
    private long _bytesLeft;
    private long _workLeft;

    private Planner(ModelDefinition model, PlannerOptions options, CancellationToken cancellation)
    {
        _model = model;
        _options = options;
        _cancellation = cancellation;
        _source = new ProblemBuilder(model, options, cancellation);
        _problem = _source.Problem;
        _bytesLeft = options.BudgetBytes;
        _workLeft = MostWork;
    }

    private long MostWork =>
        _options.IsHasty ? HastyWork
        : _options.LimitsWork ? _options.Budget * PlannerOptions.WorkPerMegabyte
        : long.MaxValue;

    /// <exception cref="BudgetExceededException">No plan fits the budget.</exception>
    public static Planned Run(ModelDefinition model, PlannerOptions options, CancellationToken cancellation)
    {
        var planner = new Planner(model, options, cancellation);
        try
        {
            planner.PlanAll();
            return PlanAssembly.Join(model, planner._source, planner._parts, options);
        }
        catch (BudgetExceededException) when (planner._source.Deferred.Count > 0)
        {
            // A sum that is left for run time needs its parts in one chain, which can be larger than its own.
            return Run(model, options with { DefersSums = false }, cancellation);
        }
    }

    private static double CheapFor(Component component) => CheapRows + (CheapRowsPerVariable * component.Size);

    private bool Uses(Techniques technique) => (_options.Techniques & technique) != 0;

    private void PlanAll()
    {
        _options.Progress?.Invoke("simplifying");
        Normalizer.Run(_problem, _cancellation);
        if (Uses(Techniques.HiddenDeletion))
        {
            HiddenDeletion.Run(_problem, _cancellation);
        }

        bool[] isPlanned = PlanCheapComponents();
        for (int variable = 1; variable < isPlanned.Length; variable++)
        {
            isPlanned[variable] |= _source.IsLeft(variable);
        }

        Predicate<int[]> isDone = literals => literals.Length > 0 && isPlanned[Literal.Variable(literals[0])];
        _problem.Cnf.Clauses.RemoveAll(isDone);
        _problem.Cnf.Groups.RemoveAll(isDone);
        if (Uses(Techniques.Strengthening) && !_options.IsHasty && _problem.Cnf.Clauses.Count > 0)
        {
            _options.Progress?.Invoke("simplifying with a solver");
            Strengthening.Run(_problem, Uses(Techniques.Definability), _cancellation);
        }

        foreach (Component component in Components(variable => variable >= isPlanned.Length || !isPlanned[variable]))
        {
            PlanHard(component);
        }
    }

    // For each variable, whether its component has its plan now.
    private bool[] PlanCheapComponents()
    {
        bool[] isPlanned = new bool[_problem.Cnf.Variables];
        Func<int[]>[] rankings = [Ranking(isInterleaved: true), Ranking(isInterleaved: false)];
        foreach (Component component in _options.Kind == PlanKind.Any ? Components(_ => true) : [])
        {
            if (
                TrySweep(component, rankings)
                || TryCheapTables(component, Decompose(component, Word.Rows(MostWidth + 4), FirstOrderWork), out _)
            )
            {
                Array.ForEach(component.Variables, variable => isPlanned[variable] = true);
            }
        }

        return isPlanned;
    }

    // A variable that stands for others takes the earliest of their places.
    private Func<int[]> Ranking(bool isInterleaved)
    {
        int[]? ranks = null;
        return () =>
        {
            if (ranks is null)
            {
                ranks = _source.SweepOrders!.Rank(_problem.Cnf.Variables, isInterleaved);
                for (int variable = 0; variable < ranks.Length; variable++)
                {
                    int image = Literal.Variable(_problem.Resolve(Literal.Of(variable)));
                    ranks[image] = Math.Min(ranks[image], ranks[variable]);
                }
            }

            return ranks;
        };
    }

    private bool TrySweep(Component component, Func<int[]>[] rankings)
    {
        Role roles = component.Roles.Skip(1).Aggregate((all, role) => all | role);
        if ((roles & (Role.Sparse | Role.Hidden)) != Role.Sparse || component.Size == 1)
        {
            return false;
        }

        var sweeps = new SweepPlanner(component, rankings);
        long mostWork = _options.Budget * SweepWorkPerMegabyte;
        foreach (long work in _options.IsHasty ? [mostWork >> 6] : (long[])[mostWork >> 6, mostWork >> 3, mostWork])
        {
            if (sweeps.TryRun(work, _bytesLeft, out Part? part))
            {
                _problem.IsContradictory |= part is null;
                return part is null || TryAdd(part with { Reason = "its tables would be nearly empty" });
            }
        }

        return _options.NeedsSweeps ? throw new BudgetExceededException("No sweep fits the budget.", []) : false;
    }

    private IEnumerable<Component> Components(Func<int, bool> isWanted) =>
        _problem.IsContradictory
            ? []
            : Component
                .Split(_problem, isWanted)
                .TakeWhile(_ => !_problem.IsContradictory)
                .Where(component => !_source.IsLeft(component));

    private Decomposition? Decompose(Component component, double maxCost, long maxWork) =>
        Decomposition.Find(component, _options.Techniques, maxCost, _cancellation)?.Improve(maxWork, _cancellation);

    // Tables over many-valued cells are mostly empty, so those are built to see how many rows they really allow.
    private bool TryCheapTables(Component component, Decomposition? candidate, out Part? built)
    {
        built = null;
        double cheap = CheapFor(component);
        double sparse = _options.IsHasty ? MostHastyRows : Math.Min(MostSparseRows, 128.0 * _options.BudgetBytes);
        double most = component.Cnf.Groups.Count > 0 ? sparse : 8 * cheap;
        if (candidate is null || candidate.Elimination.Cost > most || candidate.Elimination.Width > MostWidth)
        {
            return false;
        }

        built = BuildTables(component, candidate);
        if (built is null)
        {
            // A contradiction needs no plan.
            return true;
        }

        return built.AllowedRows <= cheap && TryAdd(Compact(built));
    }

    private Part? BuildTables(Component component, Decomposition candidate)
    {
        Part? part = JoinTreeBuilder.Build(component, candidate, _cancellation);
        _problem.IsContradictory |= part is null;
        string rewrites = candidate.Rewrites.Length > 0 ? $" ({candidate.Rewrites})" : "";
        return part is null
            ? null
            : part with
            {
                Width = candidate.Elimination.Width,
                Reason = "its tables are small" + rewrites,
            };
    }

    private Part Compact(Part tables)
    {
        if (tables.Bytes <= Math.Min(1 << 20, _bytesLeft))
        {
            return tables;
        }

        Part graph = tables.Unfold();
        string reason = $"its tables would take {Wording.Size(tables.Bytes)} and be nearly empty";
        return 8 * graph.Bytes < tables.Bytes ? graph with { Reason = reason } : tables;
    }

    private bool TryAdd(Part part)
    {
        if (part.Bytes > _bytesLeft)
        {
            return false;
        }

        _bytesLeft -= part.Bytes;
        _parts.Add(part);
        return true;
    }

    private void PlanHard(Component component)
    {
        if (_options.Kind == PlanKind.Solver || _options is { IsHasty: true, UsesSolver: true })
        {
            _source.Fallback.Leave(_source.Origins[component.Variables[1]], () =>
                new BudgetExceededException("It was not planned.")
            );
            return;
        }

        Decomposition? decomposition = Decompose(component, double.MaxValue, _options.IsHasty ? 0 : LastOrderWork);
        Decomposition? candidate =
            _options.Kind != PlanKind.Search && decomposition?.Elimination.Width <= MostWidth ? decomposition : null;
        if (TryCheapTables(component, candidate, out Part? tables))
        {
            return;
        }

        bool tablesFit = candidate is not null && !_options.IsHasty && candidate.Elimination.Cost / 8 <= _bytesLeft;
        var search = new SearchPlanner(component, decomposition, _options, _cancellation);

        // Where tables fit, the search may take only about as long as they would.
        long? workOfTables = tablesFit ? 4 * (tables?.AllowedRows ?? (long)candidate!.Elimination.Cost) : null;
        if (TrySearch(search, candidate, workOfTables))
        {
            return;
        }

        if (tablesFit && TryCostlyTables(tables ?? BuildTables(component, candidate!)))
        {
            return;
        }

        // The other components keep a share of the work.
        _workLeft = Math.Max(_workLeft, MostWork / 16);
        int variable = component.Variables[1];
        _source.Fallback.Leave(
            variable < _source.Origins.Count ? _source.Origins[variable] : throw Refuse(component, search),
            () => Refuse(component, search)
        );
    }

    private bool TrySearch(SearchPlanner search, Decomposition? tables, long? workOfTables)
    {
        long work = _options.Kind == PlanKind.Tables ? 0 : Math.Min(_workLeft, workOfTables ?? long.MaxValue);
        SearchOutcome outcome = DeepStack.Run(() =>
            search.Run(work, _bytesLeft, givesUpEarly: _options.GivesUpEarly && workOfTables is null)
        );
        _workLeft -= workOfTables is null ? outcome.Work : 0;
        _problem.IsContradictory |= outcome.IsContradictory;
        if (outcome.Part is null)
        {
            return outcome.IsContradictory;
        }

        string reason = tables is null
            ? "its tables would be too wide"
            : $"its tables would take {Wording.Size(tables.Elimination.Cost / 8)}, and a search was cheaper";
        return TryAdd(outcome.Part with { Reason = reason });
    }

    // Tables that are null have shown a contradiction, which needs no plan.
    private bool TryCostlyTables(Part? tables) =>
        tables is null || TryAdd(tables with { Reason = "a search would cost more than its tables" });

    private BudgetExceededException Refuse(Component component, SearchPlanner search)
    {
        IEnumerable<int> inProblem = search.Knot.Select(variable => component.Variables[variable]);
        IEnumerable<int> inTheory = inProblem
            .Where(variable => variable < _source.Origins.Count)
            .Select(variable => _source.Origins[variable]);
        string cause = $"Tables would span {search.Width} variables at once, and a search did not finish";
        bool isHopeless = search.Width > _options.MostWidthToAdvise;
        return Blame.Describe(
            _model,
            inTheory,
            _options,
            cause,
            isHopeless ? "Loosen or split those rules, or narrow the variables." : null
        );
    }
}
