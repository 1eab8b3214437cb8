using System.Collections;
using System.Linq.Expressions;
using System.Reflection;
using System.Text.RegularExpressions;
using Compiled.Basics.Numbers;

namespace Compiled.Conditions.Expressions;

/// <summary>What the names in one predicate stand for: paths into the model, and values from outside it.</summary>
/// <param name="model">The model.</param>
/// <param name="root">The predicate's parameter.</param>
internal sealed class Names(IVocabulary model, ParameterExpression root)
{
    private readonly Dictionary<Expression, object?> _values = [];
    private readonly Dictionary<Expression, List<object?>> _elements = [];

    public IVocabulary Model => model;

    /// <summary>A lambda's body with an expression in place of its parameter.</summary>
    public static Expression Apply(LambdaExpression lambda, Expression argument) =>
        new Rewriter(node => node == lambda.Parameters[0] ? argument : null).Visit(lambda.Body)!;

    /// <summary>The exception for a part of the predicate that cannot be used.</summary>
    public static NotSupportedException Refuse(Expression part, string advice)
    {
        string text = Regex.Replace(part.ToString(), @"value\([^()]*\)\.", "");
        return new NotSupportedException(
            $"Where cannot use '{(text.Length > 300 ? text.Substring(0, 300) + "..." : text)}'. {advice}"
        );
    }

    /// <summary>
    /// An expression with the lengths of the model's arrays as constants, so that they can make indices.
    /// </summary>
    public Expression WithLengths(Expression expression) =>
        new Rewriter(node =>
            node is UnaryExpression { NodeType: ExpressionType.ArrayLength, Operand: var array }
            && !IsOutside(array)
            && !Contains(array, part => part is ParameterExpression && part != root)
            && Find(array, "Length") is null
            && ElementsOf(array, array.Type.GetElementType()!) is { } elements
                ? Expression.Constant(elements.Count())
                : null
        ).Visit(expression)!;

    /// <summary>Whether an expression reads nothing of the model, and so can be run as it is.</summary>
    public bool IsOutside(Expression expression) =>
        expression is ConstantExpression || !Contains(expression, node => node == root || node is Place);

    /// <summary>The value of such an expression, which is worked out once.</summary>
    public object? Evaluate(Expression expression)
    {
        if (!_values.TryGetValue(expression, out object? value))
        {
            _values[expression] = value = expression switch
            {
                ConstantExpression constant => constant.Value,
                MemberExpression { Member: FieldInfo field, Expression: ConstantExpression { Value: { } owner } } =>
                    field.GetValue(owner),

                // The interpreter starts sooner than the compiler, but cannot hold a span.
                _ => Expression
                    .Lambda<Func<object?>>(Expression.Convert(expression, typeof(object)))
                    .Compile(preferInterpretation: !Contains(expression, node => IsSpan(node.Type)))(),
            };
        }

        return value;
    }

    /// <summary>The path that an expression takes from the model's root; null if it is something else.</summary>
    public string? PathOf(Expression? expression) =>
        expression switch
        {
            Place place => place.Path,
            ParameterExpression => expression == root ? "" : null,
            UnaryExpression { NodeType: ExpressionType.Convert, Operand: ParameterExpression } cast => PathOf(
                cast.Operand
            ),
            MemberExpression { Member.Name: "Value", Expression: var optional }
                when Nullable.GetUnderlyingType(optional?.Type ?? typeof(object)) is not null
                    && Find(optional, "HasValue") is not null => PathOf(optional),
            MemberExpression { Member.Name: "HasValue", Expression: var optional }
                when Find(optional, "HasValue") is { } hasValue => hasValue.Name,
            UnaryExpression { NodeType: ExpressionType.ArrayLength, Operand: var array } => Find(array, "Length")?.Name,
            MethodCallExpression { Method.Name: "get_Item", Object: { } list } element when CountOf(list) is not null =>
                Index(element, list, element.Arguments),
            MemberExpression member
                when Nullable.GetUnderlyingType(member.Expression?.Type ?? typeof(object)) is null => Join(
                PathOf(member.Expression),
                member.Member.Name
            ),
            MethodCallExpression { Arguments.Count: 0 } call when PathOf(call.Object) == "" => call.Method.Name,
            BinaryExpression { NodeType: ExpressionType.ArrayIndex } element => Index(
                element,
                element.Left,
                [element.Right]
            ),
            MethodCallExpression { Method.Name: "Get", Object.Type.IsArray: true } element => Index(
                element,
                element.Object,
                element.Arguments
            ),

            // A solution of a model that was loaded at run time is read by name.
            MethodCallExpression { Method.Name: "get_Item", Arguments: [{ } name] } call
                when PathOf(call.Object) == "" && name.Type == typeof(string) && IsOutside(name) => (string?)Evaluate(
                name
            ),
            _ => null,
        };

    /// <summary>The variable that says whether an optional model is there; null for anything else.</summary>
    public IVariable? PresenceOf(Expression optional) => Find(optional, "HasValue");

    /// <summary>When an element of one of the model's lists is there.</summary>
    public static Condition IsThere(Expression element) => (element as Place)?.IsThere ?? Condition.Always;

    /// <summary>
    /// A test that reads nothing of the model but strings, run on each of their values; null for any other. Where a
    /// null makes it throw, it does not hold.
    /// </summary>
    public Condition? TryOnStrings(Expression test)
    {
        List<IVariable> read = [];
        ParameterExpression values = Expression.Parameter(typeof(object[]));
        Expression body = new Rewriter(node =>
        {
            if (
                node.Type != typeof(string)
                || IsOutside(node)
                || PathOf(node) is not { } path
                || model.Find(path) is not { Image.Definition.IsHidden: false } variable
            )
            {
                return null;
            }

            read.AddRange(read.Contains(variable) ? [] : [variable]);
            return Expression.Convert(
                Expression.ArrayIndex(values, Expression.Constant(read.IndexOf(variable))),
                typeof(string)
            );
        }).Visit(test)!;
        if (read.Count is not (1 or 2) || !IsOutside(body) || Contains(body, node => IsSpan(node.Type)))
        {
            return null;
        }

        Func<object?[], bool> holds = Expression
            .Lambda<Func<object?[], bool>>(body, values)
            .Compile(preferInterpretation: true);
        return read.Count == 1
            ? Passing(read[0], value => [value])
            : Condition.Any(
                read[0]
                    .AllCodes()
                    .List()
                    .Select(code =>
                        Condition.All(
                            new Membership(read[0], NumberSet.Of(code, code), isBound: false),
                            Passing(read[1], value => [read[0].ValueOf(code), value])
                        )
                    )
            );

        Membership Passing(IVariable variable, Func<object?, object?[]> arguments) =>
            new(
                variable,
                NumberSet.Of(variable.AllCodes().List().Where(code => Passes(arguments(variable.ValueOf(code))))),
                isBound: false
            );

        bool Passes(object?[] arguments)
        {
            try
            {
                return holds(arguments);
            }
            catch (Exception thrown)
                when (thrown is NullReferenceException or ArgumentNullException && arguments.Contains(null))
            {
                return false;
            }
        }
    }

    /// <summary>
    /// The elements of one of the model's arrays, or of a collection outside it; null if it is neither.
    /// </summary>
    public IEnumerable<Expression>? ElementsOf(Expression sequence, Type element)
    {
        if (IsOutside(sequence) && !IsSpan(sequence.Type))
        {
            var items = (IEnumerable?)Evaluate(sequence) ?? throw Refuse(sequence, "It is null.");
            if (!_elements.TryGetValue(sequence, out List<object?>? listed))
            {
                _elements[sequence] = listed = [.. items.Cast<object?>()];
            }

            return listed.Select(item => Expression.Constant(item, element));
        }

        IVariable? count = CountOf(sequence);
        if ((!sequence.Type.IsArray && count is null) || PathOf(sequence) is not { } path)
        {
            return null;
        }

        string[] paths =
        [
            .. model
                .Model.Variables.Select(variable => variable.Name)
                .Where(name => name.StartsWith(path + "[", StringComparison.Ordinal))
                .Select(name => name.Substring(0, name.IndexOf(']', path.Length) + 1))
                .Distinct(),
        ];
        return paths.Length == 0
            ? null
            : paths.Select(
                (own, at) =>
                    new Place(root.Name, own, sequence.Type.GetElementType() ?? sequence.Type.GenericTypeArguments[0])
                    {
                        IsThere = count is null
                            ? Condition.Always
                            : Quantity.Of(count).Compare(Relation.Above, Quantity.Of(at), model.Model),
                    }
            );
    }

    public static bool IsSpan(Type type) => type.Namespace == "System" && type.Name is "Span`1" or "ReadOnlySpan`1";

    private static bool Contains(Expression expression, Func<Expression, bool> isSought)
    {
        bool isFound = false;
        new Rewriter(node => (isFound |= isSought(node)) ? node : null).Visit(expression);
        return isFound;
    }

    private static string? Join(string? path, string name) =>
        path is null ? null
        : path.Length == 0 ? name
        : $"{path}.{name}";

    private IVariable? CountOf(Expression list) =>
        typeof(IEnumerable).IsAssignableFrom(list.Type) && list.Type != typeof(string)
            ? Find(list, "Count") ?? Find(list, "Length")
            : null;

    private IVariable? Find(Expression? owner, string name) =>
        PathOf(owner) is { Length: > 0 } path ? model.Find($"{path}.{name}") : null;

    private string? Index(Expression element, Expression array, IReadOnlyCollection<Expression> indices) =>
        PathOf(array) is not { } path ? null
        : indices.All(IsOutside)
            ? $"{path}[{string.Join(", ", indices.Select(index => FormattableString.Invariant($"{Evaluate(index)}")))}]"
        : throw Refuse(
            element,
            "An index cannot depend on the model. Compare it with each position, as in Enumerable.Range(0, "
                + "n).Any(i => ...)."
        );

    /// <summary>An element of one of the model's arrays.</summary>
    private sealed class Place(string? root, string path, Type type) : Expression
    {
        public string Path => path;

        public Condition IsThere { get; init; } = Conditions.Condition.Always;

        public override ExpressionType NodeType => ExpressionType.Extension;

        public override Type Type => type;

        public override string ToString() => $"{root}.{path}";

        protected override Expression VisitChildren(ExpressionVisitor visitor) => this;
    }

    /// <summary>Replaces the nodes for which a function gives another, and goes into the rest.</summary>
    private sealed class Rewriter(Func<Expression, Expression?> replace) : ExpressionVisitor
    {
        public override Expression? Visit(Expression? node)
        {
            System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
            return node is null ? null : replace(node) ?? base.Visit(node);
        }
    }
}
