using Compiled.Modelling.Theories;

namespace Compiled.Conditions;

/// <summary>
/// The connectives that "and" and "or" can say only by repeating an operand. That would double a condition with each
/// link of a chain, so a large operand goes into a sum, which names it once.
/// </summary>
internal static class Connectives
{
    // An operand of up to this many parts is repeated, since that reads better.
    private const int MostRepeated = 4;

    /// <summary>That an odd number of some conditions hold. They are paired as a balanced tree.</summary>
    public static Condition Odd(ModelDefinition model, IReadOnlyList<Condition> parts) =>
        Odd(model, parts, 0, parts.Count);

    /// <summary>That both of two conditions hold, or neither.</summary>
    public static Condition Same(ModelDefinition model, Condition one, Condition other) =>
        Math.Max(one.Size, other.Size) <= MostRepeated || IsConstant(one) || IsConstant(other)
            ? Condition.Any(Condition.All(one, other), Condition.All(one.Not(), other.Not()))
            : Comparison.Of(model, [new Addend(1, one), new Addend(1, other)], Relation.IsNot, 1);

    /// <summary>One condition where a test holds, and another elsewhere. The smallest of the three is repeated.</summary>
    public static Condition Choose(ModelDefinition model, Condition test, Condition then, Condition otherwise)
    {
        if (test.Size <= MostRepeated * Math.Min(then.Size, otherwise.Size))
        {
            return Condition.Any(Condition.All(test, then), Condition.All(test.Not(), otherwise));
        }

        // The outcome is the small operand's, except where the test picks the other and that differs.
        (Condition small, Condition large, Condition picksLarge) =
            otherwise.Size <= then.Size ? (otherwise, then, test) : (then, otherwise, test.Not());
        return Same(model, small, Condition.Any(picksLarge.Not(), Same(model, small, large)));
    }

    private static bool IsConstant(Condition condition) =>
        condition == Condition.Always || condition == Condition.Never;

    private static Condition Odd(ModelDefinition model, IReadOnlyList<Condition> parts, int start, int count) =>
        count == 1
            ? parts[start]
            : Same(
                    model,
                    Odd(model, parts, start, count / 2),
                    Odd(model, parts, start + (count / 2), count - (count / 2))
                )
                .Not();
}
