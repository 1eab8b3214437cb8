using System.Numerics;
using Compiled.Basics;
using Compiled.Conditions;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.Combining;

namespace Compiled;

// The questions about the best solutions.
public sealed partial class Space<T>
{
    /// <summary>A solution of the greatest weight.</summary>
    /// <exception cref="NoSolutionException">There is none.</exception>
    public T MostLikely() => MostLikely(default);

    /// <inheritdoc cref="MostLikely()"/>
    public T MostLikely(CancellationToken cancellationToken)
    {
        Setting setting = Solvable(cancellationToken);
        return _model.Create(setting.Engine, setting.Measure(cancellationToken).FindHeaviest(cancellationToken));
    }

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

    /// <summary>The least and the greatest value of an objective that some solution has.</summary>
    /// <exception cref="NoSolutionException">There is no solution.</exception>
    /// <exception cref="OverflowException">The objective is a double beyond the range of a decimal.</exception>
    public (decimal Min, decimal Max) Bounds(Objective<T> objective, CancellationToken cancellationToken = default)
    {
        (ModelObjective definition, Setting setting) = Prepare(Own(objective), cancellationToken);
        return (Find(1), Find(-1));

        decimal Find(int sign)
        {
            ulong[] facts = setting.Measure(cancellationToken).FindCheapest(definition, sign, cancellationToken);
            return AddendSum.ValueOf(definition, setting.Engine.AddUp(definition, facts)).ToDecimal();
        }
    }

    /// <summary>All the solutions from the least value of an objective up, each found when it is read.</summary>
    public IEnumerable<T> OrderBy(Objective<T> objective, CancellationToken cancellationToken = default) =>
        Order(Own(objective), sign: 1, cancellationToken);

    /// <summary>All the solutions from the greatest value of an objective down, each found when it is read.</summary>
    public IEnumerable<T> OrderByDescending(Objective<T> objective, CancellationToken cancellationToken = default) =>
        Order(Own(objective), sign: -1, cancellationToken);

    /// <summary>
    /// The solution that differs from a configuration in the fewest variables, as a copy that keeps all its other
    /// properties. A number that has to change moves as little as it then can.
    /// </summary>
    /// <param name="configuration">
    /// Any configuration, even one with values that its variables no longer have. It is not changed.
    /// </param>
    /// <param name="cancellationToken">Ends the work early.</param>
    /// <exception cref="NoSolutionException">There is no solution.</exception>
    public T Nearest(T configuration, CancellationToken cancellationToken = default)
    {
        Solvable(cancellationToken);
        return new NearestSolution<T>(
            _model,
            configuration ?? throw new ArgumentNullException(nameof(configuration)),
            cancellationToken
        ).Within(this);
    }

    /// <summary>A solution that has as many as it can of some choices, of which each is of one value.</summary>
    internal T FindMostOf(Choice<T>[] wanted, CancellationToken cancellation)
    {
        Setting setting = Knowing(wanted.Select(choice => choice.Variable)).SettingOf(cancellation);
        int[] literals = Array.ConvertAll(wanted, choice =>
            setting.Engine.ImageOf(choice.Restriction).RequiredInTheory[0]
        );
        var kept = new ModelObjective("kept", literals, Array.ConvertAll(literals, _ => BigInteger.One));
        return _model.Create(setting.Engine, setting.Measure(cancellation).FindCheapest(kept, sign: -1, cancellation));
    }

    private T Optimize(Objective<T> objective, int sign, CancellationToken cancellation)
    {
        (ModelObjective definition, Setting setting) = Prepare(Own(objective), cancellation);
        return _model.Create(
            setting.Engine,
            setting.Measure(cancellation).FindCheapest(definition, sign, cancellation)
        );
    }

    private Objective<T> Own(Objective<T> objective)
    {
        Check.NotNull(objective).DefinitionIn(_model, nameof(objective));
        return objective;
    }

    // An objective that was made for a space may need a plan with more variables.
    private (ModelObjective Objective, Setting Setting) Prepare(Objective<T> objective, CancellationToken cancellation)
    {
        Setting setting = Solvable(cancellation);
        setting =
            objective.Derived.Length == 0
                ? setting
                : Knowing(objective.Derived.Select(part => part.Variable)).SettingOf(cancellation);
        return (objective.In(setting.Engine), setting);
    }

    private IEnumerable<T> Order(Objective<T> objective, int sign, CancellationToken cancellation)
    {
        if (!HasSolution(cancellation))
        {
            yield break;
        }

        (ModelObjective definition, Setting setting) = Prepare(objective, cancellation);
        foreach (Ranked ranked in setting.Measure(cancellation).ListCheapest(definition, sign, cancellation))
        {
            yield return _model.Create(setting.Engine, ranked.Facts);
        }
    }
}
