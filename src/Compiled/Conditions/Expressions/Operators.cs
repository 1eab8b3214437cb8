using System.Linq.Expressions;
using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Conditions.Calculations;
using Compiled.Modelling.Terms;

namespace Compiled.Conditions.Expressions;

/// <summary>The nodes for C#'s operators and for the functions of <c>Math</c>.</summary>
internal static class Operators
{
    public static Operator? Of(ExpressionType type) =>
        type switch
        {
            ExpressionType.Add or ExpressionType.AddChecked => Operator.Add,
            ExpressionType.Subtract or ExpressionType.SubtractChecked => Operator.Subtract,
            ExpressionType.Multiply or ExpressionType.MultiplyChecked => Operator.Multiply,
            ExpressionType.Divide => Operator.Divide,
            ExpressionType.Modulo => Operator.Remainder,
            ExpressionType.LeftShift => Operator.LeftShift,
            ExpressionType.RightShift => Operator.RightShift,
            ExpressionType.And => Operator.And,
            ExpressionType.Or => Operator.Or,
            ExpressionType.ExclusiveOr => Operator.ExclusiveOr,
            ExpressionType.Equal => Operator.Equal,
            ExpressionType.NotEqual => Operator.NotEqual,
            ExpressionType.LessThan => Operator.LessThan,
            ExpressionType.LessThanOrEqual => Operator.LessThanOrEqual,
            ExpressionType.GreaterThan => Operator.GreaterThan,
            ExpressionType.GreaterThanOrEqual => Operator.GreaterThanOrEqual,
            _ => null,
        };

    /// <summary>A comparison. One of a variable that is no number with a constant goes by the names of its values.</summary>
    public static Node Compare(Operator operation, Node left, Node right)
    {
        (Node open, Node constant) = left.IsConstant ? (right, left) : (left, right);
        while (open.Step == Step.Convert && Widens(open.Inputs[0].Type, open.Type))
        {
            open = open.Inputs[0];
        }

        if (!constant.IsConstant || open is not { Step: Step.Variable, Variable: { IsNumeric: false } variable })
        {
            return Node.Binary(operation, left, right);
        }

        object? limit = Constants.From(constant.Value);
        Node Passing(Operator test) =>
            Node.Is(
                variable,
                open.Type is TypeCode.String or TypeCode.Boolean
                    ? variable.CodeOf(limit) is { Sign: >= 0 } only
                        ? NumberSet.Of(only, only)
                        : NumberSet.Empty
                    : NumberSet.Of(variable.AllCodes().List().Where(code => Passes(test, code)))
            );
        bool Passes(Operator test, BigInteger code) =>
            constant == right
                ? Constants.Compare(test, VariableTerms.ConstantOf(variable, code), limit)
                : Constants.Compare(test, limit, VariableTerms.ConstantOf(variable, code));
        return operation == Operator.NotEqual ? Passing(Operator.Equal).Not() : Passing(operation);
    }

    /// <summary>A variable as a type that it does not have, where a bool is 0 or 1.</summary>
    public static Node Reinterpret(Node variable, TypeCode type) =>
        type == TypeCode.Boolean ? Compare(Operator.Equal, variable, Node.From(1, variable.Type))
        : variable.Type == TypeCode.Boolean ? Node.Count(type, [Compare(Operator.Equal, variable, Node.True)])
        : variable.To(type);

    /// <summary>Whether a call is to <c>Math</c>, or to a number type that repeats its functions, with only numbers.</summary>
    public static bool IsMath(MethodCallExpression call) =>
        call.Method.DeclaringType is { } owner
        && (owner == typeof(Math) || (!owner.IsEnum && Primitives.KindOf(Primitives.CodeOf(owner)) > NumberKind.Char))
        && call.Arguments.All(argument => Primitives.KindOf(Primitives.CodeOf(argument.Type)).IsNumber());

    /// <summary>Null unless it is one of <see cref="Functions"/>.</summary>
    public static Node? Call(MethodCallExpression call, Node[] inputs)
    {
        if (call.Method.Name == "Round" && inputs.Length < 3)
        {
            Node zero = Node.Zero(TypeCode.Int32);
            inputs =
                inputs.Length == 1 ? [inputs[0], zero, zero]
                : call.Arguments[1].Type.IsEnum ? [inputs[0], zero, inputs[1]]
                : [.. inputs, zero];
        }

        return Functions.ResultOf(call.Method.Name, inputs) is { } type && type == Primitives.CodeOf(call.Type)
            ? new Node(Step.Function, type, inputs) { Text = call.Method.Name }
            : null;
    }

    private static bool Widens(TypeCode from, TypeCode to) =>
        Primitives.KindOf(from).Range() is { } inner
        && Primitives.KindOf(to).Range() is { } outer
        && outer.Least <= inner.Least
        && inner.Most <= outer.Most;
}
