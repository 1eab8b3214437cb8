using System.Numerics;
using Compiled.Compiler.Formulas;
using Compiled.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>Numbers. Sums stay sums for as long as that is exact; everything else is worked out case by case.</summary>
internal sealed class Arithmetic(Evaluator evaluator)
{
    // An exception costs about as much as this many steps.
    private const int StepsOfException = 20;

    private Circuit Circuit => evaluator.Circuit;

    /// <summary>A value as cases. A sum is carried out here, in C#'s own order.</summary>
    public Cases List(Value value)
    {
        Evaluator.CheckStack();
        return value switch
        {
            Cases cases => cases,
            Truth truth => evaluator.Merging.Gather([
                new Case(Circuit.Not(truth.Formula), false),
                new Case(truth.Formula, true),
            ]),
            Sum sum => sum.Listed ??= sum.Replay?.Invoke() ?? Pair(sum.Left, sum.Right, AddUnchecked),
            Real real => real.Exact,
            _ => throw evaluator.Unsupported(
                "Only numbers, bools and enums can be used this way. Compare the parts one by one."
            ),
        };
    }

    /// <summary>Applies a function to each case. Where it throws, the rule would.</summary>
    public Cases Map(Value value, Func<object?, object?> function) =>
        Pair(value, Cases.Of(null), (constant, _) => function(constant));

    /// <summary>Applies a function to each pair of cases. Where it throws, the rule would.</summary>
    public Cases Pair(Value left, Value right, Func<object?, object?, object?> function)
    {
        (Case[] firsts, Case[] seconds) = (List(left).Items, List(right).Items);
        evaluator.Spend((long)firsts.Length * seconds.Length);
        List<Case> results = [];
        (int Guard, string How) failure = (Circuit.False, "");
        foreach (Case first in firsts)
        {
            foreach (Case second in seconds)
            {
                int guard = Circuit.And(first.Guard, second.Guard);
                try
                {
                    results.Add(
                        new Case(guard, guard == Circuit.False ? null : function(first.Constant, second.Constant))
                    );
                }
                catch (ArithmeticException exception)
                {
                    evaluator.Spend(StepsOfException);
                    failure = (
                        Circuit.Or(failure.Guard, guard),
                        exception is DivideByZeroException ? "divide by zero" : "overflow"
                    );
                }
            }
        }

        evaluator.Fail(failure.Guard, failure.How);
        return evaluator.Merging.Gather(results);
    }

    /// <summary>
    /// An arithmetic or bitwise operator whose result is of a primitive type, or null if an operand is.
    /// </summary>
    public Value Apply(BinaryOperatorKind operation, Value left, Value right, SpecialType kind)
    {
        Value? kept = kind switch
        {
            _ when left.IsConstant && right.IsConstant => null,
            SpecialType.System_Single => null,
            SpecialType.System_Double => evaluator.Reals.Defer(operation, left, right),
            _ => evaluator.Sums.Keep(operation, left, right, kind) is { } sum
                ? Sums.WithReplay(CheckRange(sum, kind), () => ApplyToCases(operation, left, right, kind))
                : null,
        };
        return kept ?? ApplyToCases(operation, left, right, kind);
    }

    public Cases ApplyToCases(BinaryOperatorKind operation, Value left, Value right, SpecialType kind) =>
        Pair(left, right, (first, second) =>
            first is null || second is null ? null : Constants.Apply(operation, first, second, kind)
        );

    public Value Negate(Value value, SpecialType kind) =>
        value switch
        {
            Sum => Sums.WithReplay(
                Apply(
                    BinaryOperatorKind.Multiply,
                    value,
                    Cases.Of(Constants.ConvertTo(BigInteger.MinusOne, kind)),
                    kind
                ),
                () => NegateCases(value, kind)
            ),
            Real real => evaluator.Reals.Negate(real),
            _ => NegateCases(value, kind),
        };

    public Value Convert(Value value, SpecialType from, SpecialType to)
    {
        if (from == to)
        {
            return value;
        }

        if (value is Sum sum)
        {
            if (sum.Zero is BigInteger && to.IsInteger())
            {
                return CheckRange(sum, to);
            }

            if (to == SpecialType.System_Double)
            {
                return evaluator.Reals.Widen(sum);
            }

            if (
                to == SpecialType.System_Decimal
                && sum.Bounds.IsExactAsDecimal
                && evaluator.Sums.TermsOf(sum).All(term => term.Bounds!.IsExactAsDecimal)
            )
            {
                return Sums.WithReplay(evaluator.Sums.MapTerms(sum, 0m, ConvertCases), () => ConvertCases(sum));
            }
        }

        return ConvertCases(value);

        Cases ConvertCases(Value number) =>
            Map(number, constant =>
                constant is null ? null : Constants.ConvertTo(constant, to, from == SpecialType.System_Single)
            );
    }

    // A sum's range has been checked as a whole.
    private static object AddUnchecked(object? left, object? right) =>
        left is BigInteger whole
            ? whole + (BigInteger)right!
            : Constants.Apply(BinaryOperatorKind.Add, left!, right!, SpecialType.System_Double);

    private Cases NegateCases(Value value, SpecialType kind) =>
        Map(value, constant => constant is null ? null : Constants.Negate(constant, kind));

    private Value CheckRange(Value value, SpecialType kind)
    {
        Bounds bounds = Bounds.Of(value)!;
        if (kind.Range() is var (least, most) && (bounds.Least < least || bounds.Most > most))
        {
            int isBelow = evaluator.Comparisons.Compare(BinaryOperatorKind.LessThan, value, Cases.Of(least));
            int isAbove = evaluator.Comparisons.Compare(BinaryOperatorKind.GreaterThan, value, Cases.Of(most));
            evaluator.Fail(Circuit.Or(isBelow, isAbove), "overflow");
        }

        return value;
    }
}
