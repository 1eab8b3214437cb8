using System.Collections.Concurrent;
using System.Numerics;
using Compiled.Clauses;
using Compiled.Models;
using Compiled.Numbers;
using Compiled.Plans;
using Compiled.Propagation;
using Compiled.Support;
using Compiled.Walks;

namespace Compiled.Queries;

/// <summary>The sums of products under one set of choices, each worked out at most once.</summary>
internal sealed class Measures
{
    private const int MostDiagramNodes = 1 << 24;

    private readonly Engine _engine;

    // The choices that are literals. The others have narrowed the engine's plan.
    private readonly Restriction[] _choices;
    private Evaluation<Natural, Counting>? _counts;
    private Evaluation<Scaled, Weighing>? _weights;
    private Drawing? _uniform;
    private Drawing? _weighted;
    private ConcurrentDictionary<int, PossibleCodes>? _possible;

    public Measures(Engine engine, Restriction[] choices)
    {
        _engine = engine.Under(choices);
        _choices = _engine == engine ? choices : Array.FindAll(choices, choice => choice.Patterns is null);
    }

    public Drawing Uniform => _uniform ?? Once.Publish(ref _uniform, NewUniform());

    public Drawing Weighted =>
        _weighted ?? Once.Publish(ref _weighted, _engine.Model.Weights.Count == 0 ? Uniform : NewWeighted());

    public BigInteger Total => Counts.Total.Value;

    public Scaled TotalWeight => Weights.Total;

    private Evaluation<Natural, Counting> Counts =>
        _counts
        ?? Once.Publish(
            ref _counts,
            _choices.Length == 0 ? _engine.Counts : new(_engine, _engine.Indicate<Natural, Counting>(_choices))
        );

    private Evaluation<Scaled, Weighing> Weights => _weights ?? Once.Publish(ref _weights, new(_engine, WeighFacts()));

    /// <summary>Whether <see cref="Count"/> can do without a space's own measures.</summary>
    public static bool CanCountAlone(Engine engine, Restriction[] choices) =>
        engine.Plan.Sums.Length == 0 && !Engine.Narrows(choices);

    /// <summary>A count that keeps nothing.</summary>
    public static BigInteger Count(Engine engine, Restriction[] choices)
    {
        if (!CanCountAlone(engine, choices))
        {
            return new Measures(engine, choices).Total;
        }

        if (!engine.KeepsCounts)
        {
            return new Walk<Natural, Counting>(engine.Graph)
                .Total(engine.Indicate<Natural, Counting>(choices), engine.Parents)
                .Value;
        }

        if (choices.Length == 0)
        {
            return engine.Counts.Values[engine.Graph.Root].Value;
        }

        Workspace workspace = engine.Workspaces.Rent();
        engine.ListExcluded(choices, workspace.Counter.Excluded);
        BigInteger count = workspace.Counter.Count();
        engine.Workspaces.Return(workspace);
        return count;
    }

    /// <summary>How many solutions have a variable's value.</summary>
    public BigInteger CountOf(VariableImage variable, BigInteger code)
    {
        if (!IsInGraph(variable))
        {
            return Count(_engine, Arrays.Append(_choices, variable.Only(code)));
        }

        int literal = variable.Literals[(int)code];
        BigInteger withFact = Counts.ByFact[Literal.Variable(literal)].Value;
        return (Literal.IsPositive(literal) ? withFact : Counts.ByFact[0].Value - withFact) * Counts.OfSums.Value;
    }

    /// <summary>The share of the total weight that the solutions with a choice have.</summary>
    public double ProbabilityOf(Restriction choice)
    {
        if (!IsInGraph(choice.Variable))
        {
            return Math.Min(
                1,
                (new Measures(_engine, Arrays.Append(_choices, choice)).TotalWeight / TotalWeight).ToDouble()
            );
        }

        Scaled[] byFact = Weights.ByFact;
        Scaled sum = default;
        foreach (int fact in choice.Admitted.SelectMany(_engine.Plan.Cells.FactsOf))
        {
            sum += byFact[fact];
        }

        return Math.Min(1, (sum / Weights.Values[_engine.Graph.Root]).ToDouble());
    }

    /// <summary>The solution with a number, of which each part with a sum takes a digit.</summary>
    public ulong[] FactsAt(BigInteger index)
    {
        SumWalk<Natural, Counting>[] sums = Counts.Sums;
        var digits = new BigInteger[sums.Length];
        for (int sum = 0; sum < sums.Length; sum++)
        {
            index = BigInteger.DivRem(index, sums[sum].Total.Value, out digits[sum]);
        }

        ulong[] facts = Ranking.FactsAt(_engine.Graph, Counts.Values, index);
        for (int sum = 0; sum < sums.Length; sum++)
        {
            SumPaths.TryTake(_engine.Sums[sum], sums[sum].Descend(SumPaths.Numbered(digits[sum])), facts);
        }

        return facts;
    }

    public ulong[] FindHeaviest() => new Evaluation<Scaled, Heaviest>(_engine, WeighFacts()).Trace();

    /// <summary>A solution with the least value of the objective times <paramref name="sign"/>.</summary>
    public ulong[] FindCheapest(ModelObjective objective, int sign) =>
        Price(objective.Literals, at => sign * objective.Amounts[at]).Trace();

    /// <summary>The least and the greatest code of a wide variable; null if there is no solution.</summary>
    public (BigInteger Least, BigInteger Most)? BoundsOf(WideCoding variable)
    {
        BigInteger? least = Price(variable.Bits, bit => BigInteger.One << bit).Total;
        BigInteger? most = -Price(variable.Bits, bit => BigInteger.MinusOne << bit).Total;
        return least is null || most is null ? null : (variable.CodeOf(least.Value), variable.CodeOf(most.Value));
    }

    /// <summary>The codes of a wide variable that some solution has.</summary>
    public PossibleCodes PossibleCodesOf(VariableImage variable) =>
        (_possible ?? Once.Publish(ref _possible, new())).GetOrAdd(variable.Index, _ => Project(variable.Definition));

    private bool IsInGraph(VariableImage variable) => variable.Wide is null && !_engine.IsInSum(variable.Literals);

    private Evaluation<BigInteger?, Cheapest> Price(int[] literals, Func<int, BigInteger> amountAt)
    {
        BigInteger?[] costs = _engine.Indicate<BigInteger?, Cheapest>(_choices);
        for (int at = 0; at < literals.Length; at++)
        {
            _engine.Attach<BigInteger?, Cheapest>(costs, literals[at], amountAt(at));
        }

        return new(_engine, costs);
    }

    private PossibleCodes Project(ModelVariable variable)
    {
        var diagrams = new Diagrams(MostDiagramNodes, default)
        {
            Refusal = $"The possible values of {variable.Name} are too scattered to list. Use Bounds or Allows.",
        };
        return new PossibleCodes(variable.Wide!, diagrams, _engine.Project(_choices, variable.Wide!.Bits, diagrams));
    }

    private Drawing NewUniform()
    {
        Scaled[] shares = new Walk<Scaled, Weighing>(_engine.Graph).Up(_engine.Indicate<Scaled, Weighing>(_choices));
        return new Drawing(
            new Sampler(_engine.Graph, shares, () => Counts.Values),
            Array.ConvertAll(_engine.Sums, Draw)
        );

        Action<Random, ulong[]> Draw(SumDiagram sum) =>
            new SumSampler<Natural, Counting>(sum, Counts.Values, (total, random) =>
                SumPaths.Numbered(Integers.Below(total.Value, random))
            ).Draw;
    }

    private Drawing NewWeighted()
    {
        return new Drawing(new Sampler(_engine.Graph, Weights.Values, null), Array.ConvertAll(_engine.Sums, Draw));

        Action<Random, ulong[]> Draw(SumDiagram sum) =>
            new SumSampler<Scaled, Weighing>(sum, Weights.Values, (_, random) => SumPaths.Weighted(random)).Draw;
    }

    private Scaled[] WeighFacts()
    {
        Scaled[] weights = _engine.Indicate<Scaled, Weighing>(_choices);
        foreach (LiteralWeight weight in _engine.Model.Weights)
        {
            _engine.Attach<Scaled, Weighing>(weights, weight.Literal, weight.Weight);
        }

        return weights;
    }
}

/// <summary>How to draw a solution: from the graph, and then from each part with a sum.</summary>
internal sealed record Drawing(Sampler Graph, Action<Random, ulong[]>[] Sums);
