using Compiled.Propagation;
using Compiled.Support;

namespace Compiled.Queries;

/// <summary>
/// Lists the combinations of some variables' values that a solution has. Propagation is exact, so the listing never
/// backs out of a dead end, and the variables may lie anywhere in the plan.
/// </summary>
internal static class Combinations
{
    public const int MostValues = 1 << 26;

    /// <summary>The rows, one after another, as the number of each variable's value.</summary>
    public static IntList List(Propagator propagator, VariableImage[] variables, CancellationToken cancellation)
    {
        var rows = new IntList();
        int floor = propagator.Depth;
        int[] row = Array.ConvertAll(variables, _ => -1);
        int at = 0;
        while (at >= 0 && variables.Length > 0)
        {
            propagator.PopTo(floor + at);
            if (++row[at] == variables[at].Size)
            {
                row[at--] = -1;
                cancellation.ThrowIfCancellationRequested();
            }
            else if (at < variables.Length - 1)
            {
                at += propagator.TryPush(variables[at].Only(row[at])) ? 1 : 0;
            }
            else if (propagator.Admits(variables[at].Literals[row[at]]))
            {
                if (rows.Count + row.Length > MostValues)
                {
                    throw new InvalidOperationException(
                        $"The marginal on these {variables.Length} "
                            + $"variables has more than {rows.Count / row.Length} rows, which is too many to list. "
                            + "Ask for fewer variables, or mark the others [Hidden] and use Count and Enumerate."
                    );
                }

                rows.AddRange(row, 0, row.Length);
            }
        }

        return rows;
    }
}
