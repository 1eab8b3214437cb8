using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Compiled.Conditions.Calculations;

namespace Compiled.Conditions.Expressions;

/// <summary>Searches, rewrites and prints expression trees.</summary>
internal static class Trees
{
    /// <summary>Replaces the parts for which a function gives another, and goes into the rest.</summary>
    public static Expression Rewrite(Expression expression, Func<Expression, Expression?> replace) =>
        new Rewriter(replace).Visit(expression)!;

    /// <summary>A lambda's body with expressions in place of its parameters.</summary>
    public static Expression Apply(LambdaExpression lambda, params Expression[] arguments) =>
        Rewrite(lambda.Body, part =>
            part is ParameterExpression parameter && lambda.Parameters.IndexOf(parameter) is int at and >= 0
                ? arguments[at]
                : null
        );

    public static bool Contains(Expression expression, Func<Expression, bool> isSought)
    {
        bool isFound = false;
        Rewrite(expression, part => (isFound = isFound || isSought(part)) ? part : null);
        return isFound;
    }

    /// <summary>The parts just below an expression, in the order in which C# runs them.</summary>
    public static List<Expression> PartsOf(Expression expression)
    {
        List<Expression> parts = [];
        Rewrite(expression, part =>
        {
            parts.AddRange(part == expression ? [] : [part]);
            return part == expression ? null : part;
        });
        return parts;
    }

    public static bool IsSpan(Type type) => type.Namespace == "System" && type.Name is "Span`1" or "ReadOnlySpan`1";

    public static bool IsNullable(Expression? expression) =>
        expression is not null && Nullable.GetUnderlyingType(expression.Type) is not null;

    /// <summary>An operator that a user's type defines can mean anything.</summary>
    public static bool IsBuiltIn(MethodInfo? method) =>
        method is null
        || method.DeclaringType == typeof(decimal)
        || (method.DeclaringType == typeof(string) && method.ReturnType == typeof(bool));

    public static Expression Unboxed(Expression expression) =>
        expression is UnaryExpression { NodeType: ExpressionType.Convert, Type.IsValueType: false, Method: null } boxing
            ? boxing.Operand
            : expression;

    /// <summary>The parts of an instance's method that is passed as a delegate, such as <c>solution.Get</c>; null for all else.</summary>
    public static (Expression Owner, MethodInfo Method)? MethodGroupOf(Expression expression) =>
        expression is UnaryExpression { Operand: MethodCallExpression { Method.Name: "CreateDelegate" } call }
        && call.Object is ConstantExpression { Value: MethodInfo { IsStatic: false } method }
        && call.Arguments is [_, var owner]
            ? (Unboxed(owner), method)
            : null;

    /// <summary>An expression much as it was written.</summary>
    /// <param name="expression">The expression.</param>
    /// <param name="most">Where it is cut short.</param>
    /// <param name="nameOf">Gives some parts other words.</param>
    public static string TextOf(Expression expression, int most, Func<Expression, string?>? nameOf = null)
    {
        return NodeWords.Shorten(Regex.Replace(Print(expression), @"(value\([^()]*\)|CS\$<>8__locals\d+)\.", ""), most);

        string Print(Expression whole) =>
            Rewrite(whole, part =>
                    (nameOf?.Invoke(part) ?? Respell(part)) is { } text ? new Place(null, text, part.Type) : null
                )
                .ToString();

        string? Respell(Expression part) =>
            part switch
            {
                MethodCallExpression { Method.Name: "get_Item", Object: { } owner } item =>
                    $"{Print(owner)}[{string.Join(", ", item.Arguments.Select(Print))}]",
                _ when MethodGroupOf(part) is var (owner, method) => $"{Print(owner)}.{method.Name}",
                UnaryExpression { NodeType: ExpressionType.Convert } cast => Print(cast.Operand),
                MethodCallExpression { Method.Name: "op_Implicit", Arguments: [var operand] } => Print(operand),
                _ => null,
            };
    }

    /// <summary>The exception for a part that cannot be used.</summary>
    public static NotSupportedException Refuse(Expression part, string advice) =>
        new($"'{TextOf(part, 300)}' cannot be used. {advice}");

    private sealed class Rewriter(Func<Expression, Expression?> replace) : ExpressionVisitor
    {
        public override Expression? Visit(Expression? node)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            return node is null ? null : replace(node) ?? base.Visit(node);
        }

        // Only a lambda's body is a part of it.
        protected override Expression VisitLambda<T>(Expression<T> node) =>
            node.Update(Visit(node.Body)!, node.Parameters);
    }
}
