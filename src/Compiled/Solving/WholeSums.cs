using System.Numerics;
using Compiled.Modelling.Theories;

namespace Compiled.Solving;

/// <summary>
/// Sums that are too large to spell out. The solver asks after each propagation whether the assignment has broken one,
/// and gets a clause that says why (lazy clause generation).
/// </summary>
internal sealed class WholeSums(IReadOnlyList<BoundedSum> sums, Trail trail) : ILateCheck
{
    public int[]? FindBroken()
    {
        foreach (BoundedSum sum in sums.Where(sum => trail.Values[sum.Output] != 0))
        {
            if (trail.Values[sum.Output] > 0)
            {
                List<int>? outside = ProveAtLeast(sum, 1, sum.Upper + 1) ?? ProveAtLeast(sum, -1, 1 - sum.Lower);
                if (outside is not null)
                {
                    return [Literal.Not(sum.Output), .. outside];
                }
            }
            else if (ProveAtLeast(sum, 1, sum.Lower) is { } above && ProveAtLeast(sum, -1, -sum.Upper) is { } below)
            {
                return [sum.Output, .. above, .. below];
            }
        }

        return null;
    }

    // False literals that make the sum, times a sign, at least some target; null if the assignment does not.
    private List<int>? ProveAtLeast(BoundedSum sum, int sign, BigInteger target)
    {
        BigInteger slack = -target;
        List<(Summand Summand, BigInteger Gain)> raised = [];
        foreach (Summand term in sum.Terms)
        {
            (BigInteger least, BigInteger now) = LeastOf(term, sign);
            slack += now;
            if (now > least)
            {
                raised.Add((term, now - least));
            }
        }

        if (slack.Sign < 0)
        {
            return null;
        }

        List<int> reason = [];
        foreach ((Summand term, BigInteger gain) in raised.OrderBy(entry => entry.Gain))
        {
            if (gain <= slack)
            {
                slack -= gain;
            }
            else
            {
                int held = Array.FindIndex(term.Literals, literal => trail.Values[literal] > 0);
                reason.AddRange(
                    held >= 0
                        ? [Literal.Not(term.Literals[held])]
                        : term.Literals.Where(
                            (literal, at) => trail.Values[literal] < 0 && sign * term.Amounts[at].Sign < 0
                        )
                );
            }
        }

        return reason;
    }

    // The least that a term, times a sign, can be at all, and under the assignment.
    private (BigInteger Least, BigInteger Now) LeastOf(Summand term, int sign)
    {
        (BigInteger least, BigInteger open) = (0, 0);
        BigInteger? held = null;
        for (int at = 0; at < term.Literals.Length; at++)
        {
            BigInteger amount = sign > 0 ? term.Amounts[at] : -term.Amounts[at];
            least = BigInteger.Min(least, amount);
            open = trail.Values[term.Literals[at]] == 0 ? BigInteger.Min(open, amount) : open;
            held = trail.Values[term.Literals[at]] > 0 ? amount : held;
        }

        return (least, held ?? open);
    }
}
