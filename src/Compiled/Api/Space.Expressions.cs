using System.Linq.Expressions;
using System.Numerics;
using Compiled.Basics;
using Compiled.Conditions;
using Compiled.Conditions.Calculations;
using Compiled.Conditions.Expressions;
using Compiled.Conditions.Predicates;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled;

// Conditions and objectives that come as expressions.
public sealed partial class Space<T>
{
    /// <summary>
    /// The narrower space in which a predicate holds. Each side of an outermost <c>&amp;&amp;</c> becomes a choice of
    /// its own. Captured values are read now, and not again.
    /// </summary>
    /// <param name="predicate">Logic, arithmetic and look-ups on the model's variables and objectives.</param>
    /// <exception cref="NotSupportedException">
    /// Some part cannot be used, or throws or overflows in one of this space's solutions. The message names that part.
    /// </exception>
    public Space<T> Where(Expression<Func<T, bool>> predicate)
    {
        Node node = Reader.Read(_model, Check.NotNull(predicate), Reading.Lenient);
        (Condition condition, List<Risk> risks) = Refusals.WithinLimits(node, () =>
            Predicate.Of(_model.Engine.Model, node)
        );
        risks.ForEach(risk => RefuseIfReached(risk.Fails, risk.Test, NodeTerms.FormulaOf));
        return With((condition is Junction { IsAll: true } all ? all.Parts : [condition]).Select(_model.ChoiceOf));
    }

    /// <summary>
    /// An objective from an expression, for every space of this model. Captured values are read now, and not again.
    /// </summary>
    /// <param name="name">What choices and messages call it.</param>
    /// <param name="value">Arithmetic and look-ups on the model's variables and objectives.</param>
    /// <exception cref="NotSupportedException">
    /// Some part cannot be used, or throws or overflows in one of the model's solutions. The message names that part.
    /// </exception>
    public Objective<T> Objective(string name, Expression<Func<T, decimal>> value) => MakeObjective(name, value);

    /// <inheritdoc cref="Objective(string, Expression{Func{T, decimal}})"/>
    public Objective<T> Objective(string name, Expression<Func<T, long>> value) => MakeObjective(name, value);

    /// <inheritdoc cref="Objective(string, Expression{Func{T, decimal}})"/>
    public Objective<T> Objective(string name, Expression<Func<T, double>> value) => MakeObjective(name, value);

    private Objective<T> MakeObjective(string name, LambdaExpression value)
    {
        var definition = new CalculatedObjective(
            Check.NotBlank(name),
            Reader.Read(_model, Check.NotNull(value), Reading.Strict)
        );
        var formulas = new ModelFormulas(_model.Engine.Model, default);
        (Amounts amounts, int fails) = Refusals.WithinLimits(definition.Node, () =>
            NodeTerms.Run(formulas, definition.Node, CalculatedObjective.AmountsOf)
        );
        if (Refusals.WithinLimits(definition.Node, () => Example.Find(formulas, fails)) is not null)
        {
            _model.All.RefuseIfReached(
                Excerpt.Of(formulas, [fails])[0],
                definition.Node,
                CalculatedObjective.AmountsOf
            );
        }

        // Only what reads several variables at once needs a variable of its own.
        List<(int Literal, BigInteger Amount)> own = [];
        Dictionary<int, BigInteger> others = [];
        foreach ((int formula, BigInteger amount) in amounts.Parts)
        {
            if (formulas.Split(formula) is { } literals)
            {
                own.AddRange(literals.Select(literal => (literal, amount)));
            }
            else
            {
                others[formula] = amount + (others.TryGetValue(formula, out BigInteger known) ? known : 0);
            }
        }

        return new Objective<T>(
            _model,
            definition,
            new ModelObjective(name, [.. own.Select(part => part.Literal)], [.. own.Select(part => part.Amount)])
            {
                Divisor = amounts.Divisor,
            }
        )
        {
            Derived =
            [
                .. Excerpt
                    .Of(formulas, others.Keys)
                    .Zip(others.Values, (part, amount) => ((Variable)_model.Derive(part).Variable, amount)),
            ],
        };
    }

    private void RefuseIfReached<TUse>(Condition fails, Node node, Func<NodeTerms, Term, TUse> use)
    {
        if (With(_model.Derive(fails)).TrySolve(out T? solution))
        {
            var example = new Example(index => _model.Read(solution, index));
            throw new NotSupportedException(example.Describe(_model.Engine.Model, node, use), example.Cause);
        }
    }
}
