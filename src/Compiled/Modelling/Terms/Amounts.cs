using System.Numerics;

namespace Compiled.Modelling.Terms;

/// <summary>A number as an objective has it: the total of the amounts whose formulas hold, over a divisor.</summary>
internal sealed record Amounts((int Formula, BigInteger Amount)[] Parts, BigInteger Divisor)
{
    /// <summary>Whether it is a double, whose own additions round.</summary>
    public bool IsRounded { get; init; }

    /// <param name="algebra">What made the number.</param>
    /// <param name="number">A number that is never null.</param>
    /// <param name="fail">Is told where it is not finite.</param>
    public static Amounts Of(Algebra algebra, Term number, Action<int, string> fail)
    {
        number = algebra.Regroup(number);
        if (number is Cases cases)
        {
            fail(algebra.When(cases, constant => !IsFinite(constant)), "be infinite or NaN");
            number = new Cases(Array.FindAll(cases.Items, item => IsFinite(item.Constant)));
        }

        List<Cases> terms = [];
        foreach (Cases term in algebra.TermsOf(number))
        {
            algebra.Budget.Spend(term.Items.Length);
            terms.Add(term);
        }

        // What becomes of one is the factor that all the amounts have.
        BigInteger[] amounts = [.. algebra.ToWholeNumbers([.. terms, Cases.OfInteger(1)]).SelectMany(term => term)];
        return new Amounts(
            [
                .. terms
                    .SelectMany(term => term.Items)
                    .Zip(amounts, (item, amount) => (item.Guard, amount))
                    .Where(part => !part.amount.IsZero),
            ],
            amounts[^1]
        );
    }

    private static bool IsFinite(object? constant) => Algebra.IsFinite(Cases.Of(constant));
}
