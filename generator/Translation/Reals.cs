using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>
/// Doubles. Arithmetic on them cannot fail, so it is put off until its result is needed: exactly, or regrouped as the
/// outermost sum of an objective. A condition or a cast always gets the exact result.
/// </summary>
internal sealed class Reals(Evaluator evaluator)
{
    private const double Zero = 0.0;

    private Arithmetic Arithmetic => evaluator.Arithmetic;

    /// <summary>A value as a sum of terms, where a double's additions do not round.</summary>
    public static Value Regroup(Value value)
    {
        Evaluator.CheckStack();
        return value is Real real ? real.Regrouped : value;
    }

    /// <summary>Null if the operator cannot be part of a sum.</summary>
    public Real? Defer(BinaryOperatorKind operation, Value left, Value right)
    {
        if (!IsNumber(left) || !IsNumber(right))
        {
            return null;
        }

        Func<Value?>? regroup = (operation, left, right) switch
        {
            (BinaryOperatorKind.Add, Real, _) when left == right => () => MapTerms(Regroup(left), term => 2 * term),
            (BinaryOperatorKind.Add, _, _) => () => Add(Regroup(left), Regroup(right)),
            (BinaryOperatorKind.Subtract, _, _) => () => Add(Regroup(left), MapTerms(Regroup(right), term => -term)),
            (BinaryOperatorKind.Multiply, Real, Cases { Items: [{ Constant: double factor }] }) => () =>
                MapTerms(Regroup(left), term => term * factor),
            (BinaryOperatorKind.Multiply, Cases { Items: [{ Constant: double factor }] }, Real) => () =>
                MapTerms(Regroup(right), term => term * factor),
            (BinaryOperatorKind.Multiply, _, _) => () => null,
            (BinaryOperatorKind.Divide, Real, Cases { Items: [{ Constant: double divisor }] }) => () =>
                MapTerms(Regroup(left), term => term / divisor),
            _ => null,
        };
        return regroup is null
            ? null
            : new Real(() => Arithmetic.ApplyToCases(operation, left, right, SpecialType.System_Double), regroup)
            {
                Curve = evaluator.Curves.Apply(operation, left, right, SpecialType.System_Double),
                Product = operation == BinaryOperatorKind.Multiply ? (left, right) : null,
            };
    }

    public Real Negate(Real value) =>
        new(() => Arithmetic.Map(value, constant => -(double)constant!), () => MapTerms(Regroup(value), term => -term))
        {
            Curve = evaluator.Curves.Extend(value, turns: true, constant => -(double)constant!),
        };

    /// <summary>A sum of integers or decimals as a double. One too large to be exact is not taken apart.</summary>
    public Real Widen(Sum sum) =>
        new(
            () => Arithmetic.Map(sum, constant => Constants.ToDouble(constant!)),
            () =>
                sum.Bounds.IsExactAsDouble && evaluator.Sums.TermsOf(sum).All(term => term.Bounds!.IsExactAsDouble)
                    ? MapTerms(sum, term => term)
                    : null
        )
        {
            Curve = evaluator.Curves.Extend(sum, turns: false, constant => Constants.ToDouble(constant!)),
        };

    public Value Merge(int condition, Value then, Value otherwise)
    {
        return IsNumber(then) && IsNumber(otherwise)
            ? new Real(List, MergeSums) { Product = MergeProducts(condition, then, otherwise) }
            : List();

        Cases List() => evaluator.Merging.MergeCases(condition, Arithmetic.List(then), Arithmetic.List(otherwise));

        Value? MergeSums()
        {
            (Value first, Value second) = (Regroup(then), Regroup(otherwise));
            return Sums.IsAddable(first) && Sums.IsAddable(second)
                ? evaluator.Sums.Merge(condition, first, second, Zero)
                : null;
        }
    }

    private static bool IsNumber(Value value) => value is Real || Sums.IsAddable(value);

    private static Sum? Add(Value left, Value? right) =>
        right is not null && Sums.IsAddable(left) && Sums.IsAddable(right) ? new Sum(left, right, Zero) : null;

    // A running product keeps what both branches started from.
    private (Value, Value)? MergeProducts(int condition, Value then, Value otherwise)
    {
        Value one = Cases.Of(1.0);
        return ((then as Real)?.Product, (otherwise as Real)?.Product) switch
        {
            ({ } first, { } second) when first.Left == second.Left => (
                first.Left,
                Merge(condition, first.Right, second.Right)
            ),
            ({ } first, _) when first.Left == otherwise => (otherwise, Merge(condition, first.Right, one)),
            (_, { } second) when second.Left == then => (then, Merge(condition, one, second.Right)),
            _ => null,
        };
    }

    // Null if a term is not finite, before or after.
    private Value? MapTerms(Value value, Func<double, double> function)
    {
        if (
            !Sums.IsAddable(value)
            || !evaluator
                .Sums.TermsOf(value)
                .All(term => Array.TrueForAll(term.Items, item => IsFinite(Apply(item.Constant))))
        )
        {
            return null;
        }

        return evaluator.Sums.MapTerms(value, Zero, term => Arithmetic.Map(term, constant => Apply(constant)));

        double Apply(object? constant) => function(Constants.ToDouble(constant!));

        static bool IsFinite(double number) => number is >= double.MinValue and <= double.MaxValue;
    }
}
