using System.Numerics;
using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>C#'s built-in operators.</summary>
internal sealed class Operators(Evaluator evaluator)
{
    private Circuit Circuit => evaluator.Circuit;

    public Value Unary(IUnaryOperation operation)
    {
        RefuseOwn(operation.OperatorMethod);
        Value operand = evaluator.Evaluate(operation.Operand);
        SpecialType kind = operation.Type.Kind();
        return operation.OperatorKind switch
        {
            UnaryOperatorKind.Not when operand is Truth truth => new Truth(Circuit.Not(truth.Formula)),
            UnaryOperatorKind.Not when kind == SpecialType.System_Boolean => evaluator.Arithmetic.Map(
                operand,
                constant => !(bool?)constant
            ),
            UnaryOperatorKind.Plus when kind.IsNumber() => operand,
            UnaryOperatorKind.Minus when kind.IsNumber() => evaluator.Arithmetic.Negate(operand, kind),
            UnaryOperatorKind.BitwiseNegation when kind.IsInteger() => Invert(operand, kind),
            _ => throw evaluator.Unsupported("Use int, long, decimal or double."),
        };
    }

    public Value Binary(IBinaryOperation operation)
    {
        if (TryCompareObjects(operation) is { } areEqual)
        {
            return new Truth(operation.OperatorKind == BinaryOperatorKind.Equals ? areEqual : Circuit.Not(areEqual));
        }

        RefuseOwn(operation.OperatorMethod);
        if (operation is { OperatorKind: BinaryOperatorKind.Add, Type.SpecialType: SpecialType.System_String })
        {
            return evaluator.Texts.Join([operation.LeftOperand, operation.RightOperand]);
        }

        if (operation.OperatorKind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr)
        {
            int first = evaluator.Test(operation.LeftOperand);
            bool isAnd = operation.OperatorKind == BinaryOperatorKind.ConditionalAnd;
            int second = evaluator.FormulaOf(
                evaluator.Under(isAnd ? first : Circuit.Not(first), () => evaluator.Evaluate(operation.RightOperand))
            );
            return new Truth(isAnd ? Circuit.And(first, second) : Circuit.Or(first, second));
        }

        // A test for null boxes its operand only in name.
        bool isNullTest =
            operation.OperatorKind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals
            && (IsNullLiteral(operation.LeftOperand) || IsNullLiteral(operation.RightOperand));
        Value left = evaluator.Evaluate(isNullTest ? Unboxed(operation.LeftOperand) : operation.LeftOperand);
        Value right = evaluator.Evaluate(isNullTest ? Unboxed(operation.RightOperand) : operation.RightOperand);
        if (isNullTest && !(left.IsScalar && right.IsScalar))
        {
            int areSame = evaluator.Equality.AreSame(left, right);
            return new Truth(operation.OperatorKind == BinaryOperatorKind.Equals ? areSame : Circuit.Not(areSame));
        }

        return Apply(operation.OperatorKind, left, right, operation.Type.Kind());
    }

    /// <summary>A binary operator that evaluates both of its operands, and whose result is of some kind.</summary>
    public Value Apply(BinaryOperatorKind operation, Value left, Value right, SpecialType kind)
    {
        if (operation is >= BinaryOperatorKind.Equals and <= BinaryOperatorKind.GreaterThan)
        {
            return new Truth(evaluator.Comparisons.Compare(operation, left, right));
        }

        if (kind == SpecialType.System_Boolean)
        {
            return Logical(operation, left, right);
        }

        return kind.IsNumber()
            ? evaluator.Arithmetic.Apply(operation, left, right, kind)
            : throw evaluator.Unsupported("Operators work on bools, enums, integers, decimals and doubles.");
    }

    public Value CompareTuples(ITupleBinaryOperation operation)
    {
        RefuseObjectsIn(operation.LeftOperand.Type);
        RefuseObjectsIn(operation.RightOperand.Type);
        int equal = evaluator.Comparisons.AreEqual(
            evaluator.Evaluate(operation.LeftOperand),
            evaluator.Evaluate(operation.RightOperand)
        );
        return new Truth(operation.OperatorKind == BinaryOperatorKind.Equals ? equal : Circuit.Not(equal));
    }

    public Value Conditional(IConditionalOperation operation)
    {
        int condition = evaluator.Test(operation.Condition);
        Value then = evaluator.Under(condition, () => evaluator.Evaluate(operation.WhenTrue));
        Value otherwise = evaluator.Under(Circuit.Not(condition), () => evaluator.Evaluate(operation.WhenFalse!));
        return evaluator.Merging.Merge(condition, then, otherwise);
    }

    public Value Coalesce(ICoalesceOperation operation)
    {
        if (IsCopyUnlessCollected(operation))
        {
            return evaluator.Evaluate(operation.WhenNull) is Items or Store
                ? evaluator.Stores.View(
                    evaluator.Evaluate(Unboxed(((IConversionOperation)operation.Value).Operand)),
                    null,
                    evaluator.Types.Actual(operation.Type)!
                )
                : throw evaluator.Unsupported("Call ToArray or ToList without the test.");
        }

        Value value = evaluator.Evaluate(operation.Value);
        int isNull = IsNull(value);
        Value present = evaluator.Under(Circuit.Not(isNull), () =>
            evaluator.Conversions.Convert(WithoutNull(value), operation.Value.Type.Unwrap(), operation.Type)
        );
        return evaluator.Merging.Merge(
            isNull,
            evaluator.Under(isNull, () => evaluator.Evaluate(operation.WhenNull)),
            present
        );
    }

    public Value AccessUnlessNull(IConditionalAccessOperation operation)
    {
        Value owner = evaluator.Evaluate(operation.Operation);
        int isNull = IsNull(owner);
        Value present = evaluator.Under(owner.IsNone ? Circuit.False : Circuit.Not(isNull), () =>
            evaluator.WithImplicit(WithoutNull(owner), () => evaluator.Evaluate(operation.WhenNotNull))
        );
        return evaluator.Merging.Merge(isNull, isNull == Circuit.False ? Cases.None : Cases.Of(null), present);
    }

    public int IsNull(Value value) =>
        value switch
        {
            Cases => evaluator.When(value, constant => constant is null),
            Branches branches => evaluator.Branching.IsNull(branches),
            OneOf choice => Circuit.Any(choice.Items.Where(item => item.Value.IsAlwaysNull).Select(item => item.Guard)),
            _ => Circuit.False,
        };

    /// <summary>The value inside a nullable, which throws where that is null.</summary>
    public Value RequireValue(Value value)
    {
        evaluator.Fail(IsNull(value), "read the value of a null");
        return WithoutNull(value);
    }

    public Value WithoutNull(Value value) =>
        value switch
        {
            Cases { HasNull: true } cases => evaluator.Merging.Gather(
                cases.Items.Where(item => item.Constant is not null)
            ),
            Branches branches => evaluator.Branching.WithoutNull(branches),
            OneOf choice when Array.Exists(choice.Items, item => item.Value.IsAlwaysNull) =>
                evaluator.Alternatives.Keep(choice, one => !one.IsAlwaysNull),
            _ => value,
        };

    /// <summary>Refuses a user-defined operator. Those of decimal and string are C#'s own.</summary>
    public void RefuseOwn(IMethodSymbol? method)
    {
        if (method is { ContainingType.SpecialType: not (SpecialType.System_Decimal or SpecialType.System_String) })
        {
            throw evaluator.Unsupported(
                "It uses an operator that a type defines. Compare or combine the properties themselves."
            );
        }
    }

    private static bool IsNullLiteral(IOperation operand) => operand.ConstantValue is { HasValue: true, Value: null };

    public static IOperation Unboxed(IOperation operand) =>
        operand is IConversionOperation { Type.SpecialType: SpecialType.System_Object, OperatorMethod: null } boxed
            ? boxed.Operand
            : operand;

    public static ISymbol? VariableIn(IOperation operation) =>
        operation switch
        {
            IConversionOperation { OperatorMethod: null } conversion => VariableIn(conversion.Operand),
            IParameterReferenceOperation parameter => parameter.Parameter,
            ILocalReferenceOperation local => local.Local,
            _ => null,
        };

    // Null unless it is a record's own == or !=, or that of references.
    private int? TryCompareObjects(IBinaryOperation operation)
    {
        bool isOfRecords = operation.OperatorMethod is { IsImplicitlyDeclared: true, ContainingType.IsRecord: true };
        bool isOfReferences =
            operation.OperatorMethod is null
            && operation.LeftOperand.Type is { IsReferenceType: true, SpecialType: not SpecialType.System_String }
            && !IsNullLiteral(operation.LeftOperand)
            && !IsNullLiteral(operation.RightOperand);
        if (
            operation.OperatorKind is not (BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals)
            || !(isOfRecords || isOfReferences)
        )
        {
            return null;
        }

        (Value left, Value right) = (
            evaluator.Evaluate(operation.LeftOperand),
            evaluator.Evaluate(operation.RightOperand)
        );
        return isOfRecords ? evaluator.Equality.AreEqual(left, right) : evaluator.Equality.AreSame(left, right);
    }

    // In "items as T[] ?? items.ToArray()", both sides have the same elements, whichever is taken.
    private bool IsCopyUnlessCollected(ICoalesceOperation operation)
    {
        IOperation fallback = operation.WhenNull is IConversionOperation { OperatorMethod: null } widened
            ? widened.Operand
            : operation.WhenNull;
        return operation.Value is IConversionOperation { IsTryCast: true } cast
            && fallback
                is IInvocationOperation { TargetMethod.Name: "ToArray" or "ToList", Arguments: [var source] } copy
            && evaluator.Types.NameOf(copy.TargetMethod.ContainingType) == Linq.Owner
            && VariableIn(cast) is { } variable
            && variable.Is(VariableIn(source.Value));
    }

    // Each pair of elements is compared with its own ==, which for an object is not about its content.
    private void RefuseObjectsIn(ITypeSymbol? type)
    {
        if (type.Unwrap() is INamedTypeSymbol { IsTupleType: true } tuple)
        {
            tuple.TupleElements.ToList().ForEach(element => RefuseObjectsIn(element.Type));
        }
        else if (
            type is not null
            && !type.Kind().IsNumber()
            && type.Kind() is not (SpecialType.System_Boolean or SpecialType.System_String)
        )
        {
            throw evaluator.Unsupported(
                "Tuples can be compared if they hold bools, enums, numbers and strings. "
                    + "Compare the other parts one by one."
            );
        }
    }

    private Value Invert(Value value, SpecialType kind) =>
        value switch
        {
            Branches => evaluator.Branching.Map(value, branch => Invert(branch, kind)),
            _ when evaluator.Wide.IsWide(value) => evaluator.Binary.Invert(value, kind),
            _ => evaluator.Arithmetic.Map(value, constant =>
                constant is BigInteger bits ? Constants.Wrap(~bits, kind) : null
            ),
        };

    private Value Logical(BinaryOperatorKind operation, Value left, Value right)
    {
        if ((left, right) is not (Truth first, Truth second))
        {
            return evaluator.Arithmetic.Pair(left, right, (one, other) => operation switch
                {
                    BinaryOperatorKind.And => (bool?)one & (bool?)other,
                    BinaryOperatorKind.Or => (bool?)one | (bool?)other,
                    _ => (bool?)one ^ (bool?)other,
                });
        }

        return new Truth(
            operation switch
            {
                BinaryOperatorKind.And => Circuit.And(first.Formula, second.Formula),
                BinaryOperatorKind.Or => Circuit.Or(first.Formula, second.Formula),
                _ => Circuit.Not(Circuit.Iff(first.Formula, second.Formula)),
            }
        );
    }
}
