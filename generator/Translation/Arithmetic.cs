using System.Numerics;
using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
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
            Sum sum => sum.Listed ??= ListSum(sum),
            Rounded rounded => Map(rounded.Curve.Source, rounded.Curve.Function),
            Branches branches => List(
                evaluator.Merging.MergeFirst([.. branches.Items.Select(item => (item.Guard, (Value)List(item.Value)))])
            ),
            Real real => real.Exact,
            Vague => throw evaluator.Saturation.GiveUp(),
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
        (Cases firsts, Cases seconds) = (List(left), List(right));
        long pairs = (long)firsts.Items.Length * seconds.Items.Length;
        (int Guard, string How) failure = (Circuit.False, "");
        Cases result;
        if (evaluator.Tabulation.TryRows(pairs, firsts, seconds) is var (variables, rows))
        {
            result = evaluator.Tabulation.Gather(
                variables,
                rows.Where(row => !row.Constants.Contains(Tabulation.NoCase))
                    .Select(row => (row.Row, Case: Try(row.Guard, row.Constants[0], row.Constants[1])))
                    .Where(row => row.Case.Guard != Circuit.False)
            );
        }
        else
        {
            evaluator.Spend(pairs);
            result = evaluator.Merging.Gather(
                firsts.Items.SelectMany(
                    _ => seconds.Items,
                    (first, second) => Try(Circuit.And(first.Guard, second.Guard), first.Constant, second.Constant)
                )
            );
        }

        evaluator.Fail(failure.Guard, failure.How);
        return result;

        Case Try(int guard, object? first, object? second)
        {
            try
            {
                return new Case(guard, guard == Circuit.False ? null : function(first, second));
            }
            catch (ArithmeticException exception)
            {
                evaluator.Spend(StepsOfException);
                failure = (
                    Circuit.Or(failure.Guard, guard),
                    exception is ThrownException ? exception.Message
                    : exception is DivideByZeroException ? "divide by zero"
                    : "overflow"
                );
                return new Case(Circuit.False, null);
            }
        }
    }

    /// <summary>
    /// The greater or the less of two whole numbers with many cases, without going through the pairs: it is one of them
    /// where the other is not beyond that. Null where the pairs are few, or have few variables.
    /// </summary>
    public Cases? TryExtreme(Cases left, Cases right, bool isMax)
    {
        (Case Case, int Side)[] all =
        [
            .. left.Items.Select(item => (item, 0)),
            .. right.Items.Select(item => (item, 1)),
        ];
        long pairs = (long)left.Items.Length * right.Items.Length;
        if (
            pairs <= 3 * all.Length
            || !Array.TrueForAll(all, item => item.Case.Constant is BigInteger)
            || evaluator.Tabulation.TryRows(pairs, left, right) is not null
        )
        {
            return null;
        }

        evaluator.Spend(all.Length);
        int[] isPassed = [Circuit.False, Circuit.False];
        List<Case> cases = [];
        foreach ((Case next, int side) in all.OrderBy(item => (isMax ? 1 : -1) * (BigInteger)item.Case.Constant!))
        {
            cases.Add(next with { Guard = Circuit.And(next.Guard, isPassed[1 - side]) });
            isPassed[side] = Circuit.Or(isPassed[side], next.Guard);
        }

        return evaluator.Merging.Gather(cases);
    }

    /// <summary>
    /// An arithmetic or bitwise operator whose result is of a primitive type, or null if an operand is.
    /// </summary>
    public Value Apply(BinaryOperatorKind operation, Value left, Value right, SpecialType kind)
    {
        if (left is Vague || right is Vague)
        {
            return evaluator.Saturation.Apply(operation, left, right, kind);
        }

        if (evaluator.Branching.IsNeeded(left, right))
        {
            return evaluator.Branching.Pair(left, right, (first, second) => Apply(operation, first, second, kind));
        }

        Value? kept = kind switch
        {
            _ when left.IsConstant && right.IsConstant => null,
            SpecialType.System_Single => null,
            SpecialType.System_Double => evaluator.Reals.Defer(operation, left, right),
            _ => ApplyExactly(operation, left, right, kind),
        };
        return kept
            ?? Round(evaluator.Curves.Apply(operation, left, right, kind))
            ?? (Value)ApplyToCases(operation, left, right, kind);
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
            Branches => evaluator.Branching.Map(value, branch => Negate(branch, kind)),
            _ => Round(evaluator.Curves.Extend(value, turns: true, constant => Constants.Negate(constant!, kind)))
                ?? (Value)NegateCases(value, kind),
        };

    public Value Convert(Value value, SpecialType from, SpecialType to)
    {
        if (from == to)
        {
            return value;
        }

        if (value is Branches)
        {
            return evaluator.Branching.Map(value, branch => Convert(branch, from, to));
        }

        if (value is Sum sum)
        {
            if (
                sum.Zero is decimal
                && to.IsInteger()
                && evaluator.Wide.IsWide(sum)
                && Division.IsExact(sum, Cases.Of(1m))
            )
            {
                return CheckRange(evaluator.Division.Of(sum, Cases.Of(1m), from).Quotient, to);
            }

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

        return Round(evaluator.Curves.Extend(value, turns: false, ConvertConstant)) ?? (Value)ConvertCases(value);

        Cases ConvertCases(Value number) => Map(number, ConvertConstant);

        object? ConvertConstant(object? constant) =>
            constant is null ? null : Constants.ConvertTo(constant, to, from == SpecialType.System_Single);
    }

    // A sum's range has been checked as a whole.
    private static object AddUnchecked(object? left, object? right) =>
        left is BigInteger whole
            ? whole + (BigInteger)right!
            : Constants.Apply(BinaryOperatorKind.Add, left!, right!, SpecialType.System_Double);

    private static Rounded? Round(Curve? curve) => curve is null ? null : new Rounded(curve);

    private Cases ListSum(Sum sum)
    {
        return evaluator.Wide.TryList(sum) ?? sum.Replay?.Invoke() ?? Pair(sum.Left, sum.Right, AddUnchecked);
    }

    private Value? ApplyExactly(BinaryOperatorKind operation, Value left, Value right, SpecialType kind)
    {
        Value? sum = evaluator.Sums.Keep(operation, left, right, kind) is { } kept
            ? CheckRange(kept, kind)
            : evaluator.Wide.Apply(operation, left, right, kind);
        return sum is null ? null : Sums.WithReplay(sum, () => ApplyToCases(operation, left, right, kind));
    }

    private Cases NegateCases(Value value, SpecialType kind) =>
        Map(value, constant => constant is null ? null : Constants.Negate(constant, kind));

    /// <summary>Notes where a sum or a number with cases overflows its type.</summary>
    public Value CheckRange(Value value, SpecialType kind)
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
