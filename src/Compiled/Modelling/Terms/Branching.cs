namespace Compiled.Modelling.Terms;

/// <summary>
/// Operations on values that are one of several wide numbers, or null: each branch is worked out on its own.
/// </summary>
internal sealed class Branching(TermContext context)
{
    private const int MostBranches = 64;

    private Circuit Circuit => context.Circuit;

    /// <summary>Whether an operation on two values has to go branch by branch.</summary>
    public bool IsNeeded(Term left, Term right) =>
        left is Branches
        || right is Branches
        || (IsUnlisted(left) && HasNull(right))
        || (HasNull(left) && IsUnlisted(right));

    public Term Map(Term value, Func<Term, Term> function) =>
        Join(
            ItemsOf(value)
                .Select(item =>
                    item with
                    {
                        Value = item.Value.IsAlwaysNull
                            ? item.Value
                            : context.Host.Under(item.Guard, () => function(item.Value)),
                    }
                )
        );

    public Term ByCase(Cases cases, Func<Term, Term> function) =>
        Map(
            new Branches(Array.ConvertAll(cases.Items, item => new Element(item.Guard, Cases.Of(item.Constant)))),
            function
        );

    /// <summary>An operator whose result is null if an operand is.</summary>
    public Term Pair(Term left, Term right, Func<Term, Term, Term> function)
    {
        (left, right) = left is Branches && right is Branches ? (Collapse(left), Collapse(right)) : (left, right);
        return Map(left, first => Map(right, second => function(first, second)));
    }

    /// <param name="left">One side.</param>
    /// <param name="right">The other.</param>
    /// <param name="test">Compares two branches, given a formula outside which the outcome does not matter.</param>
    public int Test(Term left, Term right, Func<Term, Term, int, int> test)
    {
        (Element[] firsts, Element[] seconds) = (ItemsOf(left), ItemsOf(right));
        context.Budget.Spend((long)firsts.Length * seconds.Length);

        // Many chains side by side stay small if all but one idle. Those that differ only in a constant are one chain
        // anyway.
        bool isGated = !left.IsConstant && !right.IsConstant && firsts.Count(IsPresent) * seconds.Count(IsPresent) > 1;
        return Circuit.All(
            from first in firsts
            from second in seconds
            let guard = Circuit.And(first.Guard, second.Guard)
            where guard != Circuit.False
            select Circuit.Implies(guard, test(first.Value, second.Value, isGated ? guard : Circuit.True))
        );
    }

    public Term Merge(int condition, Term then, Term otherwise) =>
        Join([new Element(condition, then), new Element(Circuit.Not(condition), otherwise)]);

    public int IsNull(Branches value) =>
        Circuit.Any(value.Items.Where(item => !IsPresent(item)).Select(item => item.Guard));

    public Term WithoutNull(Branches value) => Join(value.Items.Where(IsPresent));

    /// <summary>The same value with one branch for all that is not null.</summary>
    public Term Collapse(Term value)
    {
        if (value is not Branches branches)
        {
            return value;
        }

        Element[] items = Array.FindAll(branches.Items, IsPresent);
        Term present = context.Merging.MergeFirst([
            .. items.Select(item =>
                (
                    item.Guard,
                    item.Value is Rounded && items.Length > 1 ? context.Arithmetic.List(item.Value) : item.Value
                )
            ),
        ]);
        int isNull = IsNull(branches);
        return isNull == Circuit.False
            ? present
            : new Branches([new Element(isNull, Cases.Of(null)), new Element(Circuit.Not(isNull), present)]);
    }

    private static bool HasNull(Term value) => value is Cases { HasNull: true };

    private static bool IsPresent(Element item) => !item.Value.IsAlwaysNull;

    private bool IsUnlisted(Term value) => value is Rounded or Real { Curve: not null } || context.Wide.IsWide(value);

    private Element[] ItemsOf(Term value)
    {
        if (value.IsAlwaysNull || !HasNull(value))
        {
            return value is Branches branches ? branches.Items : [new Element(Circuit.True, value)];
        }

        int isNull = context.Formulas.IsNull(value);
        return
        [
            new Element(isNull, Cases.Of(null)),
            new Element(Circuit.Not(isNull), context.Formulas.WithoutNull(value)),
        ];
    }

    private Term Join(IEnumerable<Element> branches)
    {
        Element[] all =
        [
            .. branches
                .SelectMany(outer =>
                    ItemsOf(outer.Value).Select(inner => inner with { Guard = Circuit.And(outer.Guard, inner.Guard) })
                )
                .Where(item => item.Guard != Circuit.False && !item.Value.IsNone),
        ];
        context.Budget.Spend(all.Length);
        if (all.Length <= 1 || Array.TrueForAll(all, item => item.Value is Cases))
        {
            return context.Merging.MergeFirst([.. all.Select(item => (item.Guard, item.Value))]);
        }

        var joined = new Branches(all);
        return all.Length > MostBranches + 1 || all.Count(IsPresent) == 1 ? Collapse(joined) : joined;
    }
}
