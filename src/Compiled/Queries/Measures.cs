using System.Numerics;
using Compiled.Clauses;
using Compiled.Models;
using Compiled.Numbers;
using Compiled.Propagation;
using Compiled.Support;
using Compiled.Walks;

namespace Compiled.Queries;

/// <summary>The sums of products under one set of choices, each worked out at most once.</summary>
internal sealed class Measures(Engine engine, Restriction[] choices)
{
    private Natural[]? _counts;
    private Natural[]? _countsByFact;
    private Scaled[]? _weights;
    private Scaled[]? _weightsByFact;
    private Sampler? _uniformSampler;
    private Sampler? _weightedSampler;

    public Sampler UniformSampler => _uniformSampler ?? Once.Publish(ref _uniformSampler, NewUniformSampler());

    public Sampler WeightedSampler =>
        _weightedSampler
        ?? Once.Publish(
            ref _weightedSampler,
            engine.Model.Weights.Count == 0 ? UniformSampler : new Sampler(engine.Graph, Weights, null)
        );

    public BigInteger Total => Counts[engine.Graph.Root].Value;

    public Scaled TotalWeight => Weights[engine.Graph.Root];

    private Natural[] Counts =>
        _counts
        ?? Once.Publish(
            ref _counts,
            choices.Length == 0 ? engine.Counts : Counting.Up(engine.Indicate<Natural, Counting>(choices))
        );

    private Scaled[] Weights => _weights ?? Once.Publish(ref _weights, Weighing.Up(WeighFacts()));

    private Walk<Natural, Counting> Counting => new(engine.Graph);

    private Walk<Scaled, Weighing> Weighing => new(engine.Graph);

    public static BigInteger Count(Engine engine, Restriction[] choices)
    {
        if (!engine.KeepsCounts)
        {
            return new Walk<Natural, Counting>(engine.Graph)
                .Total(engine.Indicate<Natural, Counting>(choices), engine.Parents)
                .Value;
        }

        if (choices.Length == 0)
        {
            return engine.Counts[engine.Graph.Root].Value;
        }

        Workspace workspace = engine.Workspaces.Rent();
        engine.ListExcluded(choices, workspace.Counter.Excluded);
        BigInteger count = workspace.Counter.Count();
        engine.Workspaces.Return(workspace);
        return count;
    }

    /// <summary>How many solutions have a literal of the plan.</summary>
    public BigInteger CountOf(int literal)
    {
        Natural[] byFact = _countsByFact ?? Once.Publish(ref _countsByFact, Counting.Down(Counts));
        BigInteger withFact = byFact[Literal.Variable(literal)].Value;
        return Literal.IsPositive(literal) ? withFact : byFact[0].Value - withFact;
    }

    /// <summary>The share of the total weight that the solutions with a choice have.</summary>
    public double ProbabilityOf(Restriction choice)
    {
        Scaled[] byFact = _weightsByFact ?? Once.Publish(ref _weightsByFact, Weighing.Down(Weights));
        Scaled sum = default;
        foreach (int fact in choice.Admitted.SelectMany(engine.Plan.Cells.FactsOf))
        {
            sum += byFact[fact];
        }

        return Math.Min(1, (sum / TotalWeight).ToDouble());
    }

    public ulong[] FactsAt(BigInteger index) => Ranking.FactsAt(engine.Graph, Counts, index);

    public ulong[] FindHeaviest()
    {
        var walk = new Walk<Scaled, Heaviest>(engine.Graph);
        return walk.Trace(walk.Up(WeighFacts()));
    }

    /// <summary>A solution with the least value of the objective times <paramref name="sign"/>.</summary>
    public ulong[] FindCheapest(ModelObjective objective, int sign)
    {
        BigInteger?[] costs = engine.Indicate<BigInteger?, Cheapest>(choices);
        for (int i = 0; i < objective.Literals.Length; i++)
        {
            engine.Attach<BigInteger?, Cheapest>(costs, objective.Literals[i], sign * objective.Amounts[i]);
        }

        var walk = new Walk<BigInteger?, Cheapest>(engine.Graph);
        return walk.Trace(walk.Up(costs));
    }

    private Sampler NewUniformSampler() =>
        new(engine.Graph, Weighing.Up(engine.Indicate<Scaled, Weighing>(choices)), () => Counts);

    private Scaled[] WeighFacts()
    {
        Scaled[] weights = engine.Indicate<Scaled, Weighing>(choices);
        foreach (LiteralWeight weight in engine.Model.Weights)
        {
            engine.Attach<Scaled, Weighing>(weights, weight.Literal, weight.Weight);
        }

        return weights;
    }
}
