namespace Compiled.Modelling.Terms;

/// <summary>Between terms and formulas: tests on cases, the logical operators, and null.</summary>
internal sealed class Formulas(TermContext context)
{
    private Circuit Circuit => context.Circuit;

    /// <summary>When a <c>bool</c> or <c>bool?</c> is true.</summary>
    public int FormulaOf(Term value) =>
        value is Truth truth ? truth.Formula : When(value, constant => constant is true);

    /// <summary>When a value is one of the constants that pass a test.</summary>
    public int When(Term value, Func<object?, bool> test)
    {
        Cases cases = context.Arithmetic.List(value);
        Case[] items = cases.Items;
        context.Budget.Scan(items.Length);
        if (cases.Table is { } table)
        {
            return context.Tabulation.When(table, Array.ConvertAll(items, item => test(item.Constant)));
        }

        Case[] passed = Array.FindAll(items, item => test(item.Constant));
        return 2 * passed.Length <= items.Length
            ? Circuit.Any(passed.Select(item => item.Guard))
            : Circuit.Not(Circuit.Any(items.Where(item => !test(item.Constant)).Select(item => item.Guard)));
    }

    public Term Not(Term value) =>
        value is Truth truth
            ? new Truth(Circuit.Not(truth.Formula))
            : context.Arithmetic.Map(value, constant => !(bool?)constant);

    public Term Logical(Operator operation, Term left, Term right)
    {
        if ((left, right) is not (Truth first, Truth second))
        {
            return context.Arithmetic.Pair(left, right, (one, other) => operation switch
                {
                    Operator.And => (bool?)one & (bool?)other,
                    Operator.Or => (bool?)one | (bool?)other,
                    _ => (bool?)one ^ (bool?)other,
                });
        }

        return new Truth(
            operation switch
            {
                Operator.And => Circuit.And(first.Formula, second.Formula),
                Operator.Or => Circuit.Or(first.Formula, second.Formula),
                _ => Circuit.Not(Circuit.Iff(first.Formula, second.Formula)),
            }
        );
    }

    public int IsNull(Term value) =>
        value switch
        {
            Cases => When(value, constant => constant is null),
            Branches branches => context.Branching.IsNull(branches),
            _ => Circuit.False,
        };

    public Term WithoutNull(Term value) =>
        value switch
        {
            Cases { HasNull: true } cases => context.Merging.Gather(
                cases.Items.Where(item => item.Constant is not null)
            ),
            Branches branches => context.Branching.WithoutNull(branches),
            _ => value,
        };
}
