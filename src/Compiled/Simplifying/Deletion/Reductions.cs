using Compiled.Basics.BitTables;

namespace Compiled.Simplifying.Deletion;

/// <summary>The steps that make a bucket's tables fewer or narrower before its variable is deleted.</summary>
internal static class Reductions
{
    /// <summary>
    /// Split and Minimize (Algorithms 6 and 7): a table is its marginal without the variable, combined with a table
    /// that has the variable and as few others as can be found. Null if that needs all of them.
    /// </summary>
    public static (BitTable With, BitTable Without)? Split(BitTable table, int variable)
    {
        BitTable without = table.Delete(variable);
        if (without.IsFull)
        {
            return null;
        }

        BitTable with = Shrink(table, variable, smaller =>
            Bucket.Combine([smaller, without], table.Variables).HasSameRows(table)
        );
        return with == table ? null : (with, without);
    }

    /// <summary>
    /// MinDep (Algorithm 8): a marginal of the table, as narrow as can be found, that still determines the variable.
    /// </summary>
    public static BitTable MinimizeDependence(BitTable table, int variable) =>
        Shrink(table, variable, smaller => smaller.Determines(smaller.PositionOf(variable)));

    /// <summary>
    /// GroupTables (section 5.1): combines two tables wherever the result is no larger than the two together.
    /// </summary>
    public static List<BitTable> Group(List<BitTable> tables)
    {
        List<BitTable> grouped = [];
        foreach (BitTable table in tables)
        {
            BitTable current = table;
            for (
                int at;
                (
                    at = grouped.FindIndex(other =>
                        Word.Rows(Scope.UnionSize(other.Variables, current.Variables)) <= other.Rows + current.Rows
                    )
                ) >= 0;

            )
            {
                current = current.Combine(grouped[at]);
                grouped.RemoveAt(at);
            }

            grouped.Add(current);
        }

        return grouped;
    }

    /// <summary>Deletes each variable but one in turn, wherever the smaller table is still enough.</summary>
    public static BitTable Shrink(BitTable table, int kept, Func<BitTable, bool> isEnough)
    {
        foreach (int other in table.Variables)
        {
            if (other != kept && table.Delete(other) is var smaller && isEnough(smaller))
            {
                table = smaller;
            }
        }

        return table;
    }
}
