using System.Numerics;
using Compiled.Compiler.Formulas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>Numbers. Sums stay sums for as long as that is exact; everything else is worked out case by case.</summary>
internal sealed class Arithmetic(Evaluator evaluator)
{
    private Circuit Circuit => evaluator.Circuit;

    /// <summary>Whether a value can be a term of a sum: a finite number in each case.</summary>
    public static bool IsAddable(Value value) => value is Sum
        || (value is Cases { Items: [_, ..] items } && Array.TrueForAll(items, item => item.Constant is BigInteger or decimal or (>= double.MinValue and <= double.MaxValue)));

    /// <summary>The terms of a sum, in order. Any other number is its own only term.</summary>
    public static IEnumerable<Cases> TermsOf(Value value)
    {
        var pending = new Stack<Value>([value]);
        while (pending.Count > 0)
        {
            if (pending.Peek() is Sum sum)
            {
                pending.Pop();
                pending.Push(sum.Right);
                pending.Push(sum.Left);
            }
            else
            {
                yield return (Cases)pending.Pop();
            }
        }
    }

    /// <summary>A value as cases. A sum is carried out here, in C#'s own order.</summary>
    public Cases List(Value value) => value switch
    {
        Cases cases => cases,
        Truth truth => evaluator.Merging.Gather([new Case(Circuit.Not(truth.Formula), false), new Case(truth.Formula, true)]),
        Sum sum => sum.Listed ??= Pair(List(sum.Left), List(sum.Right), AddUnchecked),
        _ => throw evaluator.Unsupported("Only numbers, bools and enums can be used this way. Compare the parts one by one."),
    };

    /// <summary>Applies a function to each case. Where it throws, the rule would.</summary>
    public Cases Map(Value value, Func<object?, object?> function) => Pair(List(value), Cases.Of(null), (constant, _) => function(constant));

    /// <summary>Applies a function to each pair of cases. Where it throws, the rule would.</summary>
    public Cases Pair(Cases left, Cases right, Func<object?, object?, object?> function)
    {
        evaluator.Spend((long)left.Items.Length * right.Items.Length);
        List<Case> results = [];
        (int Guard, string How) failure = (Circuit.False, "");
        foreach (Case first in left.Items)
        {
            foreach (Case second in right.Items)
            {
                int guard = Circuit.And(first.Guard, second.Guard);
                try
                {
                    results.Add(new Case(guard, guard == Circuit.False ? null : function(first.Constant, second.Constant)));
                }
                catch (ArithmeticException exception)
                {
                    // An exception costs about as much as this many steps.
                    evaluator.Spend(20);
                    failure = (Circuit.Or(failure.Guard, guard), exception is DivideByZeroException ? "divide by zero" : "overflow");
                }
            }
        }

        evaluator.Fail(failure.Guard, failure.How);
        return evaluator.Merging.Gather(results);
    }

    public Value MapTerms(Value value, object zero, Func<Cases, Cases> function)
    {
        evaluator.Spend(1);
        return value is Sum sum ? new Sum(MapTerms(sum.Left, zero, function), MapTerms(sum.Right, zero, function), zero) : function((Cases)value);
    }

    /// <summary>An arithmetic or bitwise operator whose result is of a primitive type, or null if an operand is.</summary>
    public Value Apply(BinaryOperatorKind operation, Value left, Value right, SpecialType kind) =>
        KeepAsSum(operation, left, right, kind) is { } sum
            ? CheckRange(sum, kind)
            : Pair(List(left), List(right), (first, second) => first is null || second is null ? null : Constants.Apply(operation, first, second, kind));

    public Value Convert(Value value, SpecialType from, SpecialType to)
    {
        if (from == to)
        {
            return value;
        }

        if (value is Sum { Zero: BigInteger } sum && Constants.RangeOf(to) is not null)
        {
            return CheckRange(sum, to);
        }

        bool staysExact = value is Sum { Zero: BigInteger, Bounds.IsExactAsDouble: true } && TermsOf(value).All(term => Bounds.Of(term).IsExactAsDouble);
        return (staysExact && to != SpecialType.System_Single) || (value is Sum && evaluator.MayRound && to == SpecialType.System_Double)
            ? MapTerms(value, Constants.ConvertTo(BigInteger.Zero, to), term => Map(term, constant => Constants.ConvertTo(constant!, to)))
            : Map(value, constant => constant is null ? null : Constants.ConvertTo(constant, to, from == SpecialType.System_Single));
    }

    // A sum's range has been checked as a whole.
    private static object AddUnchecked(object? left, object? right) =>
        left is BigInteger whole ? whole + (BigInteger)right! : Constants.Apply(BinaryOperatorKind.Add, left!, right!, SpecialType.System_Double);

    private static object Times(object? left, object right) =>
        left is BigInteger whole ? whole * (BigInteger)right : Constants.Apply(BinaryOperatorKind.Multiply, left!, right, SpecialType.System_Double);

    private Value? KeepAsSum(BinaryOperatorKind operation, Value left, Value right, SpecialType kind)
    {
        if (kind == SpecialType.System_Single || !IsAddable(left) || !IsAddable(right) || (left, right) is (Cases { IsConstant: true }, Cases { IsConstant: true }))
        {
            return null;
        }

        object zero = Constants.ConvertTo(BigInteger.Zero, kind);
        if (operation is BinaryOperatorKind.Add or BinaryOperatorKind.Subtract)
        {
            object minusOne = zero is BigInteger ? BigInteger.MinusOne : Constants.ConvertTo(BigInteger.MinusOne, kind);
            var sum = new Sum(left, operation == BinaryOperatorKind.Add ? right : Scale(right, minusOne, zero), zero);
            return zero is decimal && !sum.Bounds.IsExactAsDecimal ? null : sum;
        }

        return (operation, left, right) switch
        {
            (BinaryOperatorKind.Multiply, Sum sum, Cases { Items: [{ Constant: { } factor }] }) => Distribute(sum, factor),
            (BinaryOperatorKind.Multiply, Cases { Items: [{ Constant: { } factor }] }, Sum sum) => Distribute(sum, factor),
            (BinaryOperatorKind.Divide, Sum sum, Cases { Items: [{ Constant: double divisor and not 0 }] }) => Distribute(sum, 1 / divisor),
            (BinaryOperatorKind.Divide, Sum sum, Cases { Items: [{ Constant: decimal divisor and not 0 }] }) when IsExactInverse(divisor) => Distribute(sum, 1 / divisor),
            _ => null,
        };
    }

    private static bool IsExactInverse(decimal divisor) =>
        (Constants.ToFraction(divisor), Constants.ToFraction(1 / divisor)) is var (number, inverse) && number.Numerator * inverse.Numerator == number.Denominator * inverse.Denominator;

    private Value? Distribute(Sum sum, object factor)
    {
        bool isExact = factor is decimal exact ? TermsOf(sum).Append<Value>(sum).All(part => Bounds.Of(part).Times(exact).IsExactAsDecimal) : factor is BigInteger;
        return isExact || (factor is double && evaluator.MayRound) ? Scale(sum, factor, sum.Zero) : null;
    }

    private Value Scale(Value value, object factor, object zero) => MapTerms(value, zero, term => Map(term, constant => Times(constant, factor)));

    private Value CheckRange(Value value, SpecialType kind)
    {
        Bounds bounds = Bounds.Of(value);
        if (Constants.RangeOf(kind) is var (least, most) && !(bounds.IsExactAsDouble && bounds.Least >= (double)least && bounds.Most <= (double)most))
        {
            int isBelow = evaluator.Comparisons.Compare(BinaryOperatorKind.LessThan, value, Cases.Of(least));
            evaluator.Fail(Circuit.Or(isBelow, evaluator.Comparisons.Compare(BinaryOperatorKind.GreaterThan, value, Cases.Of(most))), "overflow");
        }

        return value;
    }
}
