using System.Numerics;
using System.Runtime.CompilerServices;
using Compiled.Basics.Numbers;
using Compiled.Conditions.Calculations;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Conditions.Predicates;

/// <summary>Takes a node for a sum of variables and constants, where that is exactly what C# would give.</summary>
/// <param name="model">The model.</param>
/// <param name="test">Makes a condition of a bool.</param>
/// <param name="under">Makes what is run only where a condition holds.</param>
internal sealed class Linear(
    ModelDefinition model,
    Func<Node, Condition> test,
    Func<Condition, Func<Quantity?>, Quantity?> under
)
{
    // Shared nodes are written out in a sum, so a node that is larger than this is left to be calculated.
    private const int MostSize = 1 << 22;

    /// <summary>Null if it is no such sum. A bool is 0 or 1.</summary>
    public Quantity? Measure(Node node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return node switch
        {
            { Type: TypeCode.String } or { Size: > MostSize } => null,
            { IsConstant: true, Value: null } => Quantity.Null,
            { IsConstant: true } => Fraction.AsWritten(node.Value) is { } number ? Quantity.Of(number) : null,
            { Step: Step.Variable } => Quantity.Of(node.Variable!),
            { Type: TypeCode.Boolean } => node.MayBeNull ? null : Quantity.Of(test(node)),
            { Step: Step.Objective, Value: ModelObjective objective } => Quantity.Of(objective, model),
            { Step: Step.Choose, Inputs: [var picks, var then, var otherwise] } => Choose(test(picks), then, otherwise),
            _ => Calculate(node) is { } value && Holds(node.Type, value) ? value : null,
        };
    }

    // Whether a type can hold all that a value may be, without overflowing or rounding.
    private static bool Holds(TypeCode type, Quantity value)
    {
        BigInteger size = Fraction.Max(value.Least.Size, value.Most.Size).In(value.Places);
        return type switch
        {
            _ when value.IsRounded => type == TypeCode.Double,
            TypeCode.Double or TypeCode.Single => value.Places == 0
                && size <= BigInteger.One << (type == TypeCode.Double ? 53 : 24),
            TypeCode.Decimal => Integers.BitLength(size) <= 96 && value.Places <= 28,
            _ => value.Places == 0
                && Primitives.KindOf(type).Range() is var (least, most)
                && value.Least >= least
                && value.Most <= most,
        };
    }

    private static Quantity? Multiply(Quantity left, Quantity right)
    {
        (Quantity factor, Quantity other) = left.Addends.Length == 0 ? (left, right) : (right, left);
        return factor.Addends.Length == 0
            ? other.Times(factor.Constant) with
            {
                IsNull = Condition.Any(left.IsNull, right.IsNull),
            }
            : null;
    }

    // The bits that a variable with few values has in common with a constant.
    private static Quantity? Mask(Quantity value, Quantity bits)
    {
        if (
            value is not { Addends: [{ Variable: { Image.Wide: null } variable } only], Constant.Sign: 0 }
            || bits.Addends.Length > 0
            || only != new Addend(1, Condition.Always, variable)
        )
        {
            return null;
        }

        // A flag goes by its name, so that the test still holds when the enum gains others.
        BigInteger[] present = [.. variable.PresentCodes.List()];
        BigInteger[] flagCodes = Array.FindAll(present, code =>
            variable.NumberOf(code).Units is { IsPowerOfTwo: true } bit && !(bit & bits.Constant.Units).IsZero
        );
        BigInteger named = flagCodes.Aggregate(BigInteger.Zero, (all, code) => all | variable.NumberOf(code).Units);
        if (
            variable.ValueOf(present[^1]) is Enum
            && Array.TrueForAll(present, code => (variable.NumberOf(code).Units & bits.Constant.Units & ~named).IsZero)
        )
        {
            return Quantity.Sum([
                .. flagCodes.Select(code =>
                    Quantity
                        .Of(variable.Having(variable.NumberOf(code).Units, variable.NameOf(code)))
                        .Times(variable.NumberOf(code))
                ),
            ]) with
            {
                IsNull = Condition.Any(value.IsNull, bits.IsNull),
            };
        }

        Addend[] addends =
        [
            .. variable
                .PresentCodes.List()
                .GroupBy(code => variable.NumberOf(code).Units & bits.Constant.Units)
                .Select(same => new Addend(same.Key, new Membership(variable, NumberSet.Of(same), isBound: false))),
        ];
        return new Quantity(default, addends, addends.Min(addend => addend.Times), addends.Max(addend => addend.Times))
        {
            IsNull = Condition.Any(value.IsNull, bits.IsNull),
        };
    }

    private Quantity? Choose(Condition picks, Node then, Node otherwise) =>
        picks == Condition.Always ? Measure(then)
        : picks == Condition.Never ? Measure(otherwise)
        : under(picks, () => Measure(then)) is { } first && under(picks.Not(), () => Measure(otherwise)) is { } second
            ? Quantity.Choose(picks, first, second)
        : null;

    private Quantity? Calculate(Node node)
    {
        if (node.Step is not (Step.Named or Step.Convert or Step.Negate or Step.Sum or Step.Otherwise or Step.Binary))
        {
            return null;
        }

        List<Quantity> inputs = [];
        foreach (Node input in node.Inputs)
        {
            if (
                (
                    node.Step == Step.Otherwise && inputs is [var before]
                        ? under(before.IsNull, () => Measure(input))
                        : Measure(input)
                )
                is not { } value
            )
            {
                return null;
            }

            inputs.Add(value);
        }

        return (node.Step, node.Operator, inputs) switch
        {
            (Step.Sum, _, _) or (Step.Binary, Operator.Add, _) => Quantity.Sum(inputs),
            (Step.Negate, _, [var only]) => only.Times(-1),
            (Step.Otherwise, _, [var first, var second]) => first.Or(second),
            (Step.Binary, Operator.Subtract, [var left, var right]) => Quantity.Sum([left, right.Times(-1)]),
            (Step.Binary, Operator.Multiply, [var left, var right]) => Multiply(left, right),
            (Step.Binary, Operator.And, [var left, var right]) => node.Inputs[0].IsConstant
                ? Mask(right, left)
                : Mask(left, right),
            (Step.Binary, _, _) => null,
            _ => inputs[0],
        };
    }
}
