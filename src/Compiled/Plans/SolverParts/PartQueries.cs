using System.Collections.Concurrent;
using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Diagrams;
using Compiled.Basics.Numbers;
using Compiled.Compiler;
using Compiled.Modelling.Theories;
using Compiled.Plans.SolverParts.Mixing;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts;

/// <summary>
/// One solver part under a space's choices on it, which have a solution, with its plan once it has one.
/// </summary>
internal sealed class PartQueries(PartTools tools, Restriction[] choices)
{
    // With more left open than this, a sample does not wait to see whether a plan is cheap.
    private const int MostBitsToTry = 256;

    // Weights are compared by their logarithms, in about the steps in which a double can tell products apart.
    private const double StepsInDecade = 1L << 48;

    private OpenCells? _open;
    private Replanned? _plan;
    private BudgetExceededException? _refusal;
    private volatile bool _isLookedAt;
    private volatile bool _isHasteTried;

    public PartTools Tools => tools;

    public LoadedPart Loaded => tools.Loaded;

    public Restriction[] Choices => choices;

    public PartQueries With(Restriction[] more) => more.Length == 0 ? this : new(tools, [.. choices, .. more]);

    /// <summary>The plan under the choices.</summary>
    /// <exception cref="BudgetExceededException">There is none within the budget.</exception>
    public Replanned Plan(CancellationToken cancellation) =>
        TryPlan(cancellation)
        ?? throw new BudgetExceededException(
            "This query is exact, and so needs a plan of what the space's choices leave. " + _refusal!.Message
        );

    /// <summary>The same with some of the theory's literals, which the usual plan may have left out.</summary>
    public Replanned PlanWith(int[] literals, CancellationToken cancellation) =>
        Plan(cancellation) is var usual && Array.TrueForAll(literals, usual.Keeps)
            ? usual
            : new Replanned(tools, choices, literals, new PlannerOptions(), cancellation);

    /// <summary>The plan, if there is one already or it is cheap.</summary>
    public Replanned? FindAtHand(CancellationToken cancellation)
    {
        if (_plan is null && !_isLookedAt)
        {
            _ = CountOpenBits(cancellation) <= MostBitsToTry ? TryInHaste(cancellation) : null;
            _isLookedAt = true;
        }

        return _plan;
    }

    public BigInteger CountOf(VariableImage variable, BigInteger code, CancellationToken cancellation) =>
        Plan(cancellation) is var plan && plan.Has(variable)
            ? plan.Measures.CountOf(plan.ImageOf(variable), code, cancellation)
            : With([variable.Only(code)]).Plan(cancellation).Measures.Count(cancellation);

    public double ProbabilityOf(Restriction choice, CancellationToken cancellation)
    {
        if (_plan is null && Loaded.Solve([.. choices, choice], cancellation) is null)
        {
            return 0;
        }

        if (
            _plan is null
            && Loaded.Solve([.. choices, new Restriction(choice.Variable, choice.OtherCodes)], cancellation) is null
        )
        {
            return 1;
        }

        Replanned plan = Plan(cancellation);
        if (plan.Has(choice.Variable))
        {
            return plan.ProbabilityOf(choice, cancellation);
        }

        Scaled share = With([choice]).Plan(cancellation).Measures.Weigh(cancellation);
        return Math.Min(1, (share / plan.Measures.Weigh(cancellation)).ToDouble());
    }

    public ulong[] Draw(Random random, bool isWeighted, CancellationToken cancellation) =>
        (isWeighted ? FindAtHand(cancellation) : Plan(cancellation))?.Draw(random, isWeighted, cancellation)
        ?? DrawWithoutPlan(random, cancellation);

    public ulong[] DrawWithoutPlan(Random random, CancellationToken cancellation)
    {
        Mixer mixer = tools.Mixer(cancellation);
        Solver? solver = null;
        IEnumerable<int> ranged = choices
            .Where(choice => choice.Patterns is not null)
            .SelectMany(choice => choice.Variable.Wide!.Bits);
        _open ??= mixer.Open(GetSolver(), [.. ranged.Select(Loaded.Part.OwnOf)]);
        ulong[] solution = mixer.Draw(_open, GetSolver, SplitMix.From(random), cancellation);
        if (solver is not null)
        {
            Loaded.Return(solver);
        }

        return solution;

        Solver GetSolver() => solver ??= Loaded.Rent(choices, cancellation);
    }

    public ulong[] FindHeaviest(CancellationToken cancellation) =>
        FindCheapest(
            Loaded.Plan.Model.Weights.Select(weight =>
                (Loaded.Plan.ImageOf(weight.Literal), new BigInteger(Math.Round(-weight.Weight.Log10 * StepsInDecade)))
            ),
            cancellation
        );

    /// <summary>A solution in which the plan's literals that hold cost the least.</summary>
    public ulong[] FindCheapest(IEnumerable<(int Literal, BigInteger Cost)> costs, CancellationToken cancellation) =>
        ListCheapest([.. costs], cancellation).First().Facts;

    /// <summary>All the solutions by ascending cost. Each is the cheapest once those before it are ruled out.</summary>
    public IEnumerable<Ranked> ListCheapest((int Literal, BigInteger Cost)[] costs, CancellationToken cancellation)
    {
        (int Literal, BigInteger Cost)[] own =
        [
            .. costs
                .Where(entry => Loaded.Part.Has(entry.Literal))
                .Select(entry => (Loaded.Part.OwnOf(entry.Literal), entry.Cost)),
        ];
        int[] visible =
        [
            .. Loaded
                .Visible.SelectMany(variable => variable.Digits)
                .SelectMany(digit => digit.Literals)
                .Select(Loaded.Part.OwnOf),
        ];
        List<int[]> seen = [];
        (BigInteger? first, BigInteger last) = (null, 0);
        while (true)
        {
            // The optimizer adds to its solver, which is therefore not handed back.
            Solver solver = Loaded.Rent(choices, cancellation);
            seen.ForEach(clause => solver.Add(clause));
            var optimizer = new Optimizer(solver, Loaded.Part.Theory, tools.Groups, own, Loaded.Read, cancellation)
            {
                Floor = last,
            };
            if (optimizer.Run() is not { } solution)
            {
                yield break;
            }

            last = optimizer.Best;
            yield return new Ranked(solution, last - (first ??= last));
            seen.Add([.. visible.Where(literal => Bits.Has(solution, literal)).Select(Literal.Not)]);
        }
    }

    public (BigInteger Least, BigInteger Most) BoundsOf(VariableImage variable, CancellationToken cancellation)
    {
        var values = new WideValues(Loaded, variable, choices, cancellation);
        return (values.FindExtreme(isGreatest: false), values.FindExtreme(isGreatest: true));
    }

    /// <summary>The solver often finds them all in a few steps. If it does not, it takes turns with the planner.</summary>
    public int FindPatterns(VariableImage variable, Diagrams diagrams, CancellationToken cancellation)
    {
        const int FewSteps = 200;
        const int ManySteps = 10_000;
        var values = new WideValues(Loaded, variable, choices, cancellation);
        if (values.TryFindPatterns(diagrams, FewSteps) is { } found)
        {
            return found;
        }

        // A choice of all its values keeps an output in the plan.
        PartQueries keeping = tools.Outputs(cancellation).Has(variable.Index)
            ? With([new Restriction(variable, NumberSet.Of(0, variable.Size - 1))])
            : this;
        return Read(keeping.TryInHaste(cancellation))
            ?? values.TryFindPatterns(diagrams, ManySteps)
            ?? Read(keeping.TryPlan(cancellation))
            ?? values.TryFindPatterns(diagrams, long.MaxValue)!.Value;

        int? Read(Replanned? plan) => plan?.Measures.Project(variable.Definition.Wide!.Bits, diagrams, cancellation);
    }

    private double CountOpenBits(CancellationToken cancellation)
    {
        Solver solver = Loaded.Rent(choices, cancellation);
        int bits = tools
            .Inputs(cancellation)
            .SelectMany(variable => variable.Digits)
            .Sum(digit =>
                Bits.Needed(digit.Literals.Count(literal => solver.Trail.Values[Loaded.Part.OwnOf(literal)] >= 0))
            );
        Loaded.Return(solver);
        return bits;
    }

    private Replanned? TryInHaste(CancellationToken cancellation)
    {
        if (_plan is null && !_isHasteTried)
        {
            TryPlan(new PlannerOptions { IsHasty = true }, cancellation);
            _isHasteTried = true;
        }

        return _plan;
    }

    private Replanned? TryPlan(CancellationToken cancellation)
    {
        if (TryInHaste(cancellation) is null && _refusal is null)
        {
            _refusal = TryPlan(new PlannerOptions(), cancellation);
        }

        return _plan;
    }

    private BudgetExceededException? TryPlan(PlannerOptions options, CancellationToken cancellation)
    {
        try
        {
            Once.Publish(ref _plan, new Replanned(tools, choices, [], options, cancellation));
            return null;
        }
        catch (BudgetExceededException refusal)
        {
            return refusal;
        }
    }
}
