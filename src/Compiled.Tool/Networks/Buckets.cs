using System.Numerics;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Tool.Networks;

/// <summary>
/// Dechter's bucket elimination, on tables of any kind of number. Each table waits in the bucket of its first variable
/// to go, and deleting that variable leaves a table for a later bucket.
/// </summary>
internal static class Buckets
{
    /// <summary>The variables in the order of deletion: each subtree in one go, so that few tables wait at a time.</summary>
    public static int[] Schedule(Elimination order)
    {
        int[] schedule = new int[order.Order.Length];
        foreach ((int variable, int place) in order.FindPostorder().Index())
        {
            schedule[place] = variable;
        }

        return schedule;
    }

    /// <summary>The variables of the table that deleting one leaves, with the last to be deleted first.</summary>
    public static int[] SeparatorOf(Elimination order, int variable) =>
        [.. order.Separators[variable].OrderByDescending(other => order.Position[other])];

    /// <summary>The numbers that are left once all variables have gone; null if a deletion gives up.</summary>
    /// <param name="sizes">Each variable's number of values.</param>
    /// <param name="order">An order for the tables' scopes.</param>
    /// <param name="tables">The tables.</param>
    /// <param name="delete">Gives the table that a bucket leaves, or null to give up.</param>
    public static List<T>? TryEliminate<T>(
        int[] sizes,
        Elimination order,
        List<Potential<T>> tables,
        Func<Bucket<T>, Potential<T>?> delete
    )
        where T : struct,
            IAdditionOperators<T, T, T>,
            IMultiplyOperators<T, T, T>,
            IMultiplicativeIdentity<T, T>,
            IEqualityOperators<T, T, bool>
    {
        List<T> constants = [];
        List<Potential<T>>[] waiting = Array.ConvertAll(sizes, _ => new List<Potential<T>>());
        tables.ForEach(Place);
        foreach (int variable in Schedule(order))
        {
            if (delete(new Bucket<T>(sizes, variable, SeparatorOf(order, variable), waiting[variable])) is not { } left)
            {
                return null;
            }

            waiting[variable] = [];
            Place(left);
        }

        return constants;

        void Place(Potential<T> table)
        {
            if (table.Scope.Length == 0)
            {
                constants.Add(table.Entries[0]);
            }
            else
            {
                waiting[table.Scope.MinBy(variable => order.Position[variable])].Add(table);
            }
        }
    }
}
