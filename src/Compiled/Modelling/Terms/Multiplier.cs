namespace Compiled.Modelling.Terms;

/// <summary>A part of a factor: its cases above zero, of which at most one holds, and the formula for when it is zero.</summary>
internal sealed record Multiplier((int Formula, double Factor)[] Cases, int IsZero)
{
    /// <summary>The message of the rule that a zero is.</summary>
    public const string Forbidden = "A weight of zero forbids this.";

    /// <param name="algebra">What made the factor.</param>
    /// <param name="factor">Doubles.</param>
    /// <param name="fail">Is told where it is no weight.</param>
    public static Multiplier Of(Algebra algebra, Cases factor, Action<int, string> fail)
    {
        fail(
            algebra.When(factor, constant => constant is not (>= 0.0 and <= double.MaxValue)),
            "be negative, infinite or NaN, which no weight may"
        );
        return new Multiplier(
            [
                .. factor
                    .Items.Where(item => item.Constant is > 0.0 and <= double.MaxValue)
                    .Select(item => (item.Guard, (double)item.Constant!)),
            ],
            algebra.When(factor, constant => constant is 0.0)
        );
    }
}
