namespace Compiled.Generator.Translation;

/// <summary>
/// Takes a factor that is a product of many variables' parts apart, so that each part is weighed on its own.
/// </summary>
internal sealed class Factors(Evaluator evaluator)
{
    // Within this many powers of ten of one, no partial product can overflow, or round to zero.
    private const double MostDigits = 300;
    private const int MostRows = 1 << 14;

    /// <summary>
    /// Parts whose product is the value but for its last digits, and is zero exactly when the value is.
    /// </summary>
    public List<Cases> Split(Value value)
    {
        List<Cases> parts = [];
        var pending = new Stack<Value>([value]);
        while (pending.Count > 0)
        {
            evaluator.Spend(1);
            Value next = pending.Pop();
            if (next is Real { Product: var (left, right) })
            {
                pending.Push(right);
                pending.Push(left);
            }
            else
            {
                parts.Add(evaluator.Arithmetic.List(next));
            }
        }

        // Parts that share a few variables make one table, which is smaller than one for each.
        bool isTable =
            evaluator.Tabulation.SupportOf(parts) is { } support
            && evaluator.Tabulation.RowsOf(support) <= MostRows
            && (
                support.Length < parts.Count(part => !part.IsConstant)
                || parts.Aggregate(1.0, (cases, part) => cases * part.Items.Length) <= WideNumbers.MostNarrow
            );
        return parts.Count > 1 && !isTable && IsSafe(parts) ? parts : [evaluator.Arithmetic.List(value)];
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
