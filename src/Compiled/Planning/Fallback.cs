using Compiled.Compiler;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.SolverParts.Building;
using Compiled.Simplifying;

namespace Compiled.Planning;

/// <summary>
/// What becomes of variables that do not fit: their block is left to the solver, or else the model is refused.
/// </summary>
internal sealed class Fallback(ModelDefinition model, PlannerOptions options, CancellationToken cancellation)
{
    // What may go into showing that a block has no solution, for each megabyte of the budget.
    private const long WorkPerMegabyte = 1 << 20;

    private readonly SortedSet<int> _left = [];

    /// <summary>Why each block was left, where that is worth telling.</summary>
    public List<BudgetExceededException> Refusals { get; } = [];

    // A group can simplify further than its pairs do. Blocks come from the planner's own clauses, so that none is smaller
    // than a component.
    private Blocks Blocks => field ??= new Blocks(model.Theory, Start(model.Theory.SpellOut(cancellation)));

    /// <summary>Whether one of the theory's variables is left to the solver.</summary>
    public bool Has(int variable) => _left.Count > 0 && _left.Contains(Blocks.Of(variable));

    /// <summary>Gives up on one of the theory's variables, and on all that is tied to it.</summary>
    /// <exception cref="BudgetExceededException">The options allow no solver plan.</exception>
    public void Leave(int variable, Func<BudgetExceededException> describe)
    {
        if (!options.UsesSolver)
        {
            throw describe();
        }

        if (_left.Add(Blocks.Of(variable)) && options is { IsHasty: false, Steps: not { Thorough: [] } })
        {
            Refusals.Add(describe());
        }
    }

    /// <summary>The solver parts. If one has no solution, the problem is marked as contradictory.</summary>
    public List<Remainder> Plan(Problem problem)
    {
        List<Remainder> remainders = [];
        if (_left.Count > 0 && !problem.IsContradictory)
        {
            options.Progress?.Invoke("preparing the solver");
            Problem own = model.Theory.Assertions.Count == 0 ? Blocks.Problem : Start(model.Theory);
            var planner = new SolverPlanner(model.Theory, Blocks, own, problem);
            long work = (options.IsHasty ? 2 : options.Budget) * WorkPerMegabyte;
            remainders.AddRange(
                _left.Select(block => planner.Plan(block, work / _left.Count)).TakeWhile(part => part is not null)!
            );
            problem.IsContradictory = remainders.Count < _left.Count;
        }

        return remainders;
    }

    private Problem Start(Theory theory) => ProblemBuilder.Start(model, theory, options, cancellation);
}
