using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts.Building;

/// <summary>
/// Collects the sets of variables that have to be all different. Where there are no more values than variables, each
/// value has to be taken, and a clause is added that says so.
/// </summary>
/// <param name="variables">The many-valued variables.</param>
/// <param name="cnf">Takes the clauses.</param>
internal sealed class Assignments(ValueGroups variables, Cnf cnf)
{
    private const int MostSetsOfVariable = 8;

    private readonly List<HashSet<int>>[] _setsOf = [.. variables.All.Select(_ => new List<HashSet<int>>())];

    public List<Assignment> All { get; } = [];

    /// <summary>
    /// Takes the constraints that rules state. Of two on the same variables, as a queen's column and diagonal are, only
    /// the one with fewer values is worth a matching.
    /// </summary>
    /// <returns>Their groups, each of which has at most one value of a variable, and nothing else.</returns>
    public List<int[]> AddStated(IEnumerable<AllDifferent> constraints)
    {
        List<int[]> groups = [];
        foreach (
            (int[] rows, int[][] columns) in constraints
                .Select(OnVariables)
                .Where(set => set.Rows.Length > 2)
                .OrderByDescending(set => set.Rows.Length)
                .ThenBy(set => set.Columns.Length)
        )
        {
            TryAdd(rows, _ => columns);
            groups.AddRange(columns);
        }

        return groups;
    }

    /// <summary>Finds sets from the groups that run across them, each of which has at most one value of a variable.</summary>
    public void Recognise(List<int[]> groups)
    {
        (int[] Literals, int[] Rows)[] columns =
        [
            .. groups
                .Select(group => (group, rows: group.Select(variables.IndexOf).OrderBy(row => row).ToArray()))
                .Where(column => column.rows[0] >= 0)
                .OrderByDescending(column => column.rows.Length),
        ];
        ILookup<int, (int[] Literals, int[] Rows)> byFirstRow = columns.ToLookup(column => column.Rows[0]);
        foreach (int[] rows in columns.Select(column => column.Rows).Distinct(SequenceComparer.Instance))
        {
            TryAdd(rows, members =>
                rows.SelectMany(row => byFirstRow[row])
                    .Where(column => members.IsSupersetOf(column.Rows))
                    .Select(column => column.Literals)
            );
        }
    }

    // Merging equal literals can make rows overlap. Only one that is still a many-valued variable of its own counts.
    private (int[] Rows, int[][] Columns) OnVariables(AllDifferent constraint)
    {
        HashSet<int> shared =
        [
            .. constraint.Literals.GroupBy(Literal.Variable).Where(uses => uses.Count() > 1).Select(uses => uses.Key),
        ];
        int[][] rows = Array.FindAll(constraint.Rows, row =>
            row.Length > 0
            && !shared.Overlaps(row.Select(Literal.Variable))
            && variables.FindAround(row)?.Length == row.Length
        );
        HashSet<int> kept = [.. rows.SelectMany(row => row)];
        return (
            [.. rows.Select(row => variables.IndexOf(row[0])).OrderBy(index => index)],
            [
                .. constraint
                    .Columns()
                    .Select(column => column.Where(kept.Contains).OrderBy(literal => literal).ToArray())
                    .Where(column => column.Length > 0),
            ]
        );
    }

    private void TryAdd(int[] rows, Func<HashSet<int>, IEnumerable<int[]>> groupsWithin)
    {
        cnf.Checkpoint();
        if (_setsOf[rows[0]].Count >= MostSetsOfVariable || _setsOf[rows[0]].Exists(set => set.IsSupersetOf(rows)))
        {
            return;
        }

        HashSet<int> members = [.. rows];
        if (Match(Array.ConvertAll(rows, row => variables.All[row]), groupsWithin(members)) is { } assignment)
        {
            All.Add(assignment);
            Array.ForEach(rows, row => _setsOf[row].Add(members));
        }
    }

    // Null if the groups leave most values on their own.
    private Assignment? Match(int[][] rows, IEnumerable<int[]> groups)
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
