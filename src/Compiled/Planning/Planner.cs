using Compiled.Basics.BitTables;
using Compiled.Compiler;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Plans.Graphs.Search;
using Compiled.Plans.Graphs.Sweeps;
using Compiled.Plans.JoinTrees;
using Compiled.Plans.SolverParts;
using Compiled.Simplifying;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Planning;

/// <summary>A plan, with the plans of the components that it was put together from.</summary>
internal sealed record Planned(Plan Plan, List<ComponentPlan> Components)
{
    /// <summary>Why parts were left to the solver.</summary>
    public List<BudgetExceededException> Refusals { get; init; } = [];
}

/// <summary>
/// Turns a model into a plan. Components for which some kind of plan is cheap get that at once. The others are simplified
/// with a solver, and each piece then gets the cheapest kind that fits. What fits none goes to the <see cref="Fallback"/>.
/// </summary>
internal sealed class Planner
{
    /// <summary>The planner's list.</summary>
    public static readonly PlannerSteps Steps = new(
        Simplify: [HiddenDeletion.Run],
        Quick: [SweepPlanner.TryPlan, TablePlanner.TryPlan, SearchPlanner.TryDiagrams],
        Strengthen: [Strengthening.Run],
        Thorough: [TablePlanner.TryPlan, SearchPlanner.TryPlan]
    );

    // What may go into better orders, before simplifying with a solver and after.
    private const long FirstOrderWork = 500_000;
    private const long LastOrderWork = 5_000_000;

    private readonly ModelDefinition _model;
    private readonly PlannerOptions _options;
    private readonly PlannerSteps _steps;
    private readonly CancellationToken _cancellation;
    private readonly Problem _problem;
    private readonly ProblemBuilder _source;
    private readonly Allowance _allowance;

    private Planner(ModelDefinition model, PlannerOptions options, CancellationToken cancellation)
    {
        (_model, _options, _steps, _cancellation) = (model, options, options.Steps ?? Steps, cancellation);
        _source = new ProblemBuilder(model, options, cancellation);
        _problem = _source.Problem;
        _allowance = new Allowance(options, _problem);
    }

    /// <exception cref="BudgetExceededException">No plan fits the budget.</exception>
    public static Planned Run(ModelDefinition model, PlannerOptions options, CancellationToken cancellation)
    {
        var planner = new Planner(model, options, cancellation);
        try
        {
            planner.PlanAll();
            return PlanAssembly.Join(model, planner._source, planner._allowance.Plans, options);
        }
        catch (BudgetExceededException) when (planner._source.Deferred.Count > 0)
        {
            // A sum that is left for run time needs its parts in one chain, which can be larger than its own.
            return Run(model, options with { DefersSums = false }, cancellation);
        }
    }

    /// <summary>The part for what was left to the solver, which plans again at run time.</summary>
    public static PlanPart OpenSolver(SolverBlock block, Plan frame) =>
        new SolverPart(block, frame, (model, options, cancellation) => Run(model, options, cancellation).Plan);

    /// <summary>The engine of a model with some derived variables, planned in haste and with the solver to fall back on.</summary>
    public static Engine RunHastily(
        ModelDefinition model,
        int budget,
        Derivation[] derived,
        CancellationToken cancellation
    )
    {
        var options = new PlannerOptions { Budget = Math.Max(budget, PlannerOptions.DefaultBudget), DefersSums = true };
        Plan plan = Run(model, options.Within(0), cancellation).Plan;
        return new Engine(plan, new Extension(plan, derived, sharesCells: false));
    }

    private void PlanAll()
    {
        _options.Progress?.Invoke("simplifying");
        Normalizer.Run(_problem, _cancellation);
        Array.ForEach(_steps.Simplify, step => step(_problem, _cancellation));
        bool[] isPlanned = PlanCheapComponents();
        for (int variable = 1; variable < isPlanned.Length; variable++)
        {
            isPlanned[variable] |= _source.IsLeft(variable);
        }

        Predicate<int[]> isDone = literals => literals.Length > 0 && isPlanned[Literal.Variable(literals[0])];
        _problem.Cnf.Clauses.RemoveAll(isDone);
        _problem.Cnf.Groups.RemoveAll(isDone);
        if (!_options.IsHasty && _problem.Cnf.Clauses.Count > 0)
        {
            _options.Progress?.Invoke("simplifying with a solver");
            Array.ForEach(_steps.Strengthen, step => step(_problem, _cancellation));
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
        foreach (Component component in Components(_ => true))
        {
            var candidate = new Candidate(
                component,
                Decompose(component, Word.Rows(TablePlanner.MostWidth + 4), FirstOrderWork),
                _options,
                _allowance
            )
            {
                Rankings = rankings,
            };
            if (Array.Exists(_steps.Quick, attempt => attempt(candidate)))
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

    private IEnumerable<Component> Components(Func<int, bool> isWanted) =>
        _problem.IsContradictory
            ? []
            : Component
                .Split(_problem, isWanted)
                .TakeWhile(_ => !_problem.IsContradictory)
                .Where(component => !_source.IsLeft(component));

    private Lazy<Decomposition?> Decompose(Component component, double maxCost, long maxWork) =>
        new(() =>
            Decomposition.Find(component, _options.Rewrites, maxCost, _cancellation)?.Improve(maxWork, _cancellation)
        );

    private void PlanHard(Component component)
    {
        int first = component.Variables[1];
        if (_steps.Thorough.Length == 0 || _options is { IsHasty: true, UsesSolver: true })
        {
            _source.Fallback.Leave(_source.Origins[first], () => new BudgetExceededException("It was not planned."));
            return;
        }

        var candidate = new Candidate(
            component,
            Decompose(component, double.MaxValue, _options.IsHasty ? 0 : LastOrderWork),
            _options,
            _allowance
        );
        if (
            Array.Exists(_steps.Thorough, attempt => attempt(candidate))
            || (candidate.Offer is { } offer && _allowance.TryTake(offer.Build()))
        )
        {
            return;
        }

        _allowance.Recover();
        _source.Fallback.Leave(first < _source.Origins.Count ? _source.Origins[first] : throw Refuse(candidate), () =>
            Refuse(candidate)
        );
    }

    private BudgetExceededException Refuse(Candidate candidate)
    {
        IEnumerable<int> inProblem = candidate.Knot.Select(variable => candidate.Component.Variables[variable]);
        IEnumerable<int> inTheory = inProblem
            .Where(variable => variable < _source.Origins.Count)
            .Select(variable => _source.Origins[variable]);
        string cause = $"Tables would span {candidate.Width} variables at once, and a search did not finish";
        bool isHopeless = candidate.Width > _options.MostWidthToAdvise;
        return Blame.Describe(
            _model,
            inTheory,
            _options,
            cause,
            isHopeless ? "Loosen or split those rules, or narrow the variables." : null
        );
    }
}
