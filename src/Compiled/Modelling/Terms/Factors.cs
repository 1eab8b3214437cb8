namespace Compiled.Modelling.Terms;

/// <summary>
/// Takes a factor that is a product of many variables' parts apart, so that each part is weighed on its own.
/// </summary>
internal sealed class Factors(TermContext context)
{
    // Within this many powers of ten of one, no partial product can overflow, or round to zero.
    private const double MostDigits = 300;
    private const int MostRows = 1 << 14;

    /// <summary>
    /// Parts whose product is the value but for its last digits, and is zero exactly when the value is.
    /// </summary>
    public List<Cases> Split(Term value)
    {
        List<Cases> parts = [];
        var pending = new Stack<Term>([value]);
        while (pending.Count > 0)
        {
            context.Budget.Spend(1);
            Term next = pending.Pop();
            if (next is Real { Product: var (left, right) })
            {
                pending.Push(right);
                pending.Push(left);
            }
            else
            {
                parts.Add(context.Arithmetic.List(next));
            }
        }

        // Parts that share a few variables make one table, which is smaller than one for each.
        bool isTable =
            context.Tabulation.SupportOf(parts) is { } support
            && context.Circuit.RowsOf(support) <= MostRows
            && (
                support.Length < parts.Count(part => !part.IsConstant)
                || parts.Aggregate(1.0, (cases, part) => cases * part.Items.Length) <= WideNumbers.MostNarrow
            );
        return parts.Count > 1 && !isTable && IsSafe(parts) ? parts : [context.Arithmetic.List(value)];
    }

    private static bool IsSafe(List<Cases> parts)
    {
        if (
            !parts.TrueForAll(part =>
                Array.TrueForAll(part.Items, item => item.Constant is >= 0.0 and <= double.MaxValue)
            )
        )
        {
            return false;
        }

        List<double[]> digits = parts.ConvertAll(part =>
            part.Items.Select(item => (double)item.Constant!)
                .Where(weight => weight > 0)
                .Select(Math.Log10)
                .Append(0)
                .ToArray()
        );
        return digits.Sum(part => part.Min()) > -MostDigits && digits.Sum(part => part.Max()) < MostDigits;
    }
}
