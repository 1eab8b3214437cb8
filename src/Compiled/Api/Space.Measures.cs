using System.Numerics;
using Compiled.Compiler;
using Compiled.Plans;
using Compiled.Plans.Combining;

namespace Compiled;

// The questions about all the solutions at once: counts, samples and probabilities.
public sealed partial class Space<T>
{
    /// <summary>
    /// Whether <see cref="Sample(Random)"/> is exact. It is, unless part of the model is left to the solver and the
    /// space has no plan of it. The space makes one where that is cheap, and keeps the one that an exact query makes.
    /// </summary>
    public bool SamplesExactly => SettingOf(default).Measure(default).DrawsExactly(default);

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
        (_setting is null && !_hasConditions ? _model.Engine.TryCount(_choices, cancellationToken) : null)
        ?? SettingOf(cancellationToken).Measure(cancellationToken).Count(cancellationToken);

    /// <summary>All the solutions, one at a time, in the order of <see cref="ElementAt(BigInteger)"/>.</summary>
    public IEnumerable<T> Enumerate() => Enumerate(default);

    /// <inheritdoc cref="Enumerate()"/>
    public IEnumerable<T> Enumerate(CancellationToken cancellationToken)
    {
        Setting setting = SettingOf(cancellationToken);
        foreach (ulong[] facts in setting.Measure(cancellationToken).List(cancellationToken))
        {
            yield return _model.Create(setting.Engine, facts);
        }
    }

    /// <summary>
    /// The solution at a position, in an order that stays the same as long as the plan and the choices do.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is negative, or not below the count.</exception>
    /// <exception cref="BudgetExceededException">What the choices leave of a solver plan does not fit.</exception>
    public T ElementAt(BigInteger index) => ElementAt(index, default);

    /// <inheritdoc cref="ElementAt(BigInteger)"/>
    public T ElementAt(BigInteger index, CancellationToken cancellationToken)
    {
        Setting setting =
            index.Sign >= 0
                ? SettingOf(cancellationToken)
                : throw new ArgumentOutOfRangeException(
                    nameof(index),
                    $"The index is {index}, and cannot be negative."
                );
        BigInteger count = setting.Measure(cancellationToken).Count(cancellationToken);
        return index < count
            ? _model.Create(setting.Engine, setting.Measure(cancellationToken).FactsAt(index, cancellationToken))
            : throw new ArgumentOutOfRangeException(
                nameof(index),
                $"The index is {index}, but the space has {count} solutions."
            );
    }

    /// <summary>
    /// The share of the solutions' weight that those with a choice have. One pass serves all choices.
    /// </summary>
    /// <exception cref="NoSolutionException">There is no solution.</exception>
    /// <exception cref="BudgetExceededException">What the choices leave of a solver plan does not fit.</exception>
    public double Probability(Choice<T> choice) => Probability(choice, default);

    /// <inheritdoc cref="Probability(Choice{T})"/>
    public double Probability(Choice<T> choice, CancellationToken cancellationToken)
    {
        Restriction restriction = Own(choice);
        Setting setting = Knowing(choice.Variable).Solvable(cancellationToken);
        return setting.ProbabilityOf(setting.Engine.ImageOf(restriction), cancellationToken);
    }

    /// <summary>
    /// The base-10 logarithm of the solutions' total weight, which may be far outside a double's range.
    /// </summary>
    /// <returns>Negative infinity if there is no solution.</returns>
    /// <exception cref="BudgetExceededException">What the choices leave of a solver plan does not fit.</exception>
    public double Log10Weight() => Log10Weight(default);

    /// <inheritdoc cref="Log10Weight()"/>
    public double Log10Weight(CancellationToken cancellationToken) =>
        SettingOf(cancellationToken).Measure(cancellationToken).Weigh(cancellationToken).Log10;

    private Setting Solvable(CancellationToken cancellation) =>
        HasSolution(cancellation) ? SettingOf(cancellation) : throw NoSolution(cancellation);

    private T Draw(Random? random, bool isWeighted, CancellationToken cancellation)
    {
        Setting setting = Solvable(cancellation);
        Workspace workspace = setting.Engine.Workspaces.Rent();
        T solution = _model.Create(
            setting.Engine,
            workspace.Draw(setting.Measure(cancellation), random ?? workspace.Random, isWeighted, cancellation)
        );
        workspace.Return();
        return solution;
    }
}
