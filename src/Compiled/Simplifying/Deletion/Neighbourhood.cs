using Compiled.Basics.BitTables;

namespace Compiled.Simplifying.Deletion;

/// <summary>
/// Lets each table learn from those that it overlaps, which the paper does not do. A table takes in its neighbours'
/// marginals, which uncovers fixed and determined variables, and then sheds each variable that they account for.
/// </summary>
internal static class Neighbourhood
{
    // Past this, a pass would cost more than the deletions that it serves.
    private const int MostWidth = 25;

    /// <summary>One pass over the tables, the widest first.</summary>
    public static void Tighten(TableSet set, CancellationToken cancellation)
    {
        foreach (
            BitTable table in set
                .All.Where(table => table.Width <= MostWidth)
                .OrderByDescending(table => table.Width)
                .ToList()
        )
        {
            cancellation.ThrowIfCancellationRequested();
            if (
                set.IsContradictory
                || !set.TablesOf(table.Variables[0]).Contains(table)
                || FindKnown(set, table) is not { } known
            )
            {
                continue;
            }

            BitTable whole = table.Combine(known);
            BitTable narrow = Reductions.Shrink(whole, kept: 0, smaller => known.Combine(smaller).HasSameRows(whole));
            if (narrow != whole || !whole.HasSameRows(table))
            {
                set.Remove(table);
                set.Add(narrow);
            }
        }
    }

    // What the other tables say about this one's variables, each on its own. One shared variable says nothing.
    private static BitTable? FindKnown(TableSet set, BitTable table)
    {
        BitTable? known = null;
        HashSet<BitTable> met = [];
        HashSet<BitTable> used = [table];
        foreach (
            BitTable other in table
                .Variables.SelectMany(set.TablesOf)
                .Where(other => other.Width <= MostWidth && !met.Add(other) && used.Add(other))
        )
        {
            (known ??= BitTable.Full(table.Variables)).JoinInPlace(
                other.Project(Array.FindAll(other.Variables, variable => table.PositionOf(variable) >= 0))
            );
        }

        return known;
    }
}
