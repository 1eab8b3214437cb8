using System.Linq.Expressions;
using Compiled.Conditions.Calculations;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Conditions.Expressions;

/// <summary>What the paths into the model stand for, in one expression.</summary>
/// <param name="model">The model.</param>
/// <param name="root">The expression's parameter.</param>
internal sealed class Names(IVocabulary model, ParameterExpression root)
{
    public IVocabulary Model => model;

    public Captured Captured { get; } = new(root);

    /// <summary>Whether hidden variables can be read, as in a rule.</summary>
    public bool ReadsHidden { get; init; }

    /// <summary>An expression with the lengths of the model's arrays as constants, so that they can make indices.</summary>
    public Expression WithLengths(Expression expression) =>
        Trees.Rewrite(expression, part =>
            part is UnaryExpression { NodeType: ExpressionType.ArrayLength, Operand: var array }
            && !Captured.IsOutside(array)
            && !HasOpenParameter(array)
            && Find(array, "Length") is null
            && ElementsOf(array) is { } elements
                ? Expression.Constant(elements.Count)
                : null
        );

    /// <summary>Whether an expression reads a parameter of a lambda around it, other than the model.</summary>
    public bool HasOpenParameter(Expression expression)
    {
        HashSet<Expression> bound = [root];
        return Trees.Contains(expression, part =>
        {
            bound.UnionWith((part as LambdaExpression)?.Parameters ?? Enumerable.Empty<Expression>());
            return part is ParameterExpression && !bound.Contains(part);
        });
    }

    /// <summary>The variable that an expression is, or null.</summary>
    public IVariable? VariableOf(Expression expression) =>
        Resolve(expression) is not IVariable variable ? null
        : variable.Image.Definition.IsHidden && !ReadsHidden
            ? throw Trees.Refuse(expression, "It is hidden, so only a rule can read it.")
        : variable;

    /// <summary>The objective that an expression is, or null.</summary>
    public ModelObjective? ObjectiveOf(Expression expression) => Resolve(expression) as ModelObjective;

    /// <summary>The path that an expression takes from the model's root; null if it is something else.</summary>
    public string? PathOf(Expression? expression) =>
        expression switch
        {
            Place place => place.Value is null ? place.Path : null,
            ParameterExpression => expression == root ? "" : null,
            UnaryExpression { NodeType: ExpressionType.Convert, Operand: ParameterExpression } cast => PathOf(
                cast.Operand
            ),
            MemberExpression { Member.Name: "Value", Expression: var optional }
                when Trees.IsNullable(optional) && Find(optional, "HasValue") is not null => PathOf(optional),
            MemberExpression { Member.Name: "HasValue", Expression: var optional }
                when Find(optional, "HasValue") is { } hasValue => hasValue.Name,
            UnaryExpression { NodeType: ExpressionType.ArrayLength, Operand: var array } => Find(array, "Length")?.Name,
            MethodCallExpression { Method.Name: "get_Item", Object: { } list } element when CountOf(list) is not null =>
                Index(list, element.Arguments),
            MemberExpression member when !Trees.IsNullable(member.Expression) => Join(
                PathOf(member.Expression),
                member.Member.Name
            ),
            MethodCallExpression { Arguments.Count: 0 } call when PathOf(call.Object) == "" => call.Method.Name,
            BinaryExpression { NodeType: ExpressionType.ArrayIndex } element => Index(element.Left, [element.Right]),
            MethodCallExpression { Method.Name: "Get", Object.Type.IsArray: true } element => Index(
                element.Object,
                element.Arguments
            ),

            // A solution of a model that was made at run time is read by name.
            MethodCallExpression { Method.Name: "get_Item", Arguments: [{ } name] } call
                when PathOf(call.Object) == "" && name.Type == typeof(string) && IsKnown(name) => (string?)
                Captured.Evaluate(name),
            _ => null,
        };

    /// <summary>The variable that says whether an optional model is there; null for anything else.</summary>
    public IVariable? PresenceOf(Expression optional) => Find(optional, "HasValue");

    /// <summary>The elements of one of the model's arrays or lists; null if it is neither.</summary>
    public List<Item>? ElementsOf(Expression sequence)
    {
        IVariable? count = CountOf(sequence);
        if ((!sequence.Type.IsArray && count is null) || PathOf(sequence) is not { } path)
        {
            return null;
        }

        Type type = sequence.Type.GetElementType() ?? sequence.Type.GenericTypeArguments[0];
        List<Item> items =
        [
            .. NamesAfter(path + "[")
                .Select(name => name.Substring(0, name.IndexOf(']', path.Length) + 1))
                .Distinct()
                .Select(
                    (own, at) =>
                        new Item(
                            count is null
                                ? Node.True
                                : Node.Binary(Operator.GreaterThan, Node.Of(count), Node.Of(at, TypeCode.Int32)),
                            new Place(root.Name, own, type)
                        )
                ),
        ];
        return items.Count == 0 ? null : items;
    }

    /// <summary>Whether a path goes through an element that one of the model's arrays does not have.</summary>
    public bool IsOutOfRange(string path) =>
        path.Contains("]")
        && !NamesAfter(path.Substring(0, path.LastIndexOf(']') + 1)).Any()
        && NamesAfter(path.Substring(0, path.IndexOf('[') + 1)).Any();

    /// <summary>The exception for a path that is neither a variable nor an objective.</summary>
    public NotSupportedException Refuse(Expression expression, string path) =>
        Trees.Refuse(
            expression,
            path.Length == 0
                    ? "It is the whole model, whose values are not known yet. Pass the variables that are needed."
                : NamesAfter(path + "[").Any() ? $"{path} is a whole array. {Sequences.Advice}"
                : NamesAfter(path + ".").Any() ? $"{path} is a whole model. Compare its variables."
                : expression is MethodCallExpression { Arguments.Count: > 0 } || IsOutOfRange(path)
                    ? $"The model has no variable {path}. Check the name or the index."
                : $"{path} is not a variable or an objective of the model. "
                    + "Mark it [Objective] if it is a number worked out from variables, or write its formula here."
        );

    private static string? Join(string? path, string name) =>
        path is null ? null
        : path.Length == 0 ? name
        : $"{path}.{name}";

    private object? Resolve(Expression expression)
    {
        (Expression? owner, Expression? handle) = expression switch
        {
            MethodCallExpression
            {
                Method.Name: "Get",
                Object.Type.FullName: "Compiled.Compiler.Solution",
                Arguments: [var only]
            } call => (call.Object, only),
            MethodCallExpression
            {
                Method: { Name: "ValueIn", DeclaringType.Namespace: "Compiled" },
                Arguments: [var only]
            } call => (only, call.Object),
            _ => default((Expression?, Expression?)),
        };
        return owner == root
            ? IsKnown(handle!)
                ? model.Own(Captured.Evaluate(handle!) ?? throw Trees.Refuse(handle!, "It is null."))
                : null
            : PathOf(expression) is not { } path
                ? null
                : (object?)model.Find(model.NameOf(path))
                    ?? model.Model.Objectives.Find(objective => objective.Name == path);
    }

    private bool IsKnown(Expression expression) =>
        expression is ConstantExpression || (Captured.IsOutside(expression) && !HasOpenParameter(expression));

    private IEnumerable<string> NamesAfter(string start) =>
        model
            .Model.Variables.Select(variable => variable.Name)
            .Where(name => name.StartsWith(start, StringComparison.Ordinal));

    private IVariable? CountOf(Expression list) =>
        typeof(System.Collections.IEnumerable).IsAssignableFrom(list.Type) && list.Type != typeof(string)
            ? Find(list, "Count") ?? Find(list, "Length")
            : null;

    private IVariable? Find(Expression? owner, string name) =>
        PathOf(owner) is { Length: > 0 } path ? model.Find($"{path}.{name}") : null;

    private string? Index(Expression array, IReadOnlyCollection<Expression> indices) =>
        PathOf(array) is { } path && indices.All(IsKnown)
            ? $"{path}[{string.Join(", ", indices.Select(index => FormattableString.Invariant($"{Captured.Evaluate(index)}")))}]"
            : null;
}
