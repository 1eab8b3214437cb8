using System.Numerics;
using Compiled.Compiler.Formulas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>C#'s built-in operators and conversions.</summary>
internal sealed class Operators(Evaluator evaluator)
{
    private Circuit Circuit => evaluator.Circuit;

    public Value Unary(IUnaryOperation operation)
    {
        RefuseOwn(operation.OperatorMethod);
        Value operand = evaluator.Evaluate(operation.Operand);
        SpecialType kind = Constants.KindOf(operation.Type);
        return operation.OperatorKind switch
        {
            UnaryOperatorKind.Not when operand is Truth truth => new Truth(Circuit.Not(truth.Formula)),
            UnaryOperatorKind.Not => evaluator.Arithmetic.Map(operand, constant => !(bool?)constant),
            UnaryOperatorKind.Plus => operand,
            UnaryOperatorKind.Minus when Constants.IsNumber(kind) =>
                evaluator.Arithmetic.Apply(BinaryOperatorKind.Multiply, operand, Cases.Of(Constants.ConvertTo(BigInteger.MinusOne, kind)), kind),
            UnaryOperatorKind.BitwiseNegation when Constants.IsNumber(kind) =>
                evaluator.Arithmetic.Map(operand, constant => constant is BigInteger bits ? Constants.Wrap(~bits, kind) : null),
            _ => throw evaluator.Unsupported("Use int, long, decimal or double."),
        };
    }

    public Value Binary(IBinaryOperation operation)
    {
        RefuseOwn(operation.OperatorMethod);
        Value left = evaluator.Evaluate(operation.LeftOperand);
        if (operation.OperatorKind is not (BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr))
        {
            return Apply(operation.OperatorKind, left, evaluator.Evaluate(operation.RightOperand), operation.Type);
        }

        int first = evaluator.FormulaOf(left);
        bool isAnd = operation.OperatorKind == BinaryOperatorKind.ConditionalAnd;
        int second = evaluator.FormulaOf(evaluator.Under(isAnd ? first : Circuit.Not(first), () => evaluator.Evaluate(operation.RightOperand)));
        return new Truth(isAnd ? Circuit.And(first, second) : Circuit.Or(first, second));
    }

    /// <summary>A binary operator that evaluates both of its operands.</summary>
    public Value Apply(BinaryOperatorKind operation, Value left, Value right, ITypeSymbol? result)
    {
        if (operation is >= BinaryOperatorKind.Equals and <= BinaryOperatorKind.GreaterThan)
        {
            return new Truth(evaluator.Comparisons.Compare(operation, left, right));
        }

        SpecialType kind = Constants.KindOf(result);
        return kind == SpecialType.System_Boolean ? Logical(operation, left, right)
            : Constants.IsNumber(kind) ? evaluator.Arithmetic.Apply(operation, left, right, kind)
            : throw evaluator.Unsupported("Operators work on bools, enums, integers, decimals and doubles.");
    }

    public Value CompareTuples(ITupleBinaryOperation operation)
    {
        int equal = evaluator.Comparisons.AreEqual(evaluator.Evaluate(operation.LeftOperand), evaluator.Evaluate(operation.RightOperand));
        return new Truth(operation.OperatorKind == BinaryOperatorKind.Equals ? equal : Circuit.Not(equal));
    }

    public Value Conditional(IConditionalOperation operation)
    {
        int condition = evaluator.Test(operation.Condition);
        Value then = evaluator.Under(condition, () => evaluator.Evaluate(operation.WhenTrue));
        return evaluator.Merging.Merge(condition, then, evaluator.Under(Circuit.Not(condition), () => evaluator.Evaluate(operation.WhenFalse!)));
    }

    public Value Coalesce(ICoalesceOperation operation)
    {
        Value value = evaluator.Evaluate(operation.Value);
        int isNull = IsNull(value);
        Value present = Convert(WithoutNull(value), operation.Value.Type, operation.Type, isNullChecked: false);
        return evaluator.Merging.Merge(isNull, evaluator.Under(isNull, () => evaluator.Evaluate(operation.WhenNull)), present);
    }

    public Value Convert(IConversionOperation operation)
    {
        Value operand = evaluator.Evaluate(operation.Operand);

        // An array becomes a span through a method of the span's, with nothing changed.
        if (operand is Items && operation.Type is { Name: "Span" or "ReadOnlySpan", ContainingNamespace.Name: "System" })
        {
            return operand;
        }

        RefuseOwn(operation.OperatorMethod);
        return operation.Operand is IDefaultValueOperation ? DefaultOf(operation.Type) : Convert(operand, operation.Operand.Type, operation.Type);
    }

    public Value Convert(Value value, ITypeSymbol? from, ITypeSymbol? to, bool isNullChecked = true)
    {
        if (from is null || to is null || SymbolEqualityComparer.Default.Equals(from, to) || value is Cases { Items: [] })
        {
            return value;
        }

        if (value is Items tuple && (Constants.Unwrap(from), Constants.Unwrap(to)) is (INamedTypeSymbol { IsTupleType: true } source, INamedTypeSymbol { IsTupleType: true } target))
        {
            return new Items([.. tuple.Values.Select((item, index) => Convert(item, source.TupleElements[index].Type, target.TupleElements[index].Type))]);
        }

        if (value is not (Truth or Cases or Sum) || (value is Cases { Items: [{ Constant: null }] } && to.IsReferenceType))
        {
            return to.SpecialType == SpecialType.System_Object ? throw evaluator.Unsupported("A rule cannot box a value as object.") : value;
        }

        if (isNullChecked && Constants.IsNullable(from) && !Constants.IsNullable(to))
        {
            value = RequireValue(value);
        }

        (SpecialType fromKind, SpecialType toKind) = (Constants.KindOf(from), Constants.KindOf(to));
        return fromKind == toKind || (Constants.IsNumber(fromKind) && Constants.IsNumber(toKind))
            ? evaluator.Arithmetic.Convert(value, fromKind, toKind)
            : throw evaluator.Unsupported("A rule can convert between numbers and enums, and to and from their nullable forms, and nothing else.");
    }

    public Value DefaultOf(ITypeSymbol? type) =>
        type is null || type.IsReferenceType || Constants.IsNullable(type) ? Cases.Of(null)
        : type is INamedTypeSymbol { IsTupleType: true } tuple ? new Items([.. tuple.TupleElements.Select(element => DefaultOf(element.Type))])
        : type.SpecialType == SpecialType.System_Boolean ? new Truth(Circuit.False)
        : Constants.IsNumber(Constants.KindOf(type)) ? Cases.Of(Constants.ConvertTo(BigInteger.Zero, Constants.KindOf(type)))
        : throw evaluator.Unsupported("Write the value out.");

    public int IsNull(Value value) => value is Cases ? evaluator.When(value, constant => constant is null) : Circuit.False;

    /// <summary>The value inside a nullable, which throws where that is null.</summary>
    public Value RequireValue(Value value)
    {
        evaluator.Fail(IsNull(value), "read the value of a null");
        return WithoutNull(value);
    }

    public Value WithoutNull(Value value) => value is Cases cases && Array.Exists(cases.Items, item => item.Constant is null)
        ? evaluator.Merging.Gather(cases.Items.Where(item => item.Constant is not null))
        : value;

    /// <summary>Refuses a user-defined operator. Those of decimal and string are C#'s own.</summary>
    public void RefuseOwn(IMethodSymbol? method)
    {
        if (method is { ContainingType.SpecialType: not (SpecialType.System_Decimal or SpecialType.System_String) })
        {
            throw evaluator.Unsupported("It uses an operator that a type defines. Compare or combine the properties themselves.");
        }
    }

    private Value Logical(BinaryOperatorKind operation, Value left, Value right)
    {
        if ((left, right) is not (Truth first, Truth second))
        {
            return evaluator.Arithmetic.Pair(evaluator.Arithmetic.List(left), evaluator.Arithmetic.List(right), (one, other) => operation switch
            {
                BinaryOperatorKind.And => (bool?)one & (bool?)other,
                BinaryOperatorKind.Or => (bool?)one | (bool?)other,
                _ => (bool?)one ^ (bool?)other,
            });
        }

        return new Truth(operation switch
        {
            BinaryOperatorKind.And => Circuit.And(first.Formula, second.Formula),
            BinaryOperatorKind.Or => Circuit.Or(first.Formula, second.Formula),
            _ => Circuit.Not(Circuit.Iff(first.Formula, second.Formula)),
        });
    }
}
