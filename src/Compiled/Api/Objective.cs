using Compiled.Basics.Numbers;
using Compiled.Conditions;
using Compiled.Modelling.Theories;

namespace Compiled;

/// <summary>
/// A member of the model <typeparamref name="T"/> marked <see cref="ObjectiveAttribute"/>, to minimize, order by or
/// bound.
/// </summary>
public sealed class Objective<T>
{
    private readonly TypedModel<T> _model;

    internal Objective(TypedModel<T> model, ModelObjective definition) => (_model, Definition) = (model, definition);

    /// <summary>The member's name.</summary>
    public string Name => Definition.Name;

    internal ModelObjective Definition { get; }

    /// <summary>The choice that the objective is at most a limit.</summary>
    public Choice<T> AtMost(decimal limit) => Bound(Relation.AtMost, limit);

    /// <inheritdoc cref="AtMost(decimal)"/>
    public Choice<T> AtMost(long limit) => Bound(Relation.AtMost, limit);

    /// <inheritdoc cref="AtMost(decimal)"/>
    /// <exception cref="ArgumentOutOfRangeException">The limit is NaN.</exception>
    public Choice<T> AtMost(double limit) => Bound(Relation.AtMost, limit);

    /// <summary>The choice that the objective is at least a limit.</summary>
    public Choice<T> AtLeast(decimal limit) => Bound(Relation.AtLeast, limit);

    /// <inheritdoc cref="AtLeast(decimal)"/>
    public Choice<T> AtLeast(long limit) => Bound(Relation.AtLeast, limit);

    /// <inheritdoc cref="AtLeast(decimal)"/>
    /// <exception cref="ArgumentOutOfRangeException">The limit is NaN.</exception>
    public Choice<T> AtLeast(double limit) => Bound(Relation.AtLeast, limit);

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    /// <summary>Its definition, after checking that it is a model's, since models can share a type.</summary>
    internal ModelObjective DefinitionIn(TypedModel<T> model, string parameter) =>
        model == _model
            ? Definition
            : throw new ArgumentException($"{Name} is an objective of another model.", parameter);

    // A double stands for the shortest digits that give it, so that 0.3 is not a little less than 0.3m.
    private Choice<T> Bound(Relation relation, object limit) =>
        _model.ChoiceOf(
            Comparison.Of(
                _model.Engine.Model,
                [new Addend(1, Condition.Always, Objective: Definition)],
                relation,
                Fraction.AsWritten(limit)
                    ?? throw new ArgumentOutOfRangeException(nameof(limit), limit, "A limit has to be a number.")
            )
        );
}
