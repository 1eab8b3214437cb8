using Compiled.Modelling.Terms;

namespace Compiled.Generator.Translation;

/// <summary>
/// Operations on values that are one of several wide numbers, or null: each branch is worked out on its own.
/// </summary>
internal sealed class Branching(Evaluator evaluator)
{
    private const int MostBranches = 64;

    private Circuit Circuit => evaluator.Circuit;

    /// <summary>Whether an operation on two values has to go branch by branch.</summary>
    public bool IsNeeded(Value left, Value right) =>
        left is Branches
        || right is Branches
        || (IsUnlisted(left) && HasNull(right))
        || (HasNull(left) && IsUnlisted(right));

    public Value Map(Value value, Func<Value, Value> function) =>
        Join(
            ItemsOf(value)
                .Select(item =>
                    item with
                    {
                        Value = item.Value.IsAlwaysNull
                            ? item.Value
                            : evaluator.Under(item.Guard, () => function(item.Value)),
                    }
                )
        );

    public Value ByCase(Cases cases, Func<Value, Value> function) =>
        Map(
            new Branches(Array.ConvertAll(cases.Items, item => new Element(item.Guard, Cases.Of(item.Constant)))),
            function
        );

    /// <summary>An operator whose result is null if an operand is.</summary>
    public Value Pair(Value left, Value right, Func<Value, Value, Value> function)
    {
        (left, right) = left is Branches && right is Branches ? (Collapse(left), Collapse(right)) : (left, right);
        return Map(left, first => Map(right, second => function(first, second)));
    }

    /// <param name="left">One side.</param>
    /// <param name="right">The other.</param>
    /// <param name="test">Compares two branches, given a formula outside which the outcome does not matter.</param>
    public int Test(Value left, Value right, Func<Value, Value, int, int> test)
    {
        (Element[] firsts, Element[] seconds) = (ItemsOf(left), ItemsOf(right));
        evaluator.Spend((long)firsts.Length * seconds.Length);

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

    public Value Merge(int condition, Value then, Value otherwise) =>
        Join([new Element(condition, then), new Element(Circuit.Not(condition), otherwise)]);

    public int IsNull(Branches value) =>
        Circuit.Any(value.Items.Where(item => !IsPresent(item)).Select(item => item.Guard));

    public Value WithoutNull(Branches value) => Join(value.Items.Where(IsPresent));

    /// <summary>The same value with one branch for all that is not null.</summary>
    public Value Collapse(Value value)
    {
        if (value is not Branches branches)
        {
            return value;
        }

        Element[] items = Array.FindAll(branches.Items, IsPresent);
        Value present = evaluator.Merging.MergeFirst([
            .. items.Select(item =>
                (
                    item.Guard,
                    item.Value is Rounded && items.Length > 1 ? evaluator.Arithmetic.List(item.Value) : item.Value
                )
            ),
        ]);
        int isNull = IsNull(branches);
        return isNull == Circuit.False
            ? present
            : new Branches([new Element(isNull, Cases.Of(null)), new Element(Circuit.Not(isNull), present)]);
    }

    private static bool HasNull(Value value) => value is Cases { HasNull: true };

    private static bool IsPresent(Element item) => !item.Value.IsAlwaysNull;

    private bool IsUnlisted(Value value) =>
        value is Rounded or Real { Curve: not null } || evaluator.Wide.IsWide(value);

    private Element[] ItemsOf(Value value)
    {
        if (value.IsAlwaysNull || !HasNull(value))
        {
            return value is Branches branches ? branches.Items : [new Element(Circuit.True, value)];
        }

        int isNull = evaluator.Operators.IsNull(value);
        return
        [
            new Element(isNull, Cases.Of(null)),
            new Element(Circuit.Not(isNull), evaluator.Operators.WithoutNull(value)),
        ];
    }

    private Value Join(IEnumerable<Element> branches)
    {
        Element[] all =
        [
            .. branches
                .SelectMany(outer =>
                    ItemsOf(outer.Value).Select(inner => inner with { Guard = Circuit.And(outer.Guard, inner.Guard) })
                )
                .Where(item => item.Guard != Circuit.False && !item.Value.IsNone),
        ];
        evaluator.Spend(all.Length);
        if (all.Length <= 1 || Array.TrueForAll(all, item => item.Value is Cases))
        {
            return evaluator.Merging.MergeFirst([.. all.Select(item => (item.Guard, item.Value))]);
        }

        var joined = new Branches(all);
        return all.Length > MostBranches + 1 || all.Count(IsPresent) == 1 ? Collapse(joined) : joined;
    }
}
