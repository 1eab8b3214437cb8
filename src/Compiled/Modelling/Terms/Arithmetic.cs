using System.Numerics;

namespace Compiled.Modelling.Terms;

/// <summary>Numbers. Sums stay sums for as long as that is exact; everything else is worked out case by case.</summary>
internal sealed class Arithmetic(TermContext context)
{
    // An exception costs about as much as this many steps.
    private const int StepsOfException = 20;

    private Circuit Circuit => context.Circuit;

    /// <summary>A value as cases. A sum is carried out here, in C#'s own order.</summary>
    public Cases List(Term value)
    {
        StepBudget.CheckStack();
        return value switch
        {
            Cases cases => cases,
            Truth truth => context.Merging.Gather([
                new Case(Circuit.Not(truth.Formula), false),
                new Case(truth.Formula, true),
            ]),
            Sum sum => sum.Listed ??= ListSum(sum),
            Rounded rounded => Map(rounded.Curve.Source, rounded.Curve.Function),
            Branches branches => List(
                context.Merging.MergeFirst([.. branches.Items.Select(item => (item.Guard, (Term)List(item.Value)))])
            ),
            Real real => real.Exact,
            Vague => throw context.Saturation.GiveUp(),
            _ => throw context.Host.Refuse(
                "Only numbers, bools and enums can be used this way. Compare the parts one by one."
            ),
        };
    }

    /// <summary>Applies a function to each case. Where it throws, the rule would.</summary>
    public Cases Map(Term value, Func<object?, object?> function) =>
        Pair(value, Cases.Of(null), (constant, _) => function(constant));

    /// <summary>Applies a function to each pair of cases. Where it throws, the rule would.</summary>
    public Cases Pair(Term left, Term right, Func<object?, object?, object?> function)
    {
        (Cases firsts, Cases seconds) = (List(left), List(right));
        long pairs = (long)firsts.Items.Length * seconds.Items.Length;
        (int Guard, string How) failure = (Circuit.False, "");
        Cases result;
        if (context.Tabulation.TryRows(pairs, firsts, seconds) is var (variables, rows))
        {
            result = context.Tabulation.Gather(
                variables,
                rows.Where(row => !row.Constants.Contains(Tabulation.NoCase))
                    .Select(row => (row.Row, Case: Try(row.Guard, row.Constants[0], row.Constants[1])))
                    .Where(row => row.Case.Guard != Circuit.False)
            );
        }
        else
        {
            context.Budget.Spend(pairs);
            result = context.Merging.Gather(
                firsts.Items.SelectMany(
                    _ => seconds.Items,
                    (first, second) => Try(Circuit.And(first.Guard, second.Guard), first.Constant, second.Constant)
                )
            );
        }

        context.Host.Fail(failure.Guard, failure.How);
        return result;

        Case Try(int guard, object? first, object? second)
        {
            try
            {
                return new Case(guard, guard == Circuit.False ? null : function(first, second));
            }
            catch (ArithmeticException exception)
            {
                context.Budget.Spend(StepsOfException);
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
    /// An arithmetic or bitwise operator whose result is of a primitive type, or null if an operand is.
    /// </summary>
    public Term Apply(Operator operation, Term left, Term right, NumberKind kind)
    {
        if (kind == NumberKind.Unbounded && operation > Operator.Remainder)
        {
            throw new ArgumentOutOfRangeException(nameof(operation), "An unbounded integer has no bits.");
        }

        if (left is Vague || right is Vague)
        {
            return context.Saturation.Apply(operation, left, right, kind);
        }

        if (context.Branching.IsNeeded(left, right))
        {
            return context.Branching.Pair(left, right, (first, second) => Apply(operation, first, second, kind));
        }

        Term? kept = kind switch
        {
            NumberKind.Unbounded => context.Polynomials.Apply(operation, left, right)
                ?? context.Wide.Apply(operation, left, right, kind),
            _ when left.IsConstant && right.IsConstant => null,
            NumberKind.Single => null,
            NumberKind.Double => context.Reals.Defer(operation, left, right),
            _ => ApplyExactly(operation, left, right, kind),
        };
        return kept
            ?? Round(context.Curves.Apply(operation, left, right, kind))
            ?? (Term)ApplyToCases(operation, left, right, kind);
    }

    public Cases ApplyToCases(Operator operation, Term left, Term right, NumberKind kind) =>
        Pair(left, right, (first, second) =>
            first is null || second is null ? null : Constants.Apply(operation, first, second, kind)
        );

    public Term Negate(Term value, NumberKind kind) =>
        value switch
        {
            Sum => Sums.WithReplay(
                Apply(Operator.Multiply, value, Cases.Of(Constants.ConvertTo(BigInteger.MinusOne, kind)), kind),
                () => NegateCases(value, kind)
            ),
            Real real => context.Reals.Negate(real),
            Branches => context.Branching.Map(value, branch => Negate(branch, kind)),
            _ => Round(context.Curves.Extend(value, turns: true, constant => Constants.Negate(constant!, kind)))
                ?? (Term)NegateCases(value, kind),
        };

    public Term Invert(Term value, NumberKind kind) =>
        value switch
        {
            Branches => context.Branching.Map(value, branch => Invert(branch, kind)),
            _ when context.Wide.IsWide(value) => context.Binary.Invert(value, kind),
            _ => Map(value, constant => constant is BigInteger bits ? Constants.Wrap(~bits, kind) : null),
        };

    /// <summary>Cuts an integer down to a type's bits.</summary>
    public Term Wrap(Term value, NumberKind kind) =>
        context.Wide.IsWide(value)
            ? context.Binary.Wrap(value, kind)
            : Map(value, constant => constant is BigInteger bits ? Constants.Wrap(bits, kind) : null);

    public Term Convert(Term value, NumberKind from, NumberKind to)
    {
        if (from == to)
        {
            return value;
        }

        if (value is Branches)
        {
            return context.Branching.Map(value, branch => Convert(branch, from, to));
        }

        if (value is Sum sum)
        {
            if (
                sum.Zero is decimal
                && to.IsInteger()
                && context.Wide.IsWide(sum)
                && Division.IsExact(sum, Cases.Of(1m))
            )
            {
                return CheckRange(context.Division.Of(sum, Cases.Of(1m), from).Quotient, to);
            }

            if (sum.Zero is BigInteger && to.IsInteger())
            {
                return CheckRange(sum, to);
            }

            if (to == NumberKind.Double)
            {
                return context.Reals.Widen(sum);
            }

            if (
                to == NumberKind.Decimal
                && sum.Bounds.IsExactAsDecimal
                && context.Sums.TermsOf(sum).All(term => term.Bounds!.IsExactAsDecimal)
            )
            {
                return Sums.WithReplay(context.Sums.MapTerms(sum, 0m, ConvertCases), () => ConvertCases(sum));
            }
        }

        return Round(context.Curves.Extend(value, turns: false, ConvertConstant)) ?? (Term)ConvertCases(value);

        Cases ConvertCases(Term number) => Map(number, ConvertConstant);

        object? ConvertConstant(object? constant) =>
            constant is null ? null : Constants.ConvertTo(constant, to, from == NumberKind.Single);
    }

    // A sum's range has been checked as a whole.
    private static object AddUnchecked(object? left, object? right) =>
        left is BigInteger whole
            ? whole + (BigInteger)right!
            : Constants.Apply(Operator.Add, left!, right!, NumberKind.Double);

    private static Rounded? Round(Curve? curve) => curve is null ? null : new Rounded(curve);

    private Cases ListSum(Sum sum)
    {
        return context.Wide.TryList(sum) ?? sum.Replay?.Invoke() ?? Pair(sum.Left, sum.Right, AddUnchecked);
    }

    private Term? ApplyExactly(Operator operation, Term left, Term right, NumberKind kind)
    {
        Term? sum = context.Sums.Keep(operation, left, right, kind) is { } kept
            ? CheckRange(kept, kind)
            : context.Wide.Apply(operation, left, right, kind);
        return sum is null ? null : Sums.WithReplay(sum, () => ApplyToCases(operation, left, right, kind));
    }

    private Cases NegateCases(Term value, NumberKind kind) =>
        Map(value, constant => constant is null ? null : Constants.Negate(constant, kind));

    /// <summary>Notes where a sum or a number with cases overflows its type.</summary>
    public Term CheckRange(Term value, NumberKind kind)
    {
        Bounds bounds = Bounds.Of(value)!;
        if (kind.Range() is var (least, most) && (bounds.Least < least || bounds.Most > most))
        {
            int isBelow = context.Comparisons.Compare(Operator.LessThan, value, Cases.Of(least));
            int isAbove = context.Comparisons.Compare(Operator.GreaterThan, value, Cases.Of(most));
            context.Host.Fail(Circuit.Or(isBelow, isAbove), "overflow");
        }

        return value;
    }
}
