using System.Linq.Expressions;
using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Conditions.Calculations;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;

namespace Compiled.Conditions.Expressions;

/// <summary>
/// Reads what has no encoding of its own, such as a look-up or a call. It finds the first value that the expression takes
/// from the model, and reads the expression again with each constant that this <i>key</i> can be. Once no key is left, the
/// program's own code gives the result.
/// </summary>
internal sealed class Splitting(IReader reader)
{
    private const long MostNested = 1 << 20;
    private const long MostRows = 1 << 22;
    private const int MostInName = 80;

    // The variables that are keys now, with their codes.
    private readonly Dictionary<IVariable, BigInteger> _fixed = [];

    // The product of the present keys' numbers of values, and how many rows there have been.
    private long _nested = 1;
    private long _rows;
    private int _depth;

    // Whether a string that is null is a key, in a test that does not hold where that makes it throw.
    private bool _excusesNull;

    public bool IsSplitting => _depth > 0;

    private Names Names => reader.Names;

    /// <summary>Reads an expression. Within a row, what throws is a failure of that row alone.</summary>
    public Node Guard(Expression expression, Func<Expression, Node> read)
    {
        try
        {
            return read(expression);
        }
        catch (CapturedException thrown) when (IsSplitting)
        {
            return _excusesNull && thrown.InnerException is NullReferenceException or ArgumentNullException
                ? Node.False
                : Node.Failure(
                    Primitives.CodeOf(expression.Type),
                    $"throw {thrown.InnerException!.GetType().Name}",
                    thrown.InnerException
                );
        }
    }

    /// <exception cref="NotSupportedException">It has no key, or one with too many values.</exception>
    public Node Split(Expression expression)
    {
        Expression? stray = null;
        if (FindKey(expression, isCertain: true, ref stray) is { } key)
        {
            return Names.VariableOf(key) is { } variable ? ByValue(expression, variable) : ByKey(expression, key);
        }

        string? path = Names.PathOf(stray);
        return path is null ? throw Trees.Refuse(expression, Sequences.Advice)
            : IsSplitting && Names.IsOutOfRange(path)
                ? Node.Failure(Primitives.CodeOf(expression.Type), "be outside the array")
            : throw Names.Refuse(stray!, path);
    }

    /// <summary>
    /// A test that reads nothing of the model but one or two strings, of which one can be null; null for any other. Where
    /// that null makes it throw, it does not hold.
    /// </summary>
    public Node? TryOnStrings(Expression test)
    {
        if (
            !Names.Model.HasStringWithNull
            || test.NodeType == ExpressionType.Not
            || test is BinaryExpression { NodeType: ExpressionType.NotEqual } other
                && other.Left.Type == typeof(string)
                && IsPlain(other)
        )
        {
            return null;
        }

        List<IVariable> read = [];
        Expression rest = Trees.Rewrite(test, part =>
        {
            if (
                part.Type != typeof(string)
                || Names.VariableOf(part is UnaryExpression cast ? cast.Operand : part) is not { } variable
            )
            {
                return null;
            }

            read.AddRange(read.Contains(variable) ? [] : [variable]);
            return Expression.Constant(null, typeof(string));
        });
        bool isOnStrings =
            read.Count is 1 or 2
            && (_excusesNull || read.Exists(variable => variable.ValueOf(0) is null))
            && Names.Captured.IsOutside(rest);
        return !isOnStrings ? null
            : test is BinaryExpression { NodeType: ExpressionType.NotEqual } both && both.Left.Type == typeof(string)
                ? reader.Read(Expression.Equal(both.Left, both.Right)).Not()
            : ByValue(test, read[0], excusesNull: true);

        bool IsPlain(BinaryExpression comparison) =>
            Names.VariableOf(comparison.Left) is not null && comparison.Right is ConstantExpression;
    }

    // A part that C# may not run, or may run many times, gives only its variables as keys, since those cannot fail.
    private Expression? FindKey(Expression expression, bool isCertain, ref Expression? stray)
    {
        stray ??= Names.PathOf(expression) is null ? null : expression;
        bool isLazy =
            expression is ConditionalExpression or LambdaExpression
            || expression.NodeType is ExpressionType.Coalesce or ExpressionType.AndAlso or ExpressionType.OrElse;
        List<Expression> parts = Trees.PartsOf(expression);
        if (isCertain && expression is ConditionalExpression choice && Names.Captured.IsOutside(choice.Test))
        {
            (parts, isLazy) = (
                [(bool)Names.Captured.Evaluate(choice.Test)! ? choice.IfTrue : choice.IfFalse, .. parts],
                false
            );
        }

        // The model itself is the last thing to blame.
        Expression? root = null;
        for (int at = 0; at < parts.Count; at++)
        {
            bool isRun =
                isCertain
                && (!isLazy || (at == 0 && expression is not LambdaExpression))
                && (at == 0 || expression is not ConditionalExpression);
            root ??= parts[at] is ParameterExpression && Names.PathOf(parts[at]) is not null ? parts[at] : null;
            if (
                parts[at] is not ParameterExpression
                && !Names.Captured.IsOutside(parts[at])
                && (IsKey(parts[at], isRun) ? parts[at] : FindKey(parts[at], isRun, ref stray)) is { } key
            )
            {
                return key;
            }
        }

        stray ??= expression is MethodCallExpression { Method.Name: "Get" or "ValueIn" or "get_Item" } ? null : root;
        return null;
    }

    private bool IsKey(Expression part, bool isRun) =>
        Names.VariableOf(part) is not null
        || (
            isRun && Primitives.CodeOf(part.Type) is not (TypeCode.Object or TypeCode.String) && !IsOnOneVariable(part)
        );

    // Such a part is as well run for each of the variable's values, which keeps their names.
    private bool IsOnOneVariable(Expression part) =>
        part is UnaryExpression { NodeType: ExpressionType.Convert, Operand: var operand }
        && Names.VariableOf(operand) is { IsNumeric: false };

    private Node ByValue(Expression expression, IVariable variable, bool excusesNull = false)
    {
        HashSet<Expression> reads = [];
        Trees.Rewrite(expression, part =>
        {
            if (part is ConstantExpression || Names.VariableOf(part) != variable)
            {
                return null;
            }

            reads.Add(part);
            return part;
        });
        if (_fixed.TryGetValue(variable, out BigInteger known))
        {
            return RowOf(known);
        }

        string? name = NameOf(expression);
        (BigInteger Code, Node Row)[] rows = Nest(expression, variable.Name, variable.Image.Size, () => variable
                .AllCodes()
                .List()
                .Select(code =>
                {
                    _fixed[variable] = code;
                    return (code, RowOf(code));
                })
                .ToArray());
        _fixed.Remove(variable);
        IGrouping<object, (BigInteger Code, Node Row)>[] groups =
        [
            .. rows.GroupBy(entry => entry.Row.IsConstant ? Primitives.Identity(entry.Row.Value) : (object)entry.Row),
        ];
        return Array.TrueForAll(rows, entry => entry.Row.Value is bool)
            ? Node.Is(variable, NumberSet.Of(rows.Where(entry => entry.Row == Node.True).Select(entry => entry.Code)))
            : new Node(Step.ByValue, Primitives.CodeOf(expression.Type), [.. groups.Select(same => same.First().Row)])
            {
                Variable = variable,
                Sets = Array.ConvertAll(groups, same => NumberSet.Of(same.Select(entry => entry.Code))),
                Text = name,
            };

        Node RowOf(BigInteger code)
        {
            object? value = variable.ValueOf(code);
            if (value is null && reads.Any(read => read.Type.IsValueType && !Trees.IsNullable(read)))
            {
                return Node.Failure(Primitives.CodeOf(expression.Type), "read what is not there");
            }

            (bool before, _excusesNull) = (_excusesNull, _excusesNull || (excusesNull && value is null));
            Node row = reader.Read(
                Trees.Rewrite(expression, part => reads.Contains(part) ? Expression.Constant(value, part.Type) : null)
            );
            _excusesNull = before;
            return row;
        }
    }

    private Node ByKey(Expression expression, Expression key)
    {
        Node node = reader.Read(key);
        object?[] constants = node.IsConstant ? [Constants.From(node.Value)] : List(key, node);
        string? name = NameOf(expression);
        return Nest(expression, Trees.TextOf(key, MostInName), constants.Length, () =>
            node.IsConstant
                ? RowOf(constants[0])
                : new Node(
                    Step.ByKey,
                    Primitives.CodeOf(expression.Type),
                    [
                        node,
                        .. constants.SelectMany(constant => (Node[])[Node.From(constant, node.Type), RowOf(constant)]),
                    ]
                )
                {
                    Text = name,
                }
        );

        Node RowOf(object? constant) =>
            constant is null && !Trees.IsNullable(key)
                ? Node.Failure(Primitives.CodeOf(expression.Type), "read what is not there")
                : reader.Read(
                    Trees.Rewrite(expression, part =>
                        part == key ? Expression.Constant(Primitives.Make(constant, key.Type), key.Type) : null
                    )
                );
    }

    // It may list more than the key can be. One that its type cannot hold is an overflow, which the key reports itself.
    private object?[] List(Expression key, Node node)
    {
        try
        {
            (Cases cases, _) = NodeTerms.Run(new ModelFormulas(Names.Model.Model, default), node, (terms, value) =>
                terms.Algebra.List(value)
            );
            return
            [
                .. cases
                    .Items.Select(item => item.Constant)
                    .Where(constant => Primitives.Fits(constant, node.Type))
                    .GroupBy(Primitives.Identity)
                    .Select(same => same.First()),
            ];
        }
        catch (TooComplexException)
        {
            throw Trees.Refuse(
                key,
                "It is a key, an index or an argument, and has too many values to try each. Use a number with a narrower range."
            );
        }
    }

    private string? NameOf(Expression expression) =>
        IsSplitting
            ? null
            : Trees.TextOf(expression, MostInName, part =>
                part is ConstantExpression ? null : Names.VariableOf(part)?.Name
            );

    private T Nest<T>(Expression expression, string key, BigInteger count, Func<T> readRows)
    {
        if (count > Cases.MostValues || _nested * count > MostNested || (_rows += (long)count) > MostRows)
        {
            throw Trees.Refuse(
                expression,
                count > Cases.MostValues
                    ? $"It would have to be run for each value of {key}, which has more than {Cases.MostValues}. Narrow that range, or write the arithmetic here."
                    : "It would have to be run for too many combinations of values. Split it into parts that each read a few variables."
            );
        }

        (long before, _nested) = (_nested, _nested * Math.Max(1, (long)count));
        _depth++;
        T rows = readRows();
        (_nested, _depth) = (before, _depth - 1);
        return rows;
    }
}
