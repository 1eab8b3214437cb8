using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using Compiled.Clauses;
using Compiled.Models;
using Compiled.Numbers;
using Compiled.Plans;
using Compiled.Propagation;
using Compiled.Support;
using Compiled.Walks;

namespace Compiled.Queries;

/// <summary>The sums of products under one set of choices, each worked out at most once.</summary>
internal sealed class Measures : IMeasures
{
    private readonly Engine _engine;

    // The choices that are literals. The others have narrowed the engine's plan.
    private readonly Restriction[] _choices;
    private Evaluation<Natural, Counting>? _counts;
    private Evaluation<Scaled, Weighing>? _weights;
    private StrongBox<BigInteger>? _countOfSums;
    private Drawing? _uniform;
    private Drawing? _weighted;
    private ConcurrentDictionary<int, PossibleCodes>? _possible;

    public Measures(Engine engine, Restriction[] choices)
    {
        _engine = engine.Under(choices);
        _choices = _engine == engine ? choices : Array.FindAll(choices, choice => choice.Patterns is null);
    }

    private Drawing Uniform => _uniform ?? Once.Publish(ref _uniform, NewUniform());

    private Drawing Weighted =>
        _weighted ?? Once.Publish(ref _weighted, _engine.Model.Weights.Count == 0 ? Uniform : NewWeighted());

    private Evaluation<Natural, Counting> Counts =>
        _counts
        ?? Once.Publish(
            ref _counts,
            _choices.Length == 0 ? _engine.Counts : new(_engine, _engine.Indicate<Natural, Counting>(_choices))
        );

    private Evaluation<Scaled, Weighing> Weights => _weights ?? Once.Publish(ref _weights, new(_engine, WeighFacts()));

    /// <summary>
    /// Whether <see cref="Count(Engine, Restriction[], CancellationToken)"/> can do without a space's own measures.
    /// </summary>
    public static bool CanCountAlone(Engine engine, Restriction[] choices) =>
        engine.Plan.Sums.Length == 0 && !Engine.Narrows(choices) && engine.DenseTrees is null;

    /// <summary>A count that keeps nothing.</summary>
    public static BigInteger Count(Engine engine, Restriction[] choices, CancellationToken cancellation = default)
    {
        if (!CanCountAlone(engine, choices))
        {
            return new Measures(engine, choices).Count(cancellation);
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

    public bool DrawsExactly(CancellationToken cancellation) => true;

    public BigInteger Count(CancellationToken cancellation) =>
        Counts.WithoutSums(cancellation).Value * CountSums(cancellation);

    public Scaled Weigh(CancellationToken cancellation) => Weights.Finish(cancellation).Total;

    public BigInteger CountOf(VariableImage variable, BigInteger code, CancellationToken cancellation)
    {
        if (!IsInGraph(variable))
        {
            return Count(_engine, Arrays.Append(_choices, variable.Only(code)), cancellation);
        }

        int literal = variable.Literals[(int)code];
        BigInteger withFact = Counts.ByFact[Literal.Variable(literal)].Value;
        return (Literal.IsPositive(literal) ? withFact : Counts.ByFact[0].Value - withFact) * CountSums(cancellation);
    }

    public double ProbabilityOf(Restriction choice, CancellationToken cancellation)
    {
        if (!IsInGraph(choice.Variable) && _engine.Model.Weights.Count == 0)
        {
            return (
                Scaled.From(Count(_engine, Arrays.Append(_choices, choice), cancellation))
                / Scaled.From(Count(cancellation))
            ).ToDouble();
        }

        if (!IsInGraph(choice.Variable))
        {
            Scaled share = new Measures(_engine, Arrays.Append(_choices, choice)).Weigh(cancellation);
            return Math.Min(1, (share / Weigh(cancellation)).ToDouble());
        }

        Scaled[] byFact = Weights.ByFact;
        Scaled sum = default;
        foreach (int fact in choice.Admitted.SelectMany(_engine.Plan.Cells.FactsOf))
        {
            sum += byFact[fact];
        }

        return Math.Min(1, (sum / Weights.WithoutSums(cancellation)).ToDouble());
    }

    public void Draw(Random random, bool isWeighted, ulong[] facts, IntList pending, CancellationToken cancellation)
    {
        Drawing drawing = isWeighted ? Weighted : Uniform;
        drawing.Graph.Draw(random, facts, pending);
        foreach (Action<Random, ulong[]> drawOther in drawing.Others)
        {
            drawOther(random, facts);
        }
    }

    public IEnumerable<ulong[]> List(CancellationToken cancellation)
    {
        for (BigInteger index = 0, count = Count(cancellation); index < count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return FactsAt(index, cancellation);
        }
    }

    // Each part with a sum takes a digit of the number.
    public ulong[] FactsAt(BigInteger index, CancellationToken cancellation)
    {
        SumWalk<Natural, Counting>[] sums = Counts.Finish(cancellation).Sums;
        var digits = new BigInteger[sums.Length];
        for (int sum = 0; sum < sums.Length; sum++)
        {
            index = BigInteger.DivRem(index, sums[sum].Total.Value, out digits[sum]);
        }

        BigInteger inTrees = BigInteger.DivRem(index, Counts.Values[_engine.Graph.Root].Value, out index);
        ulong[] facts = Ranking.FactsAt(_engine.Graph, Counts.Values, index);
        Counts.Trees?.Descend(Forest.Numbered(inTrees), facts);
        for (int sum = 0; sum < sums.Length; sum++)
        {
            SumPaths.TryTake(_engine.Sums[sum], sums[sum].Descend(SumPaths.Numbered(digits[sum])), facts);
        }

        return facts;
    }

    public ulong[] FindHeaviest(CancellationToken cancellation) =>
        new Evaluation<Scaled, Heaviest>(_engine, WeighFacts()).Finish(cancellation).Trace();

    public ulong[] FindCheapest(ModelObjective objective, int sign, CancellationToken cancellation) =>
        Price(objective.Literals, at => sign * objective.Amounts[at]).Finish(cancellation).Trace();

    public IEnumerable<Ranked> ListCheapest(ModelObjective objective, int sign, CancellationToken cancellation) =>
        BestFirst.List(
            Price(objective.Literals, at => sign * objective.Amounts[at]).Finish(cancellation).Descend,
            cancellation
        );

    public (BigInteger Least, BigInteger Most)? BoundsOf(VariableImage variable, CancellationToken cancellation)
    {
        WideCoding wide = variable.Definition.Wide!;
        BigInteger? least = Price(wide.Bits, bit => BigInteger.One << bit).Finish(cancellation).Total;
        BigInteger? most = -Price(wide.Bits, bit => BigInteger.MinusOne << bit).Finish(cancellation).Total;
        return least is null || most is null ? null : (wide.CodeOf(least.Value), wide.CodeOf(most.Value));
    }

    public PossibleCodes PossibleCodesOf(VariableImage variable, CancellationToken cancellation) =>
        (_possible ?? Once.Publish(ref _possible, new())).GetOrAdd(variable.Index, _ =>
            PossibleCodes.Of(
                variable.Definition,
                diagrams => Project(variable.Definition.Wide!.Bits, diagrams, cancellation),
                cancellation
            )
        );

    public int Project(int[] literals, Diagrams diagrams, CancellationToken cancellation) =>
        _engine.Project(_choices, literals, diagrams, cancellation);

    // The product of the counts of the parts with a sum.
    private BigInteger CountSums(CancellationToken cancellation)
    {
        if (_countOfSums is null)
        {
            BigInteger? product = 1;
            foreach (SumDiagram sum in _engine.Sums)
            {
                product *= SumCount.TryCount(sum, Counts.Values, cancellation);
            }

            _countOfSums = new(product ?? Counts.Finish(cancellation).OfSums.Value);
        }

        return _countOfSums.Value;
    }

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

    private Drawing NewUniform()
    {
        Scaled[] shares = new Walk<Scaled, Weighing>(_engine.Graph).Up(_engine.Indicate<Scaled, Weighing>(_choices));
        return new Drawing(
            new Sampler(_engine.Graph, shares, () => Counts.Values),
            [
                .. _engine.Sums.Select(Draw),
                .. _engine.DenseTrees is { } trees ? [DrawTrees(trees)] : Array.Empty<Action<Random, ulong[]>>(),
            ]
        );

        Action<Random, ulong[]> DrawTrees(Forest forest)
        {
            var rounded = new TreeWalk<Scaled, Weighing>(forest, shares, default);
            return (random, facts) => forest.Draw(rounded, () => Counts.Trees!, random, facts);
        }

        Action<Random, ulong[]> Draw(SumDiagram sum) =>
            new SumSampler<Natural, Counting>(sum, Counts.Values, (total, random) =>
                SumPaths.Numbered(Integers.Below(total.Value, random))
            ).Draw;
    }

    private Drawing NewWeighted()
    {
        return new Drawing(
            new Sampler(_engine.Graph, Weights.Values, null),
            [.. _engine.Sums.Select(Draw), .. Weights.Trees is null ? [] : (Action<Random, ulong[]>[])[DrawTrees]]
        );

        void DrawTrees(Random random, ulong[] facts) => Weights.Trees!.Descend(SumPaths.Weighted(random), facts);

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

    /// <summary>
    /// How to draw a solution: from the graph, and then from each part with a sum and from any dense trees.
    /// </summary>
    private sealed record Drawing(Sampler Graph, Action<Random, ulong[]>[] Others);
}
