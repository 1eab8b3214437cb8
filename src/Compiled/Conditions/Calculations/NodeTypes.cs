using Compiled.Modelling.Terms;

namespace Compiled.Conditions.Calculations;

/// <summary>Checks a node that has come from outside the program.</summary>
internal static class NodeTypes
{
    /// <summary>Whether it has the inputs and the type that its step takes.</summary>
    public static bool AreRight(Node node)
    {
        (Node[] inputs, NumberKind kind) = (node.Inputs, Primitives.KindOf(node.Type));
        bool areAlike = Array.TrueForAll(inputs, input => input.Type == node.Type);
        bool isBool = node.Type == TypeCode.Boolean;
        return (node.Step, inputs) switch
        {
            _ when !isBool && !kind.IsNumber() && node.Type != TypeCode.String => false,
            (Step.Constant or Step.Variable, []) => true,
            (Step.Failure, []) => node.Text is not null,
            (Step.Objective, []) => kind.IsNumber(),
            (Step.Is, []) => isBool && node.Sets.Length == 1,
            (Step.Named or Step.Require, [_]) or (Step.Otherwise, [_, _]) => areAlike,
            (Step.ByValue, _) => areAlike && node.Sets.Length == inputs.Length,
            (Step.ByKey, [var key, ..]) => ArePairs([.. inputs.Skip(1)], (constant, row) =>
                constant.IsConstant && constant.Type == key.Type && row.Type == node.Type
            ),
            (Step.Not, [_]) or (Step.All or Step.Any, _) => isBool && areAlike,
            (Step.Negate, [_]) or (Step.Sum, _) => areAlike && kind >= NumberKind.SByte,
            (Step.Invert, [_]) => areAlike && kind.IsInteger(),
            (Step.Convert, [var from]) => kind.IsNumber() && Primitives.KindOf(from.Type).IsNumber(),
            (Step.Choose, [{ Type: TypeCode.Boolean }, var then, var otherwise]) => then.Type == node.Type
                && otherwise.Type == node.Type,
            (Step.IsNull, [_]) => isBool,
            (Step.Function, _) => Functions.ResultOf(node.Text ?? "", inputs) == node.Type,
            (Step.AllDifferent, _) => isBool
                && ArePairs(inputs, (isThere, item) => isThere.Type == TypeCode.Boolean && item.Type == inputs[1].Type),
            (Step.Binary, [var left, var right]) => Takes(node.Operator, left.Type, right.Type)
                && node.Type == (node.Operator < Operator.Equal ? left.Type : TypeCode.Boolean),
            _ => false,
        };
    }

    /// <summary>Whether C# has an operator built in for two types.</summary>
    public static bool Takes(Operator operation, TypeCode left, TypeCode right) =>
        operation switch
        {
            Operator.LeftShift or Operator.RightShift or Operator.UnsignedRightShift => left
                is >= TypeCode.Int32
                    and <= TypeCode.UInt64
                && right == TypeCode.Int32,
            _ when left != right || left == TypeCode.Object => false,
            Operator.Equal or Operator.NotEqual => true,
            Operator.And or Operator.Or or Operator.ExclusiveOr => left is >= TypeCode.Boolean and <= TypeCode.UInt64,
            _ => Primitives.KindOf(left).IsNumber(),
        };

    private static bool ArePairs(Node[] inputs, Func<Node, Node, bool> isPair) =>
        inputs.Length % 2 == 0
        && Enumerable.Range(0, inputs.Length / 2).All(at => isPair(inputs[2 * at], inputs[(2 * at) + 1]));
}
