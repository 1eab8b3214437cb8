using System.Runtime.CompilerServices;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Conditions.Calculations;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Conditions.Predicates;

/// <summary>A test that fails under some values of the variables, and when the predicate gets to run it.</summary>
internal sealed record Risk(Node Test, Condition Fails);

/// <summary>
/// Makes a condition of a node. Logic, tests of one variable and comparisons of sums become the conditions that choices
/// make too, which read and save well. Any other test stays a <see cref="Calculation"/>.
/// </summary>
internal sealed class Predicate
{
    private readonly ModelDefinition _model;
    private readonly Linear _linear;
    private readonly Dictionary<Node, Condition> _safe = [];

    // What has to hold for the present test to be run.
    private readonly List<Condition> _reach = [];
    private readonly List<Risk> _risks = [];

    private Predicate(ModelDefinition model) => (_model, _linear) = (model, new Linear(model, Test, Under));

    /// <exception cref="TooComplexException">Some part has no encoding.</exception>
    public static (Condition Condition, List<Risk> Risks) Of(ModelDefinition model, Node node) =>
        DeepStack.RunIfNeeded(() =>
            new Predicate(model) is var predicate ? (predicate.Test(node), predicate._risks) : default
        );

    private static Relation RelationOf(Operator operation) =>
        operation switch
        {
            Operator.LessThan => Relation.Below,
            Operator.LessThanOrEqual => Relation.AtMost,
            Operator.Equal => Relation.Is,
            Operator.NotEqual => Relation.IsNot,
            Operator.GreaterThanOrEqual => Relation.AtLeast,
            _ => Relation.Above,
        };

    private static bool IsParity(Node node) =>
        node is { Step: Step.Binary, Operator: Operator.ExclusiveOr or Operator.Equal or Operator.NotEqual }
        && node.Inputs is [{ Type: TypeCode.Boolean, MayBeNull: false }, { MayBeNull: false }];

    private Condition Test(Node node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (_safe.TryGetValue(node, out Condition? known))
        {
            return known;
        }

        int risks = _risks.Count;
        Condition condition = node switch
        {
            { IsConstant: true } => Condition.Of(node.Value is true),
            { Step: Step.Is } => new Membership(node.Variable!, node.Sets[0], isBound: false),
            { Step: Step.Not } => Test(node.Inputs[0]).Not(),
            { Step: Step.All or Step.Any } => Join(node),
            _ when IsParity(node) => Parity(node),
            { Step: Step.Binary, Operator: Operator.And or Operator.Or } => Junction.Of(
                node.Operator == Operator.And,
                [Test(node.Inputs[0]), Test(node.Inputs[1])]
            ),
            { Step: Step.Choose, Inputs: [var test, var then, var otherwise] } when Test(test) is var picks =>
                Connectives.Choose(
                    _model,
                    picks,
                    Under(picks, () => Test(then)),
                    Under(picks.Not(), () => Test(otherwise))
                ),
            _ => TryCompare(node) ?? Calculate(node),
        };
        return _risks.Count == risks ? _safe[node] = condition : condition;
    }

    private Quantity? Under(Condition reach, Func<Quantity?> make) => Under<Quantity?>(reach, make);

    private T Under<T>(Condition reach, Func<T> make)
    {
        _reach.Add(reach);
        T made = make();
        _reach.RemoveAt(_reach.Count - 1);
        return made;
    }

    private Condition Join(Node node)
    {
        (bool isAll, int start) = (node.Step == Step.All, _reach.Count);
        Condition[] parts = Array.ConvertAll(node.Inputs, input =>
        {
            Condition part = Test(input);
            _reach.Add(isAll || !node.CanFail ? part : part.Not());
            return part;
        });
        _reach.RemoveRange(start, parts.Length);
        return Junction.Of(isAll, parts);
    }

    // A chain of ^, == and != on bools asks only whether an odd number of its operands hold.
    private Condition Parity(Node chain)
    {
        (List<Condition> operands, bool isOdd) = ([], true);
        var pending = new Stack<Node>([chain]);
        while (pending.Count > 0)
        {
            Node next = pending.Pop();
            if (IsParity(next) || (next.Step == Step.Not && IsParity(next.Inputs[0])))
            {
                isOdd ^= next.Step == Step.Not || next.Operator == Operator.Equal;
                Array.ForEach([.. Enumerable.Reverse(next.Inputs)], pending.Push);
            }
            else
            {
                operands.Add(Test(next));
            }
        }

        return Connectives.Odd(_model, operands) is var odd && isOdd ? odd : odd.Not();
    }

    private Condition? TryCompare(Node node) =>
        node switch
        {
            { Step: Step.IsNull } => _linear.Measure(node.Inputs[0])?.IsNull,
            { Step: Step.Binary, Inputs: [var left, var right] }
                when _linear.Measure(left) is { } first && _linear.Measure(right) is { } second => first.Compare(
                RelationOf(node.Operator),
                second,
                _model
            ),
            { Step: Step.Otherwise, Inputs: [var first, var second] } when _linear.Measure(first) is { } value => value
                .Or(Quantity.Of(Under(value.IsNull, () => Test(second))))
                .Compare(Relation.Is, Quantity.Of(1), _model),
            _ => null,
        };

    private Condition Calculate(Node node)
    {
        var formulas = new ModelFormulas(_model, default);
        (int holds, int fails) = NodeTerms.Run(formulas, node, NodeTerms.FormulaOf);
        if (fails != Circuit.False && Example.Find(formulas, fails) is not null)
        {
            _risks.Add(new Risk(node, Condition.All([.. _reach, Excerpt.Of(formulas, [fails])[0]])));
            holds = formulas.Circuit.And(holds, Circuit.Not(fails));
        }

        // A test of one variable with few values is the values that pass it.
        List<Node> nodes = node.List();
        return
            !nodes.Exists(part => part.Step == Step.Objective)
            && nodes.Select(part => part.Variable).OfType<IVariable>().Distinct().ToArray() is [var variable]
            && formulas.CodesWhere(variable.Image.Index, holds) is { } codes
            ? new Membership(variable, NumberSet.Of(codes), isBound: false)
            : new Calculation(node);
    }
}
