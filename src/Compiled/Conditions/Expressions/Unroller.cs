using System.Linq.Expressions;
using Compiled.Conditions.Calculations;

namespace Compiled.Conditions.Expressions;

/// <summary>Lists the elements of a sequence: one of the model's, a captured one, or LINQ over those.</summary>
internal sealed class Unroller(IReader reader)
{
    private Names Names => reader.Names;

    public static bool IsLinq(MethodCallExpression call) =>
        call.Method.DeclaringType?.FullName is "System.Linq.Enumerable" or "System.Linq.ImmutableArrayExtensions";

    /// <summary>Whether it is what lists and arrays have in place of Any and All.</summary>
    public static bool IsOfList(MethodCallExpression call) =>
        call.Method.Name is "Exists" or "TrueForAll"
        && call.Method.DeclaringType
            is { Name: "List`1" or "Array", Namespace: "System" or "System.Collections.Generic" };

    /// <summary>The elements of the sequence that a call of LINQ starts from.</summary>
    public List<Item>? SourceOf(MethodCallExpression call) =>
        ItemsOf(
            call.Object ?? call.Arguments[0],
            ElementOf(call.Object?.Type ?? call.Method.GetParameters()[0].ParameterType)
        );

    /// <summary>The same, after the call's selector if it has one.</summary>
    public List<Item>? Map(MethodCallExpression call) =>
        call.Arguments.Count == 1
            ? SourceOf(call)
            : Apply(call)?.ConvertAll(entry => entry.Item with { Value = entry.Result });

    /// <summary>The same, but only where the call's predicate, if it has one, has some outcome.</summary>
    public List<Item>? Filter(MethodCallExpression call, bool holds) =>
        call is { Object: null, Arguments.Count: 1 }
            ? SourceOf(call)
            : Apply(call)
                ?.Select(entry =>
                    entry.Item with
                    {
                        IsThere = Node.All(
                            entry.Item.IsThere,
                            holds ? reader.Read(entry.Result) : reader.Read(entry.Result).Not()
                        ),
                    }
                )
                .Where(item => item.IsThere != Node.False)
                .ToList();

    /// <summary>Null if which elements it has depends on the model in some other way.</summary>
    public List<Item>? ItemsOf(Expression sequence, Type element)
    {
        if (Names.Captured.IsOutside(sequence) && !Trees.IsSpan(sequence.Type))
        {
            return Names
                .Captured.List(sequence)
                .ConvertAll(value => new Item(Node.True, Expression.Constant(value, element)));
        }

        return Names.ElementsOf(sequence)
            ?? sequence switch
            {
                NewArrayExpression { NodeType: ExpressionType.NewArrayInit } array => Certain(array.Expressions),
                ListInitExpression { NewExpression.Arguments.Count: 0, Type.Name: "List`1" } list => Certain(
                    list.Initializers.Select(added => added.Arguments[0])
                ),
                UnaryExpression { NodeType: ExpressionType.Convert } cast => ItemsOf(cast.Operand, element),
                MethodCallExpression { Method.Name: "op_Implicit" or "AsSpan", Arguments: [var array] }
                    when Trees.IsSpan(sequence.Type) => ItemsOf(array, element),
                MethodCallExpression { Arguments.Count: > 0 } call when IsLinq(call) => Unroll(call, element),
                _ => null,
            };
    }

    private static List<Item> Certain(IEnumerable<Expression> values) =>
        [.. values.Select(value => new Item(Node.True, value))];

    private static Type ElementOf(Type sequence) =>
        sequence.GetElementType() ?? sequence.GenericTypeArguments.FirstOrDefault() ?? typeof(object);

    private List<Item>? Unroll(MethodCallExpression call, Type element) =>
        (call.Method.Name, call.Arguments) switch
        {
            ("Select", _) => Map(call),
            ("Where", _) => Filter(call, holds: true),
            ("Cast" or "AsEnumerable" or "ToArray" or "ToList", _) => SourceOf(call),
            ("Reverse", _) => SourceOf(call)?.AsEnumerable().Reverse().ToList(),
            ("Append", [_, var last]) => SourceOf(call)?.Append(new Item(Node.True, last)).ToList(),
            ("Prepend", [_, var first]) => SourceOf(call)?.Prepend(new Item(Node.True, first)).ToList(),
            ("Concat", [_, var rest]) => ItemsOf(rest, element) is { } later
                ? SourceOf(call)?.Concat(later).ToList()
                : null,
            ("Take" or "Skip", [_, var count])
                when Names.Captured.IsOutside(count) && Names.Captured.Evaluate(count) is int number => InPlace(call)
                is { } items
                ? [.. call.Method.Name == "Take" ? items.Take(number) : items.Skip(number)]
                : null,
            ("Zip", [_, var second, LambdaExpression pair]) => Zip(
                InPlace(call),
                ItemsOf(second, pair.Parameters[1].Type),
                pair
            ),
            ("SelectMany", [_, _]) => Flatten(Apply(call), element),
            ("Distinct", [_]) when Primitives.CodeOf(element) != TypeCode.Object => SourceOf(call) is { } all
                ? [.. all.Select((item, at) => FirstOf(item, all.Take(at)))]
                : null,
            _ => null,
        };

    // Null unless each element that is there has the same position whatever the variables are.
    private List<Item>? InPlace(MethodCallExpression call) =>
        SourceOf(call) is { } items
        && (items.TrueForAll(item => item.IsThere == Node.True) || Names.PathOf(call.Arguments[0]) is not null)
            ? items
            : null;

    private List<(Item Item, Expression Result)>? Apply(MethodCallExpression call)
    {
        Expression function = call.Arguments[^1];
        if (call.Arguments.Count != (call.Object is null ? 2 : 1) || !typeof(Delegate).IsAssignableFrom(function.Type))
        {
            return null;
        }

        bool hasIndex = function.Type.GenericTypeArguments.Length == 3;
        return (hasIndex ? InPlace(call) : SourceOf(call))
            ?.Select((item, at) => (item, Call(hasIndex ? [item.Value, Expression.Constant(at)] : [item.Value])))
            .ToList();

        Expression Call(Expression[] arguments) =>
            function switch
            {
                LambdaExpression lambda => Trees.Apply(lambda, arguments),
                _ when Trees.MethodGroupOf(function) is var (owner, method) => Expression.Call(
                    owner,
                    method,
                    arguments
                ),
                _ => Expression.Invoke(function, arguments),
            };
    }

    private static List<Item>? Zip(List<Item>? firsts, List<Item>? seconds, LambdaExpression pair) =>
        firsts is null || seconds?.TrueForAll(item => item.IsThere == Node.True) != true
            ? null
            :
            [
                .. firsts.Zip(seconds, (first, second) =>
                    first with
                    {
                        Value = Trees.Apply(pair, first.Value, second.Value),
                    }
                ),
            ];

    private List<Item>? Flatten(List<(Item Item, Expression Result)>? sequences, Type element)
    {
        List<Item>?[]? lists = sequences
            ?.Select(entry =>
                ItemsOf(entry.Result, element)
                    ?.ConvertAll(inner => inner with { IsThere = Node.All(entry.Item.IsThere, inner.IsThere) })
            )
            .ToArray();
        return lists is null || lists.Contains(null) ? null : [.. lists.SelectMany(list => list!)];
    }

    private Item FirstOf(Item item, IEnumerable<Item> earlier) =>
        item with
        {
            IsThere = Node.All(
                item.IsThere,
                Node.Any(earlier.Select(other => Node.All(other.IsThere, reader.AreEqual(other.Value, item.Value)!)))
                    .Not()
            ),
        };
}
