namespace Compiled.Modelling.Terms;

/// <summary>
/// Doubles. Arithmetic on them cannot fail, so it is put off until its result is needed: exactly, or regrouped as the
/// outermost sum of an objective. A condition or a cast always gets the exact result.
/// </summary>
internal sealed class Reals(TermContext context)
{
    private const double Zero = 0.0;

    private Arithmetic Arithmetic => context.Arithmetic;

    /// <summary>A value as a sum of terms, where a double's additions do not round.</summary>
    public static Term Regroup(Term value)
    {
        StepBudget.CheckStack();
        return value is Real real ? real.Regrouped : value;
    }

    /// <summary>Null if the operator cannot be part of a sum.</summary>
    public Real? Defer(Operator operation, Term left, Term right)
    {
        if (!IsNumber(left) || !IsNumber(right))
        {
            return null;
        }

        Func<Term?>? regroup = (operation, left, right) switch
        {
            (Operator.Add, Real, _) when left == right => () => MapTerms(Regroup(left), term => 2 * term),
            (Operator.Add, _, _) => () => Add(Regroup(left), Regroup(right)),
            (Operator.Subtract, _, _) => () => Add(Regroup(left), MapTerms(Regroup(right), term => -term)),
            (Operator.Multiply, Real, Cases { Items: [{ Constant: double factor }] }) => () =>
                MapTerms(Regroup(left), term => term * factor),
            (Operator.Multiply, Cases { Items: [{ Constant: double factor }] }, Real) => () =>
                MapTerms(Regroup(right), term => term * factor),
            (Operator.Multiply, _, _) => () => null,
            (Operator.Divide, Real, Cases { Items: [{ Constant: double divisor }] }) => () =>
                MapTerms(Regroup(left), term => term / divisor),
            _ => null,
        };
        return regroup is null
            ? null
            : new Real(() => Arithmetic.ApplyToCases(operation, left, right, NumberKind.Double), regroup)
            {
                Curve = context.Curves.Apply(operation, left, right, NumberKind.Double),
                Product = operation == Operator.Multiply ? (left, right) : null,
            };
    }

    public Real Negate(Real value) =>
        new(() => Arithmetic.Map(value, constant => -(double)constant!), () => MapTerms(Regroup(value), term => -term))
        {
            Curve = context.Curves.Extend(value, turns: true, constant => -(double)constant!),
        };

    /// <summary>A sum of integers or decimals as a double. One too large to be exact is not taken apart.</summary>
    public Real Widen(Sum sum) =>
        new(
            () => Arithmetic.Map(sum, constant => Constants.ToDouble(constant!)),
            () =>
                sum.Bounds.IsExactAsDouble && context.Sums.TermsOf(sum).All(term => term.Bounds!.IsExactAsDouble)
                    ? MapTerms(sum, term => term)
                    : null
        )
        {
            Curve = context.Curves.Extend(sum, turns: false, constant => Constants.ToDouble(constant!)),
        };

    public Term Merge(int condition, Term then, Term otherwise)
    {
        return IsNumber(then) && IsNumber(otherwise)
            ? new Real(List, MergeSums) { Product = MergeProducts(condition, then, otherwise) }
            : List();

        Cases List() => context.Merging.MergeCases(condition, Arithmetic.List(then), Arithmetic.List(otherwise));

        Term? MergeSums()
        {
            (Term first, Term second) = (Regroup(then), Regroup(otherwise));
            return Sums.IsAddable(first) && Sums.IsAddable(second)
                ? context.Sums.Merge(condition, first, second, Zero)
                : null;
        }
    }

    private static bool IsNumber(Term value) => value is Real || Sums.IsAddable(value);

    private static Sum? Add(Term left, Term? right) =>
        right is not null && Sums.IsAddable(left) && Sums.IsAddable(right) ? new Sum(left, right, Zero) : null;

    // A running product keeps what both branches started from.
    private (Term, Term)? MergeProducts(int condition, Term then, Term otherwise)
    {
        Term one = Cases.Of(1.0);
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
    private Term? MapTerms(Term value, Func<double, double> function)
    {
        if (
            !Sums.IsAddable(value)
            || !context
                .Sums.TermsOf(value)
                .All(term => Array.TrueForAll(term.Items, item => IsFinite(Apply(item.Constant))))
        )
        {
            return null;
        }

        return context.Sums.MapTerms(value, Zero, term => Arithmetic.Map(term, constant => Apply(constant)));

        double Apply(object? constant) => function(Constants.ToDouble(constant!));

        static bool IsFinite(double number) => number is >= double.MinValue and <= double.MaxValue;
    }
}
