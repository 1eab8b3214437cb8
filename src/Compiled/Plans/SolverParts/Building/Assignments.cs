using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts.Building;

/// <summary>Finds the sets of variables that have to be all different, from the groups that run across them.</summary>
internal static class Assignments
{
    private const int MostSetsOfVariable = 8;

    /// <summary>
    /// Where there are no more values than variables, each value has to be taken, and a clause is added that says so.
    /// </summary>
    /// <param name="variables">The many-valued variables.</param>
    /// <param name="groups">Groups that have at most one value of each.</param>
    /// <param name="cnf">Takes the clauses.</param>
    public static Assignment[] Find(ValueGroups variables, List<int[]> groups, Cnf cnf)
    {
        (int[] Literals, int[] Rows)[] columns =
        [
            .. groups
                .Select(group => (group, rows: group.Select(variables.IndexOf).OrderBy(row => row).ToArray()))
                .Where(column => column.rows[0] >= 0)
                .OrderByDescending(column => column.rows.Length),
        ];
        ILookup<int, (int[] Literals, int[] Rows)> byFirstRow = columns.ToLookup(column => column.Rows[0]);
        List<HashSet<int>>[] setsOf = [.. variables.All.Select(_ => new List<HashSet<int>>())];
        List<Assignment> found = [];
        foreach (int[] rows in columns.Select(column => column.Rows).Distinct(SequenceComparer.Instance))
        {
            cnf.Checkpoint();
            if (setsOf[rows[0]].Count >= MostSetsOfVariable || setsOf[rows[0]].Exists(set => set.IsSupersetOf(rows)))
            {
                continue;
            }

            HashSet<int> members = [.. rows];
            IEnumerable<int[]> within = rows.SelectMany(row => byFirstRow[row])
                .Where(column => members.IsSupersetOf(column.Rows))
                .Select(column => column.Literals);
            if (Match(Array.ConvertAll(rows, row => variables.All[row]), within, cnf) is { } assignment)
            {
                found.Add(assignment);
                Array.ForEach(rows, row => setsOf[row].Add(members));
            }
        }

        return [.. found];
    }

    // Null if the groups leave most values on their own.
    private static Assignment? Match(int[][] rows, IEnumerable<int[]> groups, Cnf cnf)
    {
        List<int[]> columns = [];
        Dictionary<int, int> columnOf = [];
        foreach (int[] group in groups.OrderByDescending(group => group.Length))
        {
            Add(group);
        }

        if (2 * columnOf.Count < rows.Sum(row => row.Length))
        {
            return null;
        }

        Array.ForEach(rows, row => Array.ForEach(row, literal => Add([literal])));
        cnf.Clauses.AddRange(columns.Count <= rows.Length ? columns : []);
        return new Assignment(rows, Array.ConvertAll(rows, row => Array.ConvertAll(row, literal => columnOf[literal])));

        void Add(int[] column)
        {
            if (!Array.Exists(column, columnOf.ContainsKey))
            {
                Array.ForEach(column, literal => columnOf.Add(literal, columns.Count));
                columns.Add(column);
            }
        }
    }
}
