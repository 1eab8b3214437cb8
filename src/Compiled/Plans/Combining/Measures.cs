using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using Compiled.Basics;
using Compiled.Basics.Diagrams;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;
using Compiled.Plans.Graphs;
using Compiled.Plans.JoinTrees;
using Compiled.Plans.Sums;

namespace Compiled.Plans.Combining;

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

    public Measures(Engine engine, Restriction[] choices, CancellationToken cancellation)
    {
        _engine = engine.Under(choices, cancellation);
        _engine.Unfold(cancellation);
        _choices = _engine == engine ? choices : Array.FindAll(choices, choice => choice.Patterns is null);
    }

    /// <summary>
    /// Whether <see cref="Count(Engine, Restriction[], CancellationToken)"/> can do without a space's own measures.
    /// </summary>
    public static bool CanCountAlone(Engine engine, Restriction[] choices, CancellationToken cancellation) =>
        engine.Plan.Sums.Length == 0 && !Engine.Narrows(choices) && engine.Unfold(cancellation).DenseTrees is null;

    /// <summary>A count that keeps nothing.</summary>
    public static BigInteger Count(Engine engine, Restriction[] choices, CancellationToken cancellation = default)
    {
        if (!CanCountAlone(engine, choices, cancellation))
        {
            return new Measures(engine, choices, cancellation).Count(cancellation);
        }

        if (!engine.KeepsCounts)
        {
            return new Walk<Natural, Counting>(engine.Graph)
                .Total(engine.Indicate<Natural, Counting>(choices), engine.Parents, cancellation)
                .Value;
        }

        Natural[] counts = engine.Counts(cancellation).Values;
        if (choices.Length == 0)
        {
            return counts[engine.Graph.Root].Value;
        }

        Workspace workspace = engine.Workspaces.Rent();
        Counter counter = workspace.CounterFrom(counts);
        engine.ListExcluded(choices, counter.Excluded);
        BigInteger count = counter.Count(cancellation);
        workspace.Return();
        return count;
    }

    public bool DrawsExactly(CancellationToken cancellation) => true;

    public BigInteger Count(CancellationToken cancellation) =>
        Counts(cancellation).WithoutSums(cancellation).Value * CountSums(cancellation);

    public Scaled Weigh(CancellationToken cancellation) => Weights(cancellation).Total(cancellation);

    public BigInteger CountOf(VariableImage variable, BigInteger code, CancellationToken cancellation)
    {
        if (!IsInGraph(variable))
        {
            return Count(_engine, Arrays.Append(_choices, variable.Only(code)), cancellation);
        }

        int literal = variable.Literals[(int)code];
        BigInteger withFact = Counts(cancellation).ByFact(cancellation)[Literal.Variable(literal)].Value;
        return (Literal.IsPositive(literal) ? withFact : Counts(cancellation).ByFact(cancellation)[0].Value - withFact)
            * CountSums(cancellation);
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
            Scaled share = new Measures(_engine, Arrays.Append(_choices, choice), cancellation).Weigh(cancellation);
            return Math.Min(1, (share / Weigh(cancellation)).ToDouble());
        }

        Scaled[] byFact = Weights(cancellation).ByFact(cancellation);
        Scaled sum = default;
        foreach (int fact in choice.Admitted.SelectMany(_engine.Plan.Cells.FactsOf))
        {
            sum += byFact[fact];
        }

        return Math.Min(1, (sum / Weights(cancellation).WithoutSums(cancellation)).ToDouble());
    }

    public void Draw(Random random, bool isWeighted, ulong[] facts, IntList pending, CancellationToken cancellation)
    {
        Drawing drawing = isWeighted ? Weighted(cancellation) : Uniform(cancellation);
        drawing.Graph.Draw(random, facts, pending);
        foreach (Drawer drawOther in drawing.Others)
        {
            drawOther(random, facts, cancellation);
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
        SumWalk<Natural, Counting>[] sums = Counts(cancellation).Sums(cancellation);
        var digits = new BigInteger[sums.Length];
        for (int sum = 0; sum < sums.Length; sum++)
        {
            index = BigInteger.DivRem(index, sums[sum].Total.Value, out digits[sum]);
        }

        BigInteger inTrees = BigInteger.DivRem(index, Counts(cancellation).Values[_engine.Graph.Root].Value, out index);
        ulong[] facts = Ranking.FactsAt(_engine.Graph, Counts(cancellation).Values, index);
        Counts(cancellation).Trees?.Descend(Forest.Numbered(inTrees), facts, cancellation);
        for (int sum = 0; sum < sums.Length; sum++)
        {
            SumPaths.TryTake(_engine.Sums[sum], sums[sum].Descend(SumPaths.Numbered(digits[sum]), cancellation), facts);
        }

        return facts;
    }

    public ulong[] FindHeaviest(CancellationToken cancellation) =>
        new Evaluation<Scaled, Heaviest>(_engine, WeighFacts(), cancellation).Trace(cancellation);

    public ulong[] FindCheapest(ModelObjective objective, int sign, CancellationToken cancellation) =>
        Price(objective.Literals, at => sign * objective.Amounts[at], cancellation).Trace(cancellation);

    public IEnumerable<Ranked> ListCheapest(ModelObjective objective, int sign, CancellationToken cancellation)
    {
        Evaluation<BigInteger?, Cheapest> costs = Price(
            objective.Literals,
            at => sign * objective.Amounts[at],
            cancellation
        );
        return BestFirst.List(pick => costs.Descend(pick, cancellation), cancellation);
    }

    public (BigInteger Least, BigInteger Most)? BoundsOf(VariableImage variable, CancellationToken cancellation)
    {
        WideCoding wide = variable.Definition.Wide!;
        BigInteger? least = Price(wide.Bits, bit => BigInteger.One << bit, cancellation).Total(cancellation);
        BigInteger? most = -Price(wide.Bits, bit => BigInteger.MinusOne << bit, cancellation).Total(cancellation);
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

    private Drawing Uniform(CancellationToken cancellation) =>
        _uniform ?? Once.Publish(ref _uniform, NewUniform(cancellation));

    private Drawing Weighted(CancellationToken cancellation) =>
        _weighted
        ?? Once.Publish(
            ref _weighted,
            _engine.Model.Weights.Count == 0 ? Uniform(cancellation) : NewWeighted(cancellation)
        );

    private Evaluation<Natural, Counting> Counts(CancellationToken cancellation) =>
        _counts
        ?? Once.Publish(
            ref _counts,
            _choices.Length == 0
                ? _engine.Counts(cancellation)
                : new(_engine, _engine.Indicate<Natural, Counting>(_choices), cancellation)
        );

    private Evaluation<Scaled, Weighing> Weights(CancellationToken cancellation) =>
        _weights ?? Once.Publish(ref _weights, new(_engine, WeighFacts(), cancellation));

    // The product of the counts of the parts with a sum.
    private BigInteger CountSums(CancellationToken cancellation)
    {
        if (_countOfSums is null)
        {
            BigInteger? product = 1;
            foreach (SumDiagram sum in _engine.Sums)
            {
                product *= SumCount.TryCount(sum, Counts(cancellation).Values, cancellation);
            }

            _countOfSums = new(product ?? Counts(cancellation).OfSums(cancellation).Value);
        }

        return _countOfSums.Value;
    }

    private bool IsInGraph(VariableImage variable) => variable.Wide is null && !_engine.IsInSum(variable.Literals);

    private Evaluation<BigInteger?, Cheapest> Price(
        int[] literals,
        Func<int, BigInteger> amountAt,
        CancellationToken cancellation
    )
    {
        BigInteger?[] costs = _engine.Indicate<BigInteger?, Cheapest>(_choices);
        for (int at = 0; at < literals.Length; at++)
        {
            _engine.Attach<BigInteger?, Cheapest>(costs, literals[at], amountAt(at));
        }

        return new(_engine, costs, cancellation);
    }

    private Drawing NewUniform(CancellationToken cancellation)
    {
        var rounded = new Evaluation<Scaled, Weighing>(
            _engine,
            _engine.Indicate<Scaled, Weighing>(_choices),
            cancellation
        );
        return new Drawing(
            new Sampler(_engine.Graph, rounded.Values, () => Counts(default).Values, cancellation),
            [.. _engine.Sums.Select(Draw), .. rounded.Trees is null ? [] : (Drawer[])[DrawTrees]]
        );

        void DrawTrees(Random random, ulong[] facts, CancellationToken later) =>
            _engine.DenseTrees!.Draw(rounded.Trees!, () => Counts(later).Trees!, random, facts, later);

        Drawer Draw(SumDiagram sum) =>
            new SumSampler<Natural, Counting>(
                sum,
                Counts(cancellation).Values,
                (total, random) => SumPaths.Numbered(Integers.Below(total.Value, random)),
                cancellation
            ).Draw;
    }

    private Drawing NewWeighted(CancellationToken cancellation)
    {
        Evaluation<Scaled, Weighing> weights = Weights(cancellation);
        return new Drawing(
            new Sampler(_engine.Graph, weights.Values, null, cancellation),
            [.. _engine.Sums.Select(Draw), .. weights.Trees is null ? [] : (Drawer[])[DrawTrees]]
        );

        void DrawTrees(Random random, ulong[] facts, CancellationToken later) =>
            weights.Trees!.Descend(SumPaths.Weighted(random), facts, later);

        Drawer Draw(SumDiagram sum) =>
            new SumSampler<Scaled, Weighing>(
                sum,
                weights.Values,
                (_, random) => SumPaths.Weighted(random),
                cancellation
            ).Draw;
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

    private delegate void Drawer(Random random, ulong[] facts, CancellationToken cancellation);

    /// <summary>
    /// How to draw a solution: from the graph, and then from each part with a sum and from any dense trees.
    /// </summary>
    private sealed record Drawing(Sampler Graph, Drawer[] Others);
}
