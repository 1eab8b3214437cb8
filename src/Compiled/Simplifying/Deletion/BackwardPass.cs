using Compiled.Basics.BitTables;

namespace Compiled.Simplifying.Deletion;

/// <summary>
/// Builds solutions from a finished deletion, last variable first (Proposition 4). Each variable has at least one
/// value that fits the later ones, so nothing is ever rejected.
/// </summary>
internal sealed class BackwardPass(List<DeletionStep> steps)
{
    /// <summary>
    /// A random solution, which is not uniform. Its importance weight is two to the number of coins tossed, and the
    /// mean weight tends to the number of solutions.
    /// </summary>
    public (bool[] Values, int Tosses) Sample(Random random) => Build(() => random.Next(2) == 1);

    /// <summary>Every solution, once and one at a time, by variable.</summary>
    public IEnumerable<bool[]> Enumerate()
    {
        // The free choices count upwards like a binary number; those after the one that changes are made afresh.
        List<bool> path = [];
        while (true)
        {
            int used = 0;
            yield return Build(() =>
            {
                if (used == path.Count)
                {
                    path.Add(false);
                }

                return path[used++];
            }).Values;
            int last = path.LastIndexOf(false);
            if (last < 0)
            {
                yield break;
            }

            path.RemoveRange(last, path.Count - last);
            path.Add(true);
        }
    }

    private static bool Fits(DeletionStep step, bool value, bool[] values)
    {
        values[step.Variable] = value;
        foreach (BitTable table in step.Tables)
        {
            long row = 0;
            for (int position = 0; position < table.Width; position++)
            {
                row |= values[table.Variables[position]] ? 1L << position : 0;
            }

            if (!table[row])
            {
                return false;
            }
        }

        return true;
    }

    private (bool[] Values, int Tosses) Build(Func<bool> choose)
    {
        bool[] values = new bool[steps.Count + 1];
        values[0] = true;
        int tosses = 0;
        for (int index = steps.Count - 1; index >= 0; index--)
        {
            bool mayBeFalse = Fits(steps[index], false, values);
            bool isFree = mayBeFalse && Fits(steps[index], true, values);
            tosses += isFree ? 1 : 0;
            values[steps[index].Variable] = isFree ? choose() : !mayBeFalse;
        }

        return (values, tosses);
    }
}
