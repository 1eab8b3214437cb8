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

    public Term Unary(IUnaryOperation operation)
    {
        RefuseOwn(operation.OperatorMethod);
        Term operand = evaluator.Evaluate(operation.Operand);
        NumberKind kind = operation.Type.Kind();
        return operation.OperatorKind switch
        {
            UnaryOperatorKind.Not when operand is Truth || operation.Type.IsBoolean() => evaluator.Algebra.Not(operand),
            UnaryOperatorKind.Plus when kind.IsNumber() => operand,
            UnaryOperatorKind.Minus when kind.IsNumber() => evaluator.Algebra.Negate(operand, kind),
            UnaryOperatorKind.BitwiseNegation when kind.IsInteger() => evaluator.Algebra.Invert(operand, kind),
            _ => throw evaluator.Unsupported("Use int, long, decimal or double."),
        };
    }

    public Term Binary(IBinaryOperation operation)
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
            int second = evaluator.Algebra.FormulaOf(
                evaluator.Under(isAnd ? first : Circuit.Not(first), () => evaluator.Evaluate(operation.RightOperand))
            );
            return new Truth(isAnd ? Circuit.And(first, second) : Circuit.Or(first, second));
        }

        // A test for null boxes its operand only in name.
        bool isNullTest =
            operation.OperatorKind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals
            && (IsNullLiteral(operation.LeftOperand) || IsNullLiteral(operation.RightOperand));
        Term left = evaluator.Evaluate(isNullTest ? Unboxed(operation.LeftOperand) : operation.LeftOperand);
        Term right = evaluator.Evaluate(isNullTest ? Unboxed(operation.RightOperand) : operation.RightOperand);
        if (isNullTest && !(left.IsScalar && right.IsScalar))
        {
            int areSame = evaluator.Equality.AreSame(left, right);
            return new Truth(operation.OperatorKind == BinaryOperatorKind.Equals ? areSame : Circuit.Not(areSame));
        }

        return Apply(operation.OperatorKind, left, right, operation.Type);
    }

    /// <summary>A binary operator that evaluates both of its operands, and whose result is of some type.</summary>
    public Term Apply(BinaryOperatorKind operation, Term left, Term right, ITypeSymbol? type)
    {
        if (operation is >= BinaryOperatorKind.Equals and <= BinaryOperatorKind.GreaterThan)
        {
            return new Truth(evaluator.Algebra.Compare(operation.ToOperator(), left, right));
        }

        if (type.IsBoolean())
        {
            return evaluator.Algebra.Logical(operation.ToOperator(), left, right);
        }

        return type.Kind().IsNumber()
            ? evaluator.Algebra.Apply(operation.ToOperator(), left, right, type.Kind())
            : throw evaluator.Unsupported("Operators work on bools, enums, integers, decimals and doubles.");
    }

    public Term CompareTuples(ITupleBinaryOperation operation)
    {
        RefuseObjectsIn(operation.LeftOperand.Type);
        RefuseObjectsIn(operation.RightOperand.Type);
        int equal = AreEqual(evaluator.Evaluate(operation.LeftOperand), evaluator.Evaluate(operation.RightOperand));
        return new Truth(operation.OperatorKind == BinaryOperatorKind.Equals ? equal : Circuit.Not(equal));
    }

    /// <summary>The operator <c>==</c> on scalars, and on tuples of them.</summary>
    public int AreEqual(Term left, Term right) =>
        (left, right) is (Parts first, Parts second)
            ? Circuit.All(first.Values.Zip(second.Values, AreEqual))
            : evaluator.Algebra.Compare(Operator.Equal, left, right);

    public Term Conditional(IConditionalOperation operation)
    {
        int condition = evaluator.Test(operation.Condition);
        Term then = evaluator.Under(condition, () => evaluator.Evaluate(operation.WhenTrue));
        Term otherwise = evaluator.Under(Circuit.Not(condition), () => evaluator.Evaluate(operation.WhenFalse!));
        return evaluator.Choices.Merge(condition, then, otherwise);
    }

    public Term Coalesce(ICoalesceOperation operation)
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

        Term value = evaluator.Evaluate(operation.Value);
        int isNull = IsNull(value);
        Term present = evaluator.Under(Circuit.Not(isNull), () =>
            evaluator.Conversions.Convert(WithoutNull(value), operation.Value.Type.Unwrap(), operation.Type)
        );
        return evaluator.Choices.Merge(
            isNull,
            evaluator.Under(isNull, () => evaluator.Evaluate(operation.WhenNull)),
            present
        );
    }

    public Term AccessUnlessNull(IConditionalAccessOperation operation)
    {
        Term owner = evaluator.Evaluate(operation.Operation);
        int isNull = IsNull(owner);
        Term present = evaluator.Under(owner.IsNone ? Circuit.False : Circuit.Not(isNull), () =>
            evaluator.WithImplicit(WithoutNull(owner), () => evaluator.Evaluate(operation.WhenNotNull))
        );
        return evaluator.Choices.Merge(isNull, isNull == Circuit.False ? Cases.None : Cases.Of(null), present);
    }

    public int IsNull(Term value) =>
        value is OneOf choice
            ? Circuit.Any(choice.Items.Where(item => item.Value.IsAlwaysNull).Select(item => item.Guard))
            : evaluator.Algebra.IsNull(value);

    public Term WithoutNull(Term value) =>
        value is OneOf choice && Array.Exists(choice.Items, item => item.Value.IsAlwaysNull)
            ? evaluator.Alternatives.Keep(choice, one => !one.IsAlwaysNull)
            : evaluator.Algebra.WithoutNull(value);

    /// <summary>The value inside a nullable, which throws where that is null.</summary>
    public Term RequireValue(Term value)
    {
        evaluator.Fail(IsNull(value), "read the value of a null");
        return WithoutNull(value);
    }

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

        (Term left, Term right) = (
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
            && type.Primitive() is not (SpecialType.System_Boolean or SpecialType.System_String)
        )
        {
            throw evaluator.Unsupported(
                "Tuples can be compared if they hold bools, enums, numbers and strings. "
                    + "Compare the other parts one by one."
            );
        }
    }
}
