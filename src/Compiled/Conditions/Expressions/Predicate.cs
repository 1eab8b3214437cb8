using System.Linq.Expressions;
using System.Numerics;
using System.Runtime.CompilerServices;
using Compiled.Basics.Numbers;

namespace Compiled.Conditions.Expressions;

/// <summary>Reads an expression tree over a model as a condition. What it does not know, it refuses.</summary>
internal sealed class Predicate
{
    private const string Allowed =
        "It takes variables, objectives and captured values with &&, ||, !, ?:, ??, comparisons, +, "
        + "- and constant factors, "
        + "and Contains, HasFlag, Any, All, Count and Sum. "
        + "Say it with those, or make it a [Rule] or an [Objective] of the model.";

    private readonly Names _names;
    private readonly Sequences _sequences;

    private Predicate(Names names) => (_names, _sequences) = (names, new Sequences(names, Test, Measure));

    /// <exception cref="NotSupportedException">Some part of it cannot be used.</exception>
    public static Condition Read(IVocabulary model, LambdaExpression predicate)
    {
        var names = new Names(model, predicate.Parameters[0]);
        return new Predicate(names).Test(names.WithLengths(predicate.Body));
    }

    private static Relation RelationOf(ExpressionType type) =>
        type switch
        {
            ExpressionType.LessThan => Relation.Below,
            ExpressionType.LessThanOrEqual => Relation.AtMost,
            ExpressionType.Equal => Relation.Is,
            ExpressionType.NotEqual => Relation.IsNot,
            ExpressionType.GreaterThanOrEqual => Relation.AtLeast,
            ExpressionType.GreaterThan => Relation.Above,
            _ => Relation.None,
        };

    // An operator that a user's type defines can mean anything.
    private static bool IsBuiltIn(Expression expression) =>
        (expression as BinaryExpression)?.Method is null or { DeclaringType.Name: nameof(Decimal) }
        && (expression as UnaryExpression)?.Method is null or { DeclaringType.Name: nameof(Decimal) };

    private static bool IsParity(BinaryExpression both) =>
        both.NodeType is ExpressionType.ExclusiveOr or ExpressionType.Equal or ExpressionType.NotEqual
        && both.Left.Type == typeof(bool)
        && IsBuiltIn(both);

    private static Expression Unboxed(Expression expression) =>
        expression is UnaryExpression { NodeType: ExpressionType.Convert, Type.IsValueType: false } boxing
            ? boxing.Operand
            : expression;

    private Condition Test(Expression test)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return test switch
        {
            BinaryExpression { NodeType: ExpressionType.AndAlso or ExpressionType.OrElse } both when IsBuiltIn(both) =>
                Join(both),
            UnaryExpression { NodeType: ExpressionType.Not } not when IsBuiltIn(not) => Test(not.Operand).Not(),
            BinaryExpression { NodeType: ExpressionType.NotEqual } both when both.Left.Type == typeof(string) =>
                AreEqual(both.Left, both.Right).Not(),
            _ when _names.TryOnStrings(test) is { } tested => tested,
            MethodCallExpression { Method.DeclaringType.FullName: "Compiled.Logic" } call
                when TryLogic(call) is { } tested => tested,
            MethodCallExpression call when _sequences.TryTest(call, AreEqual) is { } tested => tested,
            _ when _names.IsOutside(test) => Condition.Of((bool)_names.Evaluate(test)!),
            BinaryExpression both when RelationOf(both.NodeType) is var relation and not Relation.None => Compare(
                both,
                relation
            ),
            BinaryExpression { NodeType: ExpressionType.And } both when IsBuiltIn(both) => Condition.All(
                Test(both.Left),
                Test(both.Right)
            ),
            BinaryExpression { NodeType: ExpressionType.Or } both when IsBuiltIn(both) => Condition.Any(
                Test(both.Left),
                Test(both.Right)
            ),
            BinaryExpression both when IsParity(both) => Parity(both),
            ConditionalExpression choice => Branch(choice, Test, (condition, then, otherwise) =>
                Connectives.Choose(_names.Model.Model, condition, then, otherwise)
            ),
            MemberExpression { Member.Name: "HasValue", Expression: { } inner }
                when Nullable.GetUnderlyingType(inner.Type) is not null && _names.PresenceOf(inner) is null => Measure(
                inner
            )
                .IsNull.Not(),
            MethodCallExpression
            {
                Method.Name: nameof(Equals),
                Object: { Type.IsValueType: true } left,
                Arguments: [var right]
            } when Unboxed(right).Type == left.Type => AreEqual(left, Unboxed(right)),
            MethodCallExpression { Method.Name: nameof(Enum.HasFlag), Object: { } flags, Arguments: [var flag] }
                when Unboxed(flags).Type.IsEnum => Mask(test, Unboxed(flags), Unboxed(flag))
                .Compare(Relation.Is, Measure(Unboxed(flag)), _names.Model.Model),
            _ => Read(test).Compare(Relation.Is, Quantity.Of(1), _names.Model.Model),
        };
    }

    private Condition? TryLogic(MethodCallExpression call)
    {
        if (call.Method.Name is "Implies" or "AllDifferent")
        {
            return call.Method.Name == "Implies"
                ? Condition.Any(Test(call.Arguments[0]).Not(), Test(call.Arguments[1]))
                : null;
        }

        Relation relation = call.Method.Name switch
        {
            "AtMost" or "AtMostOne" => Relation.AtMost,
            "AtLeast" => Relation.AtLeast,
            _ => Relation.Is,
        };
        return _sequences
            .CountTrue(call.Arguments[^1])
            .Compare(
                relation,
                call.Arguments.Count == 1 ? Quantity.Of(1) : Measure(call.Arguments[0]),
                _names.Model.Model
            );
    }

    // As in C#, what follows a settled outcome is not looked at.
    private Condition Join(BinaryExpression both)
    {
        bool isAll = both.NodeType == ExpressionType.AndAlso;
        var pending = new Stack<Expression>([both]);
        List<Condition> parts = [];
        while (pending.Count > 0 && (parts.Count == 0 || parts[^1] != Condition.Of(!isAll)))
        {
            Expression next = pending.Pop();
            if (next.NodeType == both.NodeType && IsBuiltIn(next))
            {
                pending.Push(((BinaryExpression)next).Right);
                pending.Push(((BinaryExpression)next).Left);
            }
            else
            {
                parts.Add(Test(next));
            }
        }

        return Junction.Of(isAll, parts);
    }

    // A chain of ^, == and != on bools asks only whether an odd number of its operands hold.
    private Condition Parity(BinaryExpression chain)
    {
        (List<Condition> operands, bool isOdd) = ([], true);
        var pending = new Stack<Expression>([chain]);
        while (pending.Count > 0)
        {
            Expression next = pending.Pop();
            if (next is BinaryExpression both && (next == chain || IsParity(both)))
            {
                isOdd ^= both.NodeType == ExpressionType.Equal;
                pending.Push(both.Right);
                pending.Push(both.Left);
            }
            else if (
                next is UnaryExpression { NodeType: ExpressionType.Not, Operand: BinaryExpression inner }
                && IsParity(inner)
            )
            {
                isOdd = !isOdd;
                pending.Push(inner);
            }
            else
            {
                operands.Add(Test(next));
            }
        }

        return Connectives.Odd(_names.Model.Model, operands) is var odd && isOdd ? odd : odd.Not();
    }

    private T Branch<T>(ConditionalExpression choice, Func<Expression, T> read, Func<Condition, T, T, T> choose) =>
        Test(choice.Test) is var condition && condition == Condition.Always ? read(choice.IfTrue)
        : condition == Condition.Never ? read(choice.IfFalse)
        : choose(condition, read(choice.IfTrue), read(choice.IfFalse));

    private Condition Compare(BinaryExpression both, Relation relation)
    {
        if (both.Left.Type == typeof(bool))
        {
            return Parity(both);
        }
        if (
            relation is Relation.Is or Relation.IsNot
            && (IsMissing(both.Left, both.Right) ?? IsMissing(both.Right, both.Left)) is { } isMissing
        )
        {
            return relation == Relation.Is ? isMissing : isMissing.Not();
        }

        (Quantity left, Quantity right) = (Measure(both.Left), Measure(both.Right));
        if (!IsBuiltIn(both) || !both.Left.Type.IsValueType)
        {
            throw Names.Refuse(both, "It compares objects. Cast them to their own type first.");
        }

        return left.Compare(relation, right, _names.Model.Model);
    }

    // Null unless it compares an optional model with null.
    private Condition? IsMissing(Expression optional, Expression other) =>
        _names.PresenceOf(Unboxed(optional)) is { } hasValue
        && _names.IsOutside(other)
        && _names.Evaluate(other) is null
            ? Quantity.Of(hasValue).Compare(Relation.IsNot, Quantity.Of(1), _names.Model.Model)
            : null;

    private Condition AreEqual(Expression left, Expression right) =>
        left.Type == typeof(string) ? Test(Expression.Equal(left, right))
        : left.Type == typeof(bool) ? Parity(Expression.Equal(left, right))
        : Measure(left).Compare(Relation.Is, Measure(right), _names.Model.Model);

    // The value of an expression of any type, with a bool as 0 or 1.
    private Quantity Measure(Expression expression)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (!_names.IsOutside(expression))
        {
            return expression.Type == typeof(bool) ? Quantity.Of(Test(expression)) : Read(expression);
        }

        return _names.Evaluate(expression) switch
        {
            null => Quantity.Null,
            double.PositiveInfinity or float.PositiveInfinity => Quantity.Of(Fraction.Beyond),
            double.NegativeInfinity or float.NegativeInfinity => Quantity.Of(-Fraction.Beyond),
            var value => Quantity.Of(
                Fraction.AsWritten(value)
                    ?? throw Names.Refuse(expression, $"It is {value}, which is no number, enum or bool.")
            ),
        };
    }

    private Quantity Read(Expression expression) =>
        expression switch
        {
            UnaryExpression { NodeType: ExpressionType.ArrayLength } when _names.PathOf(expression) is { } path => Find(
                expression,
                path
            ),
            UnaryExpression { NodeType: ExpressionType.ArrayLength }
            or MemberExpression { Member.Name: "Length", Expression.Type.IsArray: true } => _sequences.Count(
                (expression as UnaryExpression)?.Operand ?? ((MemberExpression)expression).Expression!
            ),
            _ when _names.PathOf(expression) is { } path => Find(expression, path),
            MethodCallExpression call when _sequences.TryAddUp(call) is { } sum => NumberTypes.Hold(call, sum),
            MemberExpression { Member.Name: "Value", Expression: { } inner }
                when Nullable.GetUnderlyingType(inner.Type) is not null => Measure(inner),
            MethodCallExpression { Method.Name: "GetValueOrDefault", Object: { } inner } call
                when Nullable.GetUnderlyingType(inner.Type) is not null => Measure(inner)
                .Or(call.Arguments.Count == 0 ? Quantity.Of(default(Fraction)) : Measure(call.Arguments[0])),
            BinaryExpression { NodeType: ExpressionType.Coalesce, Conversion: null } both => NumberTypes.Hold(
                both,
                Measure(both.Left).Or(Measure(both.Right))
            ),
            ConditionalExpression choice => Branch(choice, Measure, Quantity.Choose),
            _ when IsBuiltIn(expression) && Calculate(expression) is { } result => NumberTypes.Hold(expression, result),
            _ => throw Names.Refuse(
                expression,
                expression.Type == typeof(bool?) ? "Compare each bool? with true first." : Allowed
            ),
        };

    private Quantity? Calculate(Expression expression) =>
        (expression.NodeType, expression) switch
        {
            (
                ExpressionType.Convert
                    or ExpressionType.ConvertChecked
                    or ExpressionType.UnaryPlus,
                UnaryExpression one
            ) => Measure(one.Operand),
            _ when NumberTypes.Plain(expression.Type) == typeof(bool) => null,
            (ExpressionType.Negate or ExpressionType.NegateChecked, UnaryExpression one) => Measure(one.Operand)
                .Times(-1),
            (ExpressionType.Add or ExpressionType.AddChecked, BinaryExpression two) => Quantity.Sum([
                Measure(two.Left),
                Measure(two.Right),
            ]),
            (ExpressionType.Subtract or ExpressionType.SubtractChecked, BinaryExpression two) => Quantity.Sum([
                Measure(two.Left),
                Measure(two.Right).Times(-1),
            ]),
            (ExpressionType.Multiply or ExpressionType.MultiplyChecked, BinaryExpression two) => Multiply(two),
            (ExpressionType.And, BinaryExpression two) => _names.IsOutside(two.Left)
                ? Mask(two, two.Right, two.Left)
                : Mask(two, two.Left, two.Right),
            (ExpressionType.Divide, _) => throw Names.Refuse(
                expression,
                "It divides. Multiply the other side instead."
            ),
            _ => null,
        };

    private Quantity Multiply(BinaryExpression product)
    {
        (Quantity left, Quantity right) = (Measure(product.Left), Measure(product.Right));
        (Quantity factor, Quantity other) = left.Addends.Length == 0 ? (left, right) : (right, left);
        return factor.Addends.Length == 0
            ? other.Times(factor.Constant) with
            {
                IsNull = Condition.Any(left.IsNull, right.IsNull),
            }
            : throw Names.Refuse(
                product,
                "Both factors depend on the model. Make the product an [Objective] of the model."
            );
    }

    // The bits that a variable with few values has in common with a constant.
    private Quantity Mask(Expression whole, Expression flags, Expression mask)
    {
        (Quantity value, Quantity bits) = (Measure(flags), Measure(mask));
        if (
            value is not { Addends: [{ Variable: { Image.Wide: null } variable } only], Constant.Sign: 0 }
            || bits.Addends.Length > 0
            || only != new Addend(1, Condition.Always, variable)
        )
        {
            throw Names.Refuse(whole, "Bits can be tested only between an enum or a small number and a constant.");
        }

        // A flag goes by its name, so that the test still holds when the enum gains others.
        BigInteger[] present = [.. variable.PresentCodes.List()];
        BigInteger[] flagCodes = Array.FindAll(present, code =>
            variable.NumberOf(code).Units is { IsPowerOfTwo: true } bit && !(bit & bits.Constant.Units).IsZero
        );
        BigInteger named = flagCodes.Aggregate(BigInteger.Zero, (all, code) => all | variable.NumberOf(code).Units);
        if (
            variable.ValueOf(present[^1]) is Enum
            && Array.TrueForAll(present, code => (variable.NumberOf(code).Units & bits.Constant.Units & ~named).IsZero)
        )
        {
            return Quantity.Sum([
                .. flagCodes.Select(code =>
                    Quantity
                        .Of(variable.Having(variable.NumberOf(code).Units, variable.NameOf(code)))
                        .Times(variable.NumberOf(code))
                ),
            ]) with
            {
                IsNull = Condition.Any(value.IsNull, bits.IsNull),
            };
        }

        Addend[] addends =
        [
            .. variable
                .PresentCodes.List()
                .GroupBy(code => variable.NumberOf(code).Units & bits.Constant.Units)
                .Select(same => new Addend(same.Key, new Membership(variable, NumberSet.Of(same), isBound: false))),
        ];
        return new Quantity(default, addends, addends.Min(addend => addend.Times), addends.Max(addend => addend.Times))
        {
            IsNull = Condition.Any(value.IsNull, bits.IsNull),
        };
    }

    private Quantity Find(Expression expression, string path)
    {
        IVocabulary model = _names.Model;
        if (model.Find(model.NameOf(path)) is { } variable)
        {
            return variable.Image.Definition.IsHidden
                    ? throw Names.Refuse(expression, "It is hidden, so it cannot be chosen or asked about.")
                : expression.Type == typeof(string)
                    ? throw Names.Refuse(
                        expression,
                        "A test can read one or two strings of the model, and nothing else of it. "
                            + "Split the test with && or ||."
                    )
                : Quantity.Of(variable);
        }

        return model.Model.Objectives.Find(objective => objective.Name == path) is { } found
            ? Quantity.Of(found, model.Model)
            : throw Names.Refuse(
                expression,
                model.Model.Variables.Exists(inner => inner.Name.StartsWith(path + ".", StringComparison.Ordinal))
                        ? $"{path} is a whole model. Compare its variables."
                    : expression is MethodCallExpression { Arguments.Count: > 0 }
                    || (
                        path.Contains("]")
                        && !model.Model.Variables.Exists(inner =>
                            inner.Name.StartsWith(
                                path.Substring(0, path.LastIndexOf(']') + 1),
                                StringComparison.Ordinal
                            )
                        )
                    )
                        ? $"The model has no variable {path}. Check the name or the index."
                    : $"{(path.Length == 0 ? "That" : path)} is not a variable or an objective of the model. "
                        + "Mark it [Objective] if it is a number worked out from variables, or write its formula here."
            );
    }
}
