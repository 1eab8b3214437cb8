using System.Collections;
using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.ExceptionServices;
using Compiled.Conditions.Calculations;

namespace Compiled.Conditions.Expressions;

/// <summary>The program's own code has thrown, in a part of an expression that reads nothing of the model.</summary>
internal sealed class CapturedException(Expression part, Exception thrown) : Exception(thrown.Message, thrown)
{
    public Expression Part => part;

    public T Rethrow<T>()
    {
        ExceptionDispatchInfo.Capture(InnerException!).Throw();
        return default!;
    }
}

/// <summary>Runs the parts of an expression that read nothing of the model, each once.</summary>
/// <param name="root">The parameter that stands for the model.</param>
internal sealed class Captured(ParameterExpression root)
{
    private readonly Dictionary<Expression, object?> _values = [];
    private readonly Dictionary<Expression, List<object?>> _elements = [];
    private readonly HashSet<Expression> _inside = [];

    /// <summary>Whether an expression reads nothing of the model, and so can be run as it is.</summary>
    public bool IsOutside(Expression expression) => IsHeld(expression) || !new Finder(root, _inside).Finds(expression);

    /// <exception cref="CapturedException">It throws.</exception>
    public object? Evaluate(Expression expression) =>
        expression is ConstantExpression constant ? constant.Value : Guard(expression, () => Known(expression));

    /// <summary>The elements of a sequence.</summary>
    /// <inheritdoc cref="Evaluate"/>
    public List<object?> List(Expression sequence) =>
        _elements.TryGetValue(sequence, out List<object?>? listed)
            ? listed
            : _elements[sequence] = Guard(sequence, () => ((IEnumerable)Known(sequence)!).Cast<object?>().ToList());

    private static T Guard<T>(Expression part, Func<T> run)
    {
        try
        {
            return run();
        }
        catch (Exception thrown)
            when (thrown
                    is not (InsufficientExecutionStackException or OperationCanceledException or OutOfMemoryException)
            )
        {
            throw new CapturedException(
                part,
                thrown is TargetInvocationException { InnerException: { } inner } ? inner : thrown
            );
        }
    }

    private static bool Has(Array? array, object? value) => array is not null && Array.IndexOf(array, value) >= 0;

    // The interpreter starts sooner than the compiler, but cannot hold a span. C# makes one of an array for Contains.
    private static object? Interpret(Expression expression)
    {
        Expression plain = WithoutSpans(expression);
        return Expression
            .Lambda<Func<object?>>(Expression.Convert(plain, typeof(object)))
            .Compile(preferInterpretation: !Trees.Contains(plain, part => Trees.IsSpan(part.Type)))();

        static Expression WithoutSpans(Expression whole) =>
            Trees.Rewrite(whole, part =>
                part is MethodCallExpression { Method.Name: "Contains" } call
                && call.Method.DeclaringType?.FullName == "System.MemoryExtensions"
                && call.Arguments is [_, _] or [_, _, ConstantExpression { Value: null }]
                && Trees.PartsOf(call.Arguments[0]) is [{ Type.IsArray: true } array]
                && !Trees.IsSpan(call.Arguments[1].Type)
                    ? Expression.Call(
                        ((Func<Array?, object?, bool>)Has).Method,
                        WithoutSpans(array),
                        Expression.Convert(WithoutSpans(call.Arguments[1]), typeof(object))
                    )
                    : null
            );
    }

    // Most parts are fields of a closure, which need not be searched.
    private static bool IsHeld(Expression? part) =>
        part is null or ConstantExpression || (part is MemberExpression member && IsHeld(member.Expression));

    private static bool IsPlain(Expression? part) => part is null || !Trees.IsSpan(part.Type);

    private object? Known(Expression? expression) =>
        expression is null ? null
        : expression is ConstantExpression constant ? constant.Value
        : expression
            is MemberExpression { Member: FieldInfo field, Expression: ConstantExpression { Value: { } closure } }
            ? field.GetValue(closure)
        : _values.TryGetValue(expression, out object? value) ? value
        : _values[expression] = Run(expression);

    // A look-up is run for each value of its key, and reflection is many times quicker at that than an interpreter's start.
    private object? Run(Expression expression)
    {
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        return expression switch
        {
            MemberExpression { Member: FieldInfo field, Expression: var owner } when IsThere(owner) => field.GetValue(
                Known(owner)
            ),
            MemberExpression { Member: PropertyInfo property, Expression: var owner } when IsThere(owner) =>
                property.GetValue(Known(owner)),
            MethodCallExpression call
                when call.Arguments.All(IsPlain)
                    && IsThere(call.Object)
                    && !Array.Exists(call.Method.GetParameters(), parameter => parameter.ParameterType.IsByRef) =>
                call.Method.Invoke(Known(call.Object), [.. call.Arguments.Select(Known)]),
            BinaryExpression { NodeType: ExpressionType.ArrayIndex } element when IsThere(element.Left) => (
                (Array)Known(element.Left)!
            ).GetValue((int)Known(element.Right)!),
            UnaryExpression { NodeType: ExpressionType.Convert, Method: null } cast
                when IsPlain(cast.Operand)
                    && Primitives.Of(Known(cast.Operand)) is { } same
                    && same.GetType() == Primitives.Plain(cast.Type) => same,
            _ => Interpret(
                Trees.Rewrite(expression, part =>
                    _values.TryGetValue(part, out object? known) && part is not LambdaExpression
                        ? Expression.Constant(known, part.Type)
                        : null
                )
            ),
        };
    }

    // Whether reflection can take an owner. It is left to the interpreter to throw on null as C# does.
    private bool IsThere(Expression? owner) =>
        owner is null || (IsPlain(owner) && !Trees.IsNullable(owner) && Known(owner) is not null);

    /// <summary>Looks for the model, and notes all the parts that lead to it.</summary>
    private sealed class Finder(ParameterExpression root, HashSet<Expression> inside) : ExpressionVisitor
    {
        private bool _isFound;

        public bool Finds(Expression expression)
        {
            Visit(expression);
            return _isFound;
        }

        public override Expression? Visit(Expression? node)
        {
            if (_isFound || IsHeld(node) || (_isFound = node == root || node is Place || inside.Contains(node!)))
            {
                return node;
            }

            System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
            base.Visit(node);
            _ = _isFound && inside.Add(node!);
            return node;
        }
    }
}
