using Compiled.Simplifying;

namespace Compiled.Plans;

/// <summary>The room and the work that are left for a model's components, and the plans that have taken the rest.</summary>
internal sealed class Allowance(PlannerOptions options, Problem problem)
{
    // A hasty plan that has no solver to fall back on may search this long.
    private const long HastyWork = 1 << 21;

    private long _work;

    public List<ComponentPlan> Plans { get; } = [];

    public long BytesLeft { get; private set; } = options.BudgetBytes;

    public long WorkLeft => MostWork - _work;

    private long MostWork =>
        options.IsHasty ? HastyWork
        : options.LimitsWork ? options.Budget * PlannerOptions.WorkPerMegabyte
        : long.MaxValue;

    public void Spend(long work) => _work += work;

    /// <summary>After a component has failed, gives the others back a share of the work.</summary>
    public void Recover() => _work = Math.Min(_work, MostWork - (MostWork / 16));

    /// <summary>Takes a plan if it fits. Null stands for a component with no solution, which needs no plan.</summary>
    public bool TryTake(ComponentPlan? plan)
    {
        if (plan is null)
        {
            return problem.IsContradictory = true;
        }

        if (plan.Bytes > BytesLeft)
        {
            return false;
        }

        BytesLeft -= plan.Bytes;
        Plans.Add(plan);
        return true;
    }
}
