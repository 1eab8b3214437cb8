using System.Numerics;
using Compiled.Modelling.Terms;

namespace Compiled.Conditions.Calculations;

/// <summary>The functions of <c>Math</c> that a number can go through without being listed.</summary>
internal static class Functions
{
    /// <summary>
    /// The type of a function's result; null unless it takes these inputs. Round has its digits and its mode as ints.
    /// </summary>
    public static TypeCode? ResultOf(string name, Node[] inputs)
    {
        TypeCode type = inputs.Length > 0 ? inputs[0].Type : TypeCode.Object;
        bool areAlike = Array.TrueForAll(inputs, input => input.Type == type);
        bool rounds = type is TypeCode.Decimal or TypeCode.Double;
        return (name, inputs) switch
        {
            _ when type == TypeCode.Single || !Primitives.KindOf(type).IsNumber() => null,
            ("Abs", [_]) or ("Min" or "Max", [_, _]) or ("Clamp", [_, _, _]) when areAlike => type,
            ("Floor" or "Ceiling" or "Truncate", [_]) when rounds => type,
            ("Round", [_, { Value: int }, { Value: int }]) when rounds => type,
            ("Sqrt", [_]) when type == TypeCode.Double => type,
            ("Sign", [_]) => TypeCode.Int32,
            _ => null,
        };
    }

    /// <summary>A function's node as a term, given its inputs, of which none is null.</summary>
    public static Term Apply(Algebra algebra, Node node, Term[] inputs) =>
        node.Text switch
        {
            "Abs" => algebra.Abs(inputs[0], Primitives.KindOf(node.Type)),
            "Min" or "Max" => algebra.Extreme(inputs[0], inputs[1], isMax: node.Text == "Max"),
            "Clamp" => algebra.Clamp(inputs[0], inputs[1], inputs[2]),
            _ => algebra.MapRising(inputs[0], number => Rise(node, number!)),
        };

    private static object Rise(Node node, object number) =>
        (node.Text, number) switch
        {
            ("Sign", BigInteger whole) => (BigInteger)whole.Sign,
            ("Sign", decimal exact) => (BigInteger)Math.Sign(exact),
            ("Sign", _) => (BigInteger)Math.Sign((double)number),
            ("Floor", decimal exact) => Math.Floor(exact),
            ("Floor", _) => Math.Floor((double)number),
            ("Ceiling", decimal exact) => Math.Ceiling(exact),
            ("Ceiling", _) => Math.Ceiling((double)number),
            ("Truncate", decimal exact) => Math.Truncate(exact),
            ("Truncate", _) => Math.Truncate((double)number),
            ("Sqrt", _) => Math.Sqrt((double)number),
            _ => Round(number, (int)node.Inputs[1].Value!, (MidpointRounding)(int)node.Inputs[2].Value!),
        };

    private static object Round(object number, int digits, MidpointRounding mode)
    {
        try
        {
            return number is decimal exact
                ? Math.Round(exact, digits, mode)
                : (object)Math.Round((double)number, digits, mode);
        }
        catch (ArgumentException thrown)
        {
            throw new ThrownException($"throw {thrown.GetType().Name}");
        }
    }
}
