using Compiled.Modelling.Theories;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts.Building;

/// <summary>
/// Rewrites the clauses over two many-valued variables, which were written to be few, into ones that propagate well.
/// A relation that forbids little gets its forbidden pairs, joined into groups where they can be. Any other gets a
/// clause for each value, with the values that support it.
/// </summary>
internal sealed class PairRelations
{
    private const int MostPairs = 1 << 14;
    private const int MostForbiddenPerValue = 4;

    private readonly Cnf _cnf;
    private readonly ValueGroups _groups;
    private readonly Dictionary<(int First, int Second), bool[]> _forbidden = [];

    private PairRelations(Cnf cnf) => (_cnf, _groups) = (cnf, new ValueGroups(cnf.Variables, cnf.Groups, cnf.Clauses));

    /// <summary>Takes normalized clauses, and returns the assignments among their variables.</summary>
    /// <param name="cnf">The clauses, which it rewrites.</param>
    /// <param name="stated">Constraints that need not be recognised, and whose groups the clauses have.</param>
    public static Assignment[] Rewrite(Cnf cnf, IEnumerable<AllDifferent> stated)
    {
        var relations = new PairRelations(cnf);
        int[][] clauses = [.. cnf.Clauses];
        cnf.Clauses.Clear();
        Array.ForEach(clauses, relations.Take);
        var cliques = new Cliques(cnf);
        foreach ((int first, int second) in relations._forbidden.Keys.OrderBy(pair => pair))
        {
            relations.Write(first, second, cliques);
        }

        var assignments = new Assignments(relations._groups, cnf);
        cliques.AddKnown(assignments.AddStated(stated));
        List<int[]> columns = cliques.Cover();
        cnf.Groups.AddRange(columns);
        assignments.Recognise(columns);
        return [.. assignments.All];
    }

    /// <summary>The assignments that some of a theory's clauses imply among its variables.</summary>
    public static Assignment[] FindAssignments(ModelDefinition model, IEnumerable<int[]> clauses)
    {
        // With fewer there are too few pigeons to trouble a solver.
        const int LeastClauses = 100;
        List<int[]> own = [.. clauses.Where(clause => clause.Length > 0 && clause.Min() > Literal.False)];
        if (own.Count < LeastClauses)
        {
            return [];
        }

        List<int[]> values =
        [
            .. model.Variables.Select(variable => variable.Literals).Where(literals => literals.Length > 2),
        ];
        return Rewrite(new Cnf(model.Theory.Variables) { Clauses = [.. values, .. own], Groups = values }, []);
    }

    // A variable is known by its group's number, or by the complement of its own if it has two values.
    private int CellOf(int literal) =>
        _groups.IndexOf(literal) is int group and >= 0 ? group : ~Literal.Variable(literal);

    private int[] ValuesOf(int cell) => cell >= 0 ? _groups.All[cell] : [Literal.Of(~cell), Literal.Of(~cell, false)];

    private void Take(int[] clause)
    {
        _cnf.Checkpoint();
        (int first, int second) = (CellOf(clause[0]), CellOf(clause[0]));
        bool isPair = true;
        foreach (int literal in clause)
        {
            second = second == first ? CellOf(literal) : second;
            isPair &= CellOf(literal) == first || CellOf(literal) == second;
        }

        (first, second) = (Math.Max(first, second), Math.Min(first, second));
        (int[] rows, int[] columns) = (ValuesOf(first), ValuesOf(second));
        if (!isPair || first < 0 || (first != second && (long)rows.Length * columns.Length > MostPairs))
        {
            _cnf.Clauses.Add(clause);
        }
        else if (first == second)
        {
            _cnf.Clauses.AddRange(
                clause.SequenceEqual(rows)
                    ? [clause]
                    : Failing(first, clause).Select(row => new[] { Literal.Not(rows[row]) })
            );
        }
        else
        {
            if (!_forbidden.TryGetValue((first, second), out bool[]? forbidden))
            {
                _forbidden.Add((first, second), forbidden = new bool[rows.Length * columns.Length]);
            }

            List<int> failing = Failing(second, clause);
            Failing(first, clause)
                .ForEach(row => failing.ForEach(column => forbidden[(row * columns.Length) + column] = true));
        }
    }

    // The values of a variable under which none of a clause's literals on it holds.
    private List<int> Failing(int cell, int[] clause)
    {
        int[] values = ValuesOf(cell);
        bool[] holds = new bool[values.Length];
        foreach (int literal in clause.Where(literal => CellOf(literal) == cell))
        {
            int own = Array.BinarySearch(values, literal);
            int denied = own >= 0 ? -1 : Array.BinarySearch(values, Literal.Not(literal));
            for (int value = Math.Max(0, own); value < (own >= 0 ? own + 1 : values.Length); value++)
            {
                holds[value] |= value != denied;
            }
        }

        return [.. Enumerable.Range(0, values.Length).Where(value => !holds[value])];
    }

    private void Write(int first, int second, Cliques cliques)
    {
        _cnf.Checkpoint();
        (int[] rows, int[] columns, bool[] forbidden) = (
            ValuesOf(first),
            ValuesOf(second),
            _forbidden[(first, second)]
        );
        int count = forbidden.Count(isForbidden => isForbidden);
        bool isSparse =
            2 * count <= forbidden.Length && count <= MostForbiddenPerValue * Math.Max(rows.Length, columns.Length);
        for (int pair = 0; pair < forbidden.Length; pair++)
        {
            if (forbidden[pair])
            {
                cliques.Add(rows[pair / columns.Length], columns[pair % columns.Length], isNeeded: isSparse);
            }
        }

        if (!isSparse)
        {
            AddSupports(rows, columns, (row, column) => forbidden[(row * columns.Length) + column]);
            AddSupports(columns, rows, (column, row) => forbidden[(row * columns.Length) + column]);
        }
    }

    private void AddSupports(int[] values, int[] others, Func<int, int, bool> isForbidden)
    {
        for (int value = 0; value < values.Length; value++)
        {
            int[] clause = [Literal.Not(values[value]), .. others.Where((_, other) => !isForbidden(value, other))];
            if (clause.Length <= others.Length)
            {
                Array.Sort(clause);
                _cnf.Clauses.Add(clause);
            }
        }
    }
}
