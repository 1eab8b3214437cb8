using System.Linq.Expressions;
using Compiled.Basics.Numbers;

namespace Compiled.Conditions.Expressions;

/// <summary>Unrolls LINQ in a predicate, over the model's arrays and over collections outside it.</summary>
/// <param name="names">The predicate's names.</param>
/// <param name="test">Reads an expression that is a bool.</param>
/// <param name="measure">Reads one of any other type.</param>
internal sealed class Sequences(Names names, Func<Expression, Condition> test, Func<Expression, Quantity> measure)
{
    /// <summary>
    /// The condition that a call is; null unless it is Any, All or Contains on something of the model's.
    /// </summary>
    public Condition? TryTest(MethodCallExpression call, Func<Expression, Expression, Condition> areEqual)
    {
        // The compiler makes Contains on an array a call on a span, which may be given no comparer.
        Expression[] arguments = [.. call.Object is null ? [] : (Expression[])[call.Object], .. call.Arguments];
        bool isOnSpan = call.Method.DeclaringType?.FullName == "System.MemoryExtensions";
        bool isOnCollection =
            call.Object is not null
            && call.Method.DeclaringType?.Namespace?.StartsWith("System.Collections", StringComparison.Ordinal) == true;
        if (!isOnSpan && names.IsOutside(call))
        {
            return null;
        }

        return (call.Method.Name, arguments) switch
        {
            ("Contains", [_, _] or [_, _, ConstantExpression { Value: null }])
                when (isOnSpan || isOnCollection || IsLinq(call)) && !Names.IsSpan(arguments[1].Type) =>
                new OwnContains(names, measure).TryTest(call, arguments)
                    ?? Condition.Any(
                        ItemsOf(arguments[0], arguments[1].Type)
                            .Select(item => Condition.All(item.IsThere, areEqual(item.Value, arguments[1])))
                    ),
            ("Any", _) when IsLinq(call) => Condition.Any(Filter(call, holds: true).Select(item => item.IsThere)),
            ("All", _) when IsLinq(call) => Condition.All(
                Filter(call, holds: false).Select(item => item.IsThere.Not())
            ),
            _ => null,
        };
    }

    /// <summary>The number that a call is; null unless it is Count or Sum.</summary>
    public Quantity? TryAddUp(MethodCallExpression call) =>
        (IsLinq(call) ? call.Method.Name : null) switch
        {
            "Count" or "LongCount" => Quantity.Sum([
                .. Filter(call, holds: true).Select(item => Quantity.Of(item.IsThere)),
            ]),
            "Sum" => Quantity.Sum([
                .. Map(call).Select(item => measure(item.Value).Or(Quantity.Of(default(Fraction))).When(item.IsThere)),
            ]),
            _ => null,
        };

    /// <summary>How many of a sequence of bools hold.</summary>
    public Quantity CountTrue(Expression conditions) =>
        Quantity.Sum([
            .. ItemsOf(conditions, typeof(bool))
                .Select(item => Quantity.Of(Condition.All(item.IsThere, test(item.Value)))),
        ]);

    public Quantity Count(Expression array) =>
        Quantity.Sum([.. ItemsOf(array, array.Type.GetElementType()!).Select(item => Quantity.Of(item.IsThere))]);

    private static bool IsLinq(MethodCallExpression call) =>
        call.Method.DeclaringType?.FullName is "System.Linq.Enumerable" or "System.Linq.ImmutableArrayExtensions";

    private static LambdaExpression? LambdaOf(MethodCallExpression call) =>
        call.Arguments switch
        {
            [_] => null,
            [_, LambdaExpression { Parameters.Count: 1 } lambda] => lambda,
            _ => throw Names.Refuse(call, "Write a lambda of one parameter in place."),
        };

    // Only Sum with no selector has no type argument.
    private IEnumerable<Item> SourceOf(MethodCallExpression call) =>
        ItemsOf(call.Arguments[0], call.Method.IsGenericMethod ? call.Method.GetGenericArguments()[0] : call.Type);

    private IEnumerable<Item> Filter(MethodCallExpression call, bool holds) =>
        LambdaOf(call) is not { } lambda
            ? SourceOf(call)
            : SourceOf(call)
                .Select(item =>
                    item with
                    {
                        IsThere = Condition.All(
                            item.IsThere,
                            test(Names.Apply(lambda, item.Value)) is var outcome && holds ? outcome : outcome.Not()
                        ),
                    }
                )
                .Where(item => item.IsThere != Condition.Never);

    private IEnumerable<Item> Map(MethodCallExpression call) =>
        LambdaOf(call) is { } lambda
            ? SourceOf(call).Select(item => item with { Value = Names.Apply(lambda, item.Value) })
            : SourceOf(call);

    private IEnumerable<Item> ItemsOf(Expression sequence, Type element) =>
        names.ElementsOf(sequence, element)?.Select(value => new Item(Names.IsThere(value), value))
        ?? sequence switch
        {
            NewArrayExpression { NodeType: ExpressionType.NewArrayInit } array => array.Expressions.Select(
                value => new Item(Condition.Always, value)
            ),
            UnaryExpression { NodeType: ExpressionType.Convert } cast => ItemsOf(cast.Operand, element),
            MethodCallExpression { Method.Name: "op_Implicit" or "AsSpan", Arguments: [var array] }
                when Names.IsSpan(sequence.Type) => ItemsOf(array, element),
            MethodCallExpression { Method.Name: "Select" } call when IsLinq(call) => Map(call),
            MethodCallExpression { Method.Name: "Where" } call when IsLinq(call) => Filter(call, holds: true),
            MethodCallExpression { Method.Name: "Cast" or "AsEnumerable" or "ToArray" or "ToList" } call
                when IsLinq(call) => SourceOf(call),
            MethodCallExpression { Method.Name: "Take" or "Skip" } call when IsLinq(call) => Cut(call),
            _ => throw Names.Refuse(
                sequence,
                "A sequence is an array or a list of the model's variables, a captured collection or new[] { ... "
                    + "}, with Select, Where, Cast, Take and Skip."
            ),
        };

    private IEnumerable<Item> Cut(MethodCallExpression call)
    {
        List<Item> items = [.. SourceOf(call)];
        return
            items.TrueForAll(item => item.IsThere == Names.IsThere(item.Value))
            && (
                items.TrueForAll(item => item.IsThere == Condition.Always)
                || names.PathOf(call.Arguments[0]) is not null
            )
            && names.IsOutside(call.Arguments[1])
            && names.Evaluate(call.Arguments[1]) is int count
            ? call.Method.Name == "Take"
                ? items.Take(count)
                : items.Skip(count)
            : throw Names.Refuse(call, "Which elements it takes cannot depend on the model.");
    }

    /// <summary>An element, and when the sequence has it.</summary>
    private sealed record Item(Condition IsThere, Expression Value);
}
