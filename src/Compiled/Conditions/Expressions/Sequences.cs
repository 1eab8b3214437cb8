using System.Collections;
using System.Linq.Expressions;
using Compiled.Conditions.Calculations;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;

namespace Compiled.Conditions.Expressions;

/// <summary>Reads the calls that make one value of a sequence: those of LINQ and of <c>Logic</c>.</summary>
internal sealed class Sequences(IReader reader)
{
    public const string Advice =
        "A sequence of variables can go through Select, SelectMany, Where, Cast, Concat, Append, Prepend, Reverse, Distinct, Zip with a selector, Take and Skip, "
        + "and end in Any, All, Contains, Count, Sum, Min, Max, Average, Aggregate or a method of Logic. Say it with those.";

    private readonly Unroller _unroller = new(reader);

    /// <summary>Null if it is no such call, or if its sequence cannot be listed.</summary>
    public Node? TryCall(MethodCallExpression call) => TryReduce(call) is { } result ? AfterArrays(call, result) : null;

    /// <summary>An element of an array that the expression itself makes; null for any other array.</summary>
    public Node? TryIndex(BinaryExpression element, TypeCode type)
    {
        if (
            reader.Names.Captured.IsOutside(element.Left)
            || reader.Names.PathOf(element.Left) is not null
            || _unroller.ItemsOf(element.Left, element.Type) is not { } items
            || items.Exists(item => item.IsThere != Node.True)
        )
        {
            return null;
        }

        Node index = reader.Read(element.Right);
        Node chosen = Node.Failure(type, "be outside the array");
        for (int at = items.Count - 1; at >= 0; at--)
        {
            chosen = Node.Choose(
                Node.Binary(Operator.Equal, index, Node.Of(at, TypeCode.Int32)),
                reader.Read(items[at].Value),
                chosen
            );
        }

        return AfterArrays(element, chosen);
    }

    /// <summary>The length of an array or a list.</summary>
    public Node? TryCount(Expression array) =>
        Count(
            _unroller.ItemsOf(array, array.Type.GetElementType() ?? array.Type.GenericTypeArguments[0]),
            TypeCode.Int32
        );

    private static Node? Count(List<Item>? items, TypeCode type) =>
        items is null ? null : Node.Count(type, items.Select(item => item.IsThere));

    // C# fills an array before anything reads it, so an element that fails does so even where the result does not need it.
    private Node AfterArrays(Expression whole, Node result)
    {
        var pending = new Stack<Expression>(Trees.PartsOf(whole));
        while (pending.Count > 0)
        {
            Expression part = pending.Pop();
            if (
                part.Type == typeof(string)
                || !(typeof(IEnumerable).IsAssignableFrom(part.Type) || Trees.IsSpan(part.Type))
                || reader.Names.Captured.IsOutside(part)
            )
            {
                continue;
            }

            Trees.PartsOf(part).ForEach(pending.Push);
            IEnumerable<Expression> values = part switch
            {
                NewArrayExpression { NodeType: ExpressionType.NewArrayInit } array => array.Expressions,
                ListInitExpression list => list.Initializers.Select(added => added.Arguments[0]),
                _ => [],
            };
            foreach (
                Node value in values
                    .Where(value => Primitives.CodeOf(value.Type) != TypeCode.Object)
                    .Select(reader.Read)
                    .Where(CanFail)
            )
            {
                result = Node.Choose(value.IsNull(), result, result);
            }
        }

        return result;
    }

    private bool CanFail(Node value)
    {
        try
        {
            return value.CanFail
                && NodeTerms.Run(new ModelFormulas(reader.Names.Model.Model, default), value, (_, own) => own).Fails
                    != Circuit.False;
        }
        catch (TooComplexException)
        {
            // Then it is either a plain sum, which cannot fail, or is refused where it is used.
            return false;
        }
    }

    private Node? TryReduce(MethodCallExpression call)
    {
        if (call.Method.DeclaringType?.FullName == "Compiled.Logic")
        {
            return TryLogic(call);
        }

        TypeCode type = Primitives.CodeOf(call.Type);
        return (call.Method.Name, Unroller.IsLinq(call) || Unroller.IsOfList(call)) switch
        {
            ("Contains", _) => TryContains(call),
            ("Any" or "Exists", true) => _unroller.Filter(call, holds: true) is { } items
                ? Node.Any(items.Select(item => item.IsThere))
                : null,
            ("All" or "TrueForAll", true) => _unroller.Filter(call, holds: false) is { } items
                ? Node.All(items.Select(item => item.IsThere.Not()))
                : null,
            ("Count" or "LongCount", true) => Count(_unroller.Filter(call, holds: true), type),
            ("Sum", true) => _unroller.Map(call) is { } items ? AddUp(items, type).To(type) : null,
            ("Min" or "Max" or "Average", true)
                when Primitives.KindOf(type).IsNumber() && type != TypeCode.Single && !Trees.IsNullable(call) =>
                _unroller.Map(call) is not { } items
                    ? null
                    : Node.Choose(
                        Node.Any(items.Select(item => item.IsThere)),
                        call.Method.Name == "Average" ? Average(items, type) : Best(items, type, call.Method.Name),
                        new Node(Step.Named, type, Node.Failure(type, "have no elements"))
                        {
                            Text = Trees.TextOf(call, 80),
                        }
                    ),
            ("Aggregate", true) => TryAggregate(call),
            _ => null,
        };
    }

    // LINQ adds floats up as doubles.
    private Node AddUp(List<Item> items, TypeCode type)
    {
        type = type == TypeCode.Single ? TypeCode.Double : type;
        Node zero = Node.Zero(type);
        return Node.Sum(
            type,
            items.Select(item => Node.Choose(item.IsThere, reader.Read(item.Value).To(type).Or(zero), zero))
        );
    }

    private Node Average(List<Item> items, TypeCode type) =>
        Node.Binary(
            Operator.Divide,
            AddUp(
                    items,
                    items.Exists(item => Primitives.KindOf(Primitives.CodeOf(item.Value.Type)).IsInteger())
                        ? TypeCode.Int64
                        : type
                )
                .To(type),
            Count(items, TypeCode.Int32)!.To(type)
        );

    // The best so far stands wherever some element has been there.
    private Node Best(List<Item> items, TypeCode type, string name)
    {
        (Node best, Node hasAny) = (Node.Zero(type), Node.False);
        foreach (Item item in items)
        {
            Node next = reader.Read(item.Value);
            Node better = Node.Choose(hasAny, new Node(Step.Function, type, best, next) { Text = name }, next);
            (best, hasAny) = (
                Node.Choose(item.IsThere, better, best),
                item.IsThere == Node.True ? Node.True : Node.Any(hasAny, item.IsThere)
            );
        }

        return best;
    }

    private Node? TryAggregate(MethodCallExpression call)
    {
        if (
            call.Arguments is not ([_, LambdaExpression] or [_, _, LambdaExpression { Parameters.Count: 2 }])
            || _unroller.SourceOf(call) is not { } items
        )
        {
            return null;
        }

        var step = (LambdaExpression)call.Arguments[^1];
        items = call.Arguments.Count == 3 ? [new Item(Node.True, call.Arguments[1]), .. items] : items;
        return items is [{ Value: var first } start, ..] && start.IsThere == Node.True
            ? reader.Read(
                items
                    .Skip(1)
                    .Aggregate(first, (total, item) =>
                        item.IsThere == Node.True
                            ? Trees.Apply(step, total, item.Value)
                            : new Place(null, "the total", call.Type)
                            {
                                Value = Node.Choose(
                                    item.IsThere,
                                    reader.Read(Trees.Apply(step, total, item.Value)),
                                    reader.Read(total)
                                ),
                            }
                    )
            )
            : null;
    }

    // The compiler makes Contains on an array a call on a span, which may be given no comparer.
    private Node? TryContains(MethodCallExpression call)
    {
        Expression[] arguments = [.. call.Object is null ? [] : (Expression[])[call.Object], .. call.Arguments];
        bool isKnown =
            Unroller.IsLinq(call)
            || call.Method.DeclaringType?.FullName == "System.MemoryExtensions"
            || (
                call.Object is not null
                && call.Method.DeclaringType?.Namespace?.StartsWith("System.Collections", StringComparison.Ordinal)
                    == true
            );
        if (
            !isKnown
            || arguments is not ([_, _] or [_, _, ConstantExpression { Value: null }])
            || Trees.IsSpan(arguments[1].Type)
        )
        {
            return null;
        }

        (Expression sequence, Expression sought) = (arguments[0], arguments[1]);
        TypeCode type = Primitives.CodeOf(sought.Type);
        if (reader.Names.Captured.IsOutside(sequence))
        {
            // A string or an object is a key, so that the collection itself is asked about each.
            if (type is TypeCode.Object or TypeCode.String)
            {
                return null;
            }

            if (new OwnContains(reader).TryTest(call, arguments) is { } asked)
            {
                return asked;
            }
        }

        return _unroller.ItemsOf(sequence, sought.Type) is { } items
            ? Node.Any(
                items.Select(item =>
                    Node.All(
                        item.IsThere,
                        reader.AreEqual(item.Value, sought) ?? reader.Read(Equal(item.Value, sought))
                    )
                )
            )
            : null;
    }

    private static MethodCallExpression Equal(Expression left, Expression right) =>
        Expression.Call(
            ((Func<object?, object?, bool>)Equals).Method,
            Expression.Convert(left, typeof(object)),
            Expression.Convert(right, typeof(object))
        );

    private Node? TryLogic(MethodCallExpression call)
    {
        // Like any method, it takes both of its arguments first.
        if (call.Method.Name == "Implies")
        {
            return Node.Binary(Operator.Or, reader.Read(call.Arguments[0]).Not(), reader.Read(call.Arguments[1]));
        }

        Type element = call.Method.IsGenericMethod ? call.Method.GetGenericArguments()[0] : typeof(bool);
        if (_unroller.ItemsOf(call.Arguments[^1], element) is not { } items)
        {
            return null;
        }

        if (call.Method.Name == "AllDifferent")
        {
            return Primitives.CodeOf(element) != TypeCode.Object
                ? new Node(
                    Step.AllDifferent,
                    TypeCode.Boolean,
                    [.. items.SelectMany(item => (Node[])[item.IsThere, reader.Read(item.Value)])]
                )
                : AreDistinct(items);
        }

        return Node.Binary(
            call.Method.Name switch
            {
                "AtMost" or "AtMostOne" => Operator.LessThanOrEqual,
                "AtLeast" => Operator.GreaterThanOrEqual,
                _ => Operator.Equal,
            },
            Node.Count(TypeCode.Int32, items.Select(item => Node.All(item.IsThere, reader.Read(item.Value)))),
            call.Arguments.Count == 1 ? Node.Of(1, TypeCode.Int32) : reader.Read(call.Arguments[0])
        );
    }

    // Objects are numbered as they come, with one number for those that are equal.
    private Node AreDistinct(List<Item> items)
    {
        Dictionary<ValueTuple<object?>, int> numbers = [];
        Func<object?, int> numberOf = value =>
            numbers.TryGetValue(new(value), out int known) ? known : numbers[new(value)] = numbers.Count;
        return new Node(
            Step.AllDifferent,
            TypeCode.Boolean,
            [
                .. items.SelectMany(item =>
                    (Node[])
                        [
                            item.IsThere,
                            reader.Read(
                                Expression.Invoke(
                                    Expression.Constant(numberOf),
                                    Expression.Convert(item.Value, typeof(object))
                                )
                            ),
                        ]
                ),
            ]
        );
    }
}
