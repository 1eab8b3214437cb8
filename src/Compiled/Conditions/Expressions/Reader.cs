using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Compiled.Basics;
using Compiled.Conditions.Calculations;
using Compiled.Modelling.Terms;
#if NET
using System.Diagnostics.CodeAnalysis;
#endif

namespace Compiled.Conditions.Expressions;

/// <summary>How an expression may read its model.</summary>
internal enum Reading
{
    /// <summary>As a question does: the value of a null variable does not throw, but compares as null.</summary>
    Lenient,

    /// <summary>As C# does.</summary>
    Strict,

    /// <summary>The same, and hidden variables too.</summary>
    Rule,
}

/// <summary>
/// Reads an expression tree over a model as a node. It knows C#'s operators, and <see cref="Sequences"/> knows LINQ. All
/// else is run by <see cref="Splitting"/>, on each value of what it reads.
/// </summary>
internal sealed class Reader : IReader
{
    private readonly Reading _reading;
    private readonly Sequences _sequences;
    private readonly Splitting _splitting;
    private readonly Dictionary<Expression, Node> _known = [];

    private Reader(Names names, Reading reading) =>
        (Names, _reading, _sequences, _splitting) = (names, reading, new Sequences(this), new Splitting(this));

    public Names Names { get; }

    /// <param name="model">The model.</param>
    /// <param name="lambda">The expression.</param>
    /// <param name="reading">How it may read the model.</param>
    /// <param name="owner">What to name if a captured part throws; with none, that exception goes to the caller as it is.</param>
    /// <exception cref="NotSupportedException">Some part of it cannot be used.</exception>
#if NET
    // An expression tree finds operators by reflection, which nothing else would keep in a trimmed program.
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(decimal))]
#endif
    public static Node Read(IVocabulary model, LambdaExpression lambda, Reading reading, string? owner = null)
    {
        var names = new Names(model, lambda.Parameters[0]) { ReadsHidden = reading == Reading.Rule };
        if (
            reading == Reading.Rule
            && names.Captured.IsOutside(lambda.Body)
            && Trees.Contains(lambda.Body, part => HasVariables(part.Type))
        )
        {
            throw Trees.Refuse(
                lambda.Body,
                $"It has variables, but reads none of their values. Write {lambda.Parameters[0]}.Get(variable)."
            );
        }

        try
        {
            return DeepStack.RunIfNeeded(() => new Reader(names, reading).Read(names.WithLengths(lambda.Body)));
        }
        catch (CapturedException thrown)
        {
            return owner is null
                ? thrown.Rethrow<Node>()
                : throw new ArgumentException(
                    $"In {owner}, '{Trees.TextOf(thrown.Part, 300)}' throws {thrown.InnerException!.GetType().Name}: {thrown.Message}",
                    thrown.InnerException
                );
        }
    }

    public Node Read(Expression expression)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (!_known.TryGetValue(expression, out Node? node))
        {
            node = _splitting.Guard(expression, Make);

            // A bool of a model that is missing is false.
            node =
                node.MayBeNull && expression.Type == typeof(bool)
                    ? Operators.Compare(Operator.Equal, node, Node.True)
                    : node;
            if (!_splitting.IsSplitting)
            {
                _known[expression] = node;
            }
        }

        return node;
    }

    public Node? AreEqual(Expression left, Expression right)
    {
        if (
            Primitives.CodeOf(left.Type) is var type
            && (type == TypeCode.Object || type != Primitives.CodeOf(right.Type))
        )
        {
            return null;
        }

        (Node one, Node other) = (Read(left), Read(right));
        // Unlike ==, it has NaN equal to itself.
        return type is TypeCode.Double or TypeCode.Single && (one.CanFail || other.CanFail)
            ? new Node(Step.AllDifferent, TypeCode.Boolean, Node.True, one, Node.True, other).Not()
            : Operators.Compare(Operator.Equal, one, other);
    }

    private Node Make(Expression expression)
    {
        TypeCode type = Primitives.CodeOf(expression.Type);
        if (
            expression is BinaryExpression
            {
                NodeType: ExpressionType.AndAlso or ExpressionType.OrElse,
                Method: null,
                IsLifted: false
            } both
        )
        {
            return Node.Join(both.NodeType == ExpressionType.AndAlso, OperandsOf(both).Select(Read));
        }

        if (Names.Captured.IsOutside(expression))
        {
            return Node.Of(Names.Captured.Evaluate(expression), type);
        }

        if (Names.VariableOf(expression) is { } variable)
        {
            return Of(variable, expression.Type);
        }

        if (Names.ObjectiveOf(expression) is { } objective)
        {
            return Node.Of(objective, type);
        }

        return (
            _reading == Reading.Lenient && expression.Type == typeof(bool) ? _splitting.TryOnStrings(expression) : null
        )
            ?? expression switch
            {
                Place place => place.Value,
                BinaryExpression { NodeType: ExpressionType.ArrayIndex } element => _sequences.TryIndex(element, type),
                BinaryExpression two => TryOperate(two, type),
                UnaryExpression one => TryOperate(one, type),
                ConditionalExpression choice => Read(choice.Test) is var test && test.IsConstant
                    ? Read(test == Node.True ? choice.IfTrue : choice.IfFalse)
                    : Node.Choose(test, Read(choice.IfTrue), Read(choice.IfFalse)),
                MemberExpression member => TryRead(member),
                MethodCallExpression call => TryCall(call) ?? _sequences.TryCall(call),
                _ => null,
            }
            ?? Split(expression);
    }

    private static IEnumerable<Expression> OperandsOf(BinaryExpression chain)
    {
        var pending = new Stack<Expression>([chain]);
        while (pending.Count > 0)
        {
            Expression next = pending.Pop();
            if (next is BinaryExpression { Method: null } both && both.NodeType == chain.NodeType)
            {
                pending.Push(both.Right);
                pending.Push(both.Left);
            }
            else
            {
                yield return next;
            }
        }
    }

    private static bool HasVariables(Type type) =>
        typeof(IVariable).IsAssignableFrom(type)
        || (
            type.GetElementType() is { } element
                ? HasVariables(element)
                : Array.Exists(type.GenericTypeArguments, HasVariables)
        );

    private static bool IsScalar(Expression expression) => Primitives.CodeOf(expression.Type) != TypeCode.Object;

    // What a variable is not is saved as such, so that it also allows values that the model gains.
    private Node Split(Expression expression) =>
        _splitting.Split(expression) is var node
        && node is { Step: Step.Is, Variable: { } variable }
        && expression.NodeType == ExpressionType.NotEqual
            ? Node.Is(variable, variable.AllCodes().Except(node.Sets[0])).Not()
            : node;

    private Node Of(IVariable variable, Type type) =>
        Node.Of(variable) is { Type: TypeCode.Boolean, MayBeNull: false } truth
            ? Operators.Compare(Operator.Equal, truth, Node.True)
            : Cast(Node.Of(variable), type);

    // A value as a type that may not have null.
    private Node Cast(Node value, Type type) =>
        _reading != Reading.Lenient && type.IsValueType && Nullable.GetUnderlyingType(type) is null
            ? value.Require()
            : value;

    private Node? TryOperate(BinaryExpression both, TypeCode type)
    {
        if (
            both.NodeType is ExpressionType.Equal or ExpressionType.NotEqual
            && (TryIsNull(both.Left, both.Right) ?? TryIsNull(both.Right, both.Left)) is { } isNull
        )
        {
            return both.NodeType == ExpressionType.Equal ? isNull : isNull.Not();
        }

        if (
            both is { NodeType: ExpressionType.Equal or ExpressionType.NotEqual, Method: null }
            && both.Left.Type == typeof(object)
            && !IsNull(both.Left)
            && !IsNull(both.Right)
            && Array.Exists([both.Left, both.Right], side =>
                Trees.Unboxed(side).Type.IsValueType || Names.VariableOf(side) is not null
            )
        )
        {
            throw Trees.Refuse(both, "It compares objects. Cast them to their own type first.");
        }

        if (!Trees.IsBuiltIn(both.Method) || !IsScalar(both.Left) || !IsScalar(both.Right))
        {
            return null;
        }

        if (both is { NodeType: ExpressionType.Coalesce, Conversion: null })
        {
            Node first = Read(both.Left).To(type);
            return first.MayBeNull ? first.Or(Read(both.Right).To(type)) : first;
        }

        return Operators.Of(both.NodeType) is not { } operation
            || both.Type == typeof(bool?) && operation >= Operator.Equal
            || !NodeTypes.Takes(operation, Primitives.CodeOf(both.Left.Type), Primitives.CodeOf(both.Right.Type))
                ? null
            : operation >= Operator.Equal ? Operators.Compare(operation, Read(both.Left), Read(both.Right))
            : Node.Binary(operation, Read(both.Left), Read(both.Right));
    }

    private bool IsNull(Expression expression) =>
        Names.Captured.IsOutside(expression) && Names.Captured.Evaluate(expression) is null;

    // Null unless it compares an optional model, a variable or a scalar with null.
    private Node? TryIsNull(Expression value, Expression other)
    {
        value = Trees.Unboxed(value);
        return other is not ConstantExpression { Value: null } && (IsScalar(other) || !IsNull(other)) ? null
            : Names.PresenceOf(value) is { } hasValue
                ? Operators.Compare(Operator.Equal, Node.Of(hasValue), Node.True).Not()
            : Names.VariableOf(value) is { } variable
                ? Node.Is(variable, variable.AllCodes().Except(variable.PresentCodes))
            : IsScalar(value) ? Read(value).IsNull()
            : null;
    }

    private Node? TryOperate(UnaryExpression one, TypeCode type)
    {
        bool isCast = one.NodeType is ExpressionType.Convert or ExpressionType.ConvertChecked or ExpressionType.Unbox;
        if (one.NodeType == ExpressionType.ArrayLength || !Trees.IsBuiltIn(one.Method))
        {
            return one.NodeType == ExpressionType.ArrayLength ? _sequences.TryCount(one.Operand) : null;
        }

        if (isCast && one.Operand.Type == typeof(object))
        {
            return Names.VariableOf(one.Operand) is not { } variable ? null
                : Primitives.CodeOf(variable.PlainType) is var own && own == type ? Of(variable, one.Type)
                : _reading == Reading.Lenient
                && own != TypeCode.String
                && own != TypeCode.Object
                && type != TypeCode.String
                    ? Operators.Reinterpret(Node.Of(variable), type)
                : throw Trees.Refuse(one, $"{variable.Name} is of type {variable.PlainType.Name}. Cast it to that.");
        }

        return !IsScalar(one.Operand)
            ? null
            : one.NodeType switch
            {
                _ when isCast => Cast(Read(one.Operand), one.Type).To(type),
                ExpressionType.UnaryPlus => Read(one.Operand),
                ExpressionType.Not when type == TypeCode.Boolean => Read(one.Operand).Not(),
                ExpressionType.Not or ExpressionType.OnesComplement => new Node(Step.Invert, type, Read(one.Operand)),
                ExpressionType.Negate or ExpressionType.NegateChecked => new Node(Step.Negate, type, Read(one.Operand)),
                _ => null,
            };
    }

    private Node? TryRead(MemberExpression member) =>
        (member.Member.Name, member.Expression) switch
        {
            ("HasValue", { } inner) when Trees.IsNullable(inner) && IsScalar(inner) => Read(inner).IsNull().Not(),
            ("Value", { } inner) when Trees.IsNullable(inner) && IsScalar(inner) => Cast(Read(inner), member.Type),
            ("Count", { Type.Name: "List`1" } list) => _sequences.TryCount(list),
            ("Length", { Type.IsArray: true } array) => _sequences.TryCount(array),
            _ => null,
        };

    private Node? TryCall(MethodCallExpression call) =>
        (call.Method.Name, call.Object, call.Arguments) switch
        {
            ("GetValueOrDefault", { } inner, _) when Trees.IsNullable(inner) && IsScalar(inner) => Read(inner)
                is var value
                ? value.Or(call.Arguments.Count == 0 ? Node.Zero(value.Type) : Read(call.Arguments[0]))
                : null,
            (nameof(Equals), { Type.IsValueType: true } left, [var right])
                when Trees.Unboxed(right).Type == left.Type => AreEqual(left, Trees.Unboxed(right)),
            (nameof(Enum.HasFlag), { } flags, [var flag])
                when Trees.Unboxed(flags).Type is { IsEnum: true } type && Trees.Unboxed(flag).Type == type => Read(
                Trees.Unboxed(flag)
            )
                is var wanted
                ? Node.Binary(Operator.Equal, Node.Binary(Operator.And, Read(Trees.Unboxed(flags)), wanted), wanted)
                : null,
            (_, null, [_, ..]) when Operators.IsMath(call) => Operators.Call(call, [.. call.Arguments.Select(Read)]),
            _ => null,
        };
}
