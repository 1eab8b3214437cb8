using System.Numerics;
using Compiled.Compiler;
using Compiled.Queries;
using Compiled.Support;

namespace Compiled;

// The questions about all the solutions at once: counts, samples, probabilities and the best.
public sealed partial class Space<T>
{
    private IMeasures? _measures;

    /// <summary>
    /// Whether <see cref="Sample(Random)"/> is exact. It is, unless part of the model is left to the solver and the
    /// space has no plan of it. The space makes one where that is cheap, and keeps the one that an exact query makes.
    /// </summary>
    public bool SamplesExactly => Measures.DrawsExactly(default);

    private IMeasures Measures => _measures ?? Once.Publish(ref _measures, Engine.Measure(_choices));

    /// <summary>
    /// A random solution: by weight if the model has weights, and otherwise uniform. That is exact if
    /// <see cref="SamplesExactly"/> says so, and approximate if not.
    /// </summary>
    /// <param name="random">The source of randomness. A seeded one gives the same samples on every machine.</param>
    /// <exception cref="NoSolutionException">There is none.</exception>
    public T Sample(Random? random = null) => Draw(random, isWeighted: true, default);

    /// <inheritdoc cref="Sample(Random)"/>
    public T Sample(Random? random, CancellationToken cancellationToken) =>
        Draw(random, isWeighted: true, cancellationToken);

    /// <summary>A random solution, each exactly as likely as any other whatever its weight.</summary>
    /// <param name="random">The source of randomness. A seeded one gives the same samples on every machine.</param>
    /// <exception cref="NoSolutionException">There is none.</exception>
    /// <exception cref="BudgetExceededException">What the choices leave of a solver plan does not fit.</exception>
    public T SampleUniformly(Random? random = null) => Draw(random, isWeighted: false, default);

    /// <inheritdoc cref="SampleUniformly(Random)"/>
    public T SampleUniformly(Random? random, CancellationToken cancellationToken) =>
        Draw(random, isWeighted: false, cancellationToken);

    /// <summary>How many solutions there are.</summary>
    /// <exception cref="BudgetExceededException">What the choices leave of a solver plan does not fit.</exception>
    public BigInteger Count() => Count(default);

    /// <inheritdoc cref="Count()"/>
    public BigInteger Count(CancellationToken cancellationToken) =>
        Engine.Solving is null && Queries.Measures.CanCountAlone(Engine, _choices)
            ? Queries.Measures.Count(Engine, _choices, cancellationToken)
            : Measures.Count(cancellationToken);

    /// <summary>All the solutions, one at a time, in the order of <see cref="ElementAt(BigInteger)"/>.</summary>
    public IEnumerable<T> Enumerate() => Enumerate(default);

    /// <inheritdoc cref="Enumerate()"/>
    public IEnumerable<T> Enumerate(CancellationToken cancellationToken)
    {
        foreach (ulong[] facts in Measures.List(cancellationToken))
        {
            yield return _model.Create(facts);
        }
    }

    /// <summary>
    /// The solution at a position, in an order that stays the same as long as the plan and the choices do.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is negative, or not below the count.</exception>
    /// <exception cref="BudgetExceededException">What the choices leave of a solver plan does not fit.</exception>
    public T ElementAt(BigInteger index) => ElementAt(index, default);

    /// <inheritdoc cref="ElementAt(BigInteger)"/>
    public T ElementAt(BigInteger index, CancellationToken cancellationToken) =>
        Measures.Count(cancellationToken) is var count && index.Sign >= 0 && index < count
            ? _model.Create(Measures.FactsAt(index, cancellationToken))
            : throw new ArgumentOutOfRangeException(
                nameof(index),
                $"The index is {index}, but the space has {count} solutions."
            );

    /// <summary>
    /// The share of the solutions' weight that those with a choice have. One pass serves all choices.
    /// </summary>
    /// <exception cref="NoSolutionException">There is no solution.</exception>
    /// <exception cref="BudgetExceededException">What the choices leave of a solver plan does not fit.</exception>
    public double Probability(Choice<T> choice) => Probability(choice, default);

    /// <inheritdoc cref="Probability(Choice{T})"/>
    public double Probability(Choice<T> choice, CancellationToken cancellationToken) =>
        Solvable(cancellationToken).ProbabilityOf(Own(choice), cancellationToken);

    /// <summary>
    /// The base-10 logarithm of the solutions' total weight, which may be far outside a double's range.
    /// </summary>
    /// <returns>Negative infinity if there is no solution.</returns>
    /// <exception cref="BudgetExceededException">What the choices leave of a solver plan does not fit.</exception>
    public double Log10Weight() => Log10Weight(default);

    /// <inheritdoc cref="Log10Weight()"/>
    public double Log10Weight(CancellationToken cancellationToken) => Measures.Weigh(cancellationToken).Log10;

    /// <summary>A solution of the greatest weight.</summary>
    /// <exception cref="NoSolutionException">There is none.</exception>
    public T MostLikely() => MostLikely(default);

    /// <inheritdoc cref="MostLikely()"/>
    public T MostLikely(CancellationToken cancellationToken) =>
        _model.Create(Solvable(cancellationToken).FindHeaviest(cancellationToken));

    /// <summary>A solution with the least value of an objective.</summary>
    /// <exception cref="NoSolutionException">There is none.</exception>
    public T Minimize(Objective<T> objective) => Optimize(objective, sign: 1, default);

    /// <inheritdoc cref="Minimize(Objective{T})"/>
    public T Minimize(Objective<T> objective, CancellationToken cancellationToken) =>
        Optimize(objective, sign: 1, cancellationToken);

    /// <summary>A solution with the greatest value of an objective.</summary>
    /// <exception cref="NoSolutionException">There is none.</exception>
    public T Maximize(Objective<T> objective) => Optimize(objective, sign: -1, default);

    /// <inheritdoc cref="Maximize(Objective{T})"/>
    public T Maximize(Objective<T> objective, CancellationToken cancellationToken) =>
        Optimize(objective, sign: -1, cancellationToken);

    private IMeasures Solvable(CancellationToken cancellation) =>
        HasSolution(cancellation) ? Measures : throw new NoSolutionException(Explain(cancellation));

    private T Optimize(Objective<T> objective, int sign, CancellationToken cancellation) =>
        _model.Create(Solvable(cancellation).FindCheapest(Check.NotNull(objective).Definition, sign, cancellation));

    private T Draw(Random? random, bool isWeighted, CancellationToken cancellation)
    {
        IMeasures measures = Solvable(cancellation);
        Workspace workspace = Engine.Workspaces.Rent();
        T solution = _model.Create(workspace.Draw(measures, random ?? workspace.Random, isWeighted, cancellation));
        Engine.Workspaces.Return(workspace);
        return solution;
    }
}
