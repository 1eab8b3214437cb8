using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Conditions;
using Compiled.Modelling.Theories;
using Compiled.Plans.Combining;

namespace Compiled;

/// <summary>
/// A number to minimize, order by or bound, in the model <typeparamref name="T"/>: a member marked
/// <see cref="ObjectiveAttribute"/>, or one that a space or a builder has made.
/// </summary>
public sealed class Objective<T>
{
    // Null until its builder builds.
    private TypedModel<T>? _model;

    // Its amounts on literals that the model's theory has. They are all of them, unless it was made for a space.
    private ModelObjective _own;

    internal Objective(TypedModel<T>? model, ModelObjective definition, ModelObjective? own = null) =>
        (_model, Definition, _own) = (model, definition, own ?? definition);

    /// <summary>Its name.</summary>
    public string Name => Definition.Name;

    internal ModelObjective Definition { get; private set; }

    /// <summary>The other amounts, each on a derived variable.</summary>
    internal (Variable Variable, BigInteger Amount)[] Derived { get; init; } = [];

    private TypedModel<T> Model => _model ?? throw TypedModel<T>.NotBuilt(Name);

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

    /// <summary>Its value in a solution.</summary>
    /// <exception cref="ArgumentException">It is no solution, and the value cannot be told without being one.</exception>
    /// <exception cref="OverflowException">The objective is a double beyond the range of a decimal.</exception>
    public decimal ValueIn(T solution)
    {
        Dictionary<int, int> owners = Model.Engine.Model.Owners;
        if (
            Derived.Length == 0
            && Array.TrueForAll(_own.Literals, literal =>
                literal <= Literal.False || owners.ContainsKey(Literal.Variable(literal))
            )
        )
        {
            BigInteger total = _own
                .Amounts.Where((_, at) => Holds(_own.Literals[at]))
                .Aggregate(BigInteger.Zero, BigInteger.Add);
            return AddendSum.ValueOf(_own, total).ToDecimal();
        }

        Space<T> same = Model.All.WithValuesOf(solution);
        return same.IsConsistent
            ? same.Bounds(this).Min
            : throw new ArgumentException($"It is not a solution. {same.Explain()}", nameof(solution));

        bool Holds(int literal) =>
            literal <= Literal.False
                ? literal == Literal.True
                : Model.VariableAt(owners[Literal.Variable(literal)]) is var variable
                    && variable.Definition.Holds(literal, Model.CodeIn(solution, variable));
    }

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    /// <summary>Its definition, after checking that it is a model's, since models can share a type.</summary>
    internal ModelObjective DefinitionIn(TypedModel<T> model, string parameter) =>
        model == _model
            ? Definition
            : throw new ArgumentException($"{Name} is an objective of another model.", parameter);

    /// <summary>Makes it a model's, when its builder builds.</summary>
    internal void Join(TypedModel<T> model, ModelObjective definition) =>
        (_model, Definition, _own) = (model, definition, definition);

    /// <summary>All its amounts, on the literals of an engine that has its derived variables.</summary>
    internal ModelObjective In(Engine engine) =>
        Derived.Length == 0
            ? _own
            : _own with
            {
                Literals =
                [
                    .. _own.Literals,
                    .. Derived.Select(part => engine.ImageOf(part.Variable.Image).Definition.Literals[1]),
                ],
                Amounts = [.. _own.Amounts, .. Derived.Select(part => part.Amount)],
            };

    // A double stands for the shortest digits that give it, so that 0.3 is not a little less than 0.3m.
    private Choice<T> Bound(Relation relation, object limit) =>
        Model.ChoiceOf(
            Comparison.Of(
                Model.Engine.Model,
                [new Addend(1, Condition.Always, Objective: Definition)],
                relation,
                Fraction.AsWritten(limit)
                    ?? throw new ArgumentOutOfRangeException(nameof(limit), limit, "A limit has to be a number.")
            )
        );
}
