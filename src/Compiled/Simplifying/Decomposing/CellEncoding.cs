using Compiled.Basics;
using Compiled.Basics.BitTables;
using Compiled.Modelling.Theories;

namespace Compiled.Simplifying.Decomposing;

/// <summary>A variable as a cell sees it: it is true exactly when the cell has the value, or when it has not.</summary>
internal readonly record struct CellLiteral(int Cell, int Value, bool IsPositive);

/// <summary>
/// One way to put a component's variables into cells: each group into one, and each other variable into its own.
/// </summary>
internal sealed class CellEncoding
{
    private readonly List<CellLiteral> _images;

    // The groups that became cells, which are the first cells.
    private readonly List<int[]> _groups = [];

    /// <summary>Takes over a component's problem. The recovered groups are implied by its clauses.</summary>
    public CellEncoding(Problem problem, List<int[]> recovered)
    {
        Problem = problem;
        _images = [.. Enumerable.Repeat(new CellLiteral(-1, 0, true), problem.Cnf.Variables)];
        foreach (int[] group in problem.Cnf.Groups.OrderByDescending(group => group.Length))
        {
            if (!TryAddGroup(group))
            {
                problem.SpellOut(group);
            }
        }

        problem.Cnf.Groups.Clear();
        recovered.ForEach(group => TryAddGroup(group));
        AddBooleanCells();
        foreach (int[] clause in problem.Cnf.Clauses)
        {
            // Where a clause says that one of a group's literals holds, its cell needs no value for "none".
            int cell = ImageOf(clause[0]).Cell;
            if (
                cell < _groups.Count
                && clause.Length > 2
                && Array.TrueForAll(clause, literal =>
                    ImageOf(literal) is { IsPositive: true } image && image.Cell == cell
                )
            )
            {
                Sizes[cell] = _groups[cell].Length;
            }

            Add(clause);
        }
    }

    public Problem Problem { get; }

    public List<int> Sizes { get; } = [];

    public List<bool> IsHidden { get; } = [];

    /// <summary>The clauses that the cells do not make true by themselves.</summary>
    public List<int[]> Clauses { get; } = [];

    /// <summary>For each clause, its cells.</summary>
    public List<int[]> Scopes { get; } = [];

    public int[] Widths => [.. Sizes.Select(size => Bits.Needed(size))];

    public CellLiteral ImageOf(int literal)
    {
        CellLiteral image = _images[Literal.Variable(literal)];
        return Literal.IsPositive(literal) ? image : image with { IsPositive = !image.IsPositive };
    }

    /// <summary>
    /// Cuts each clause over more than <paramref name="longest"/> cells into a chain of helpers. The chain follows the
    /// join tree of the other clauses, so it adds little to that tree's separators.
    /// </summary>
    public void ChainLongClauses(int longest, int[] rankOfCell)
    {
        (int[] Clause, int[] Scope)[] all = [.. Clauses.Zip(Scopes, (clause, scope) => (clause, scope))];
        Clauses.Clear();
        Scopes.Clear();
        foreach ((int[] clause, int[] scope) in all)
        {
            if (scope.Length <= longest)
            {
                Clauses.Add(clause);
                Scopes.Add(scope);
                continue;
            }

            int[][] links =
            [
                .. clause
                    .GroupBy(literal => rankOfCell[ImageOf(literal).Cell])
                    .OrderBy(link => link.Key)
                    .Select(link => link.ToArray()),
            ];
            int[] carried = links[0];
            foreach (int[] link in links.Skip(1).Take(links.Length - 3))
            {
                carried = [DefineOr([.. carried, .. link])];
            }

            Add([.. carried, .. links[^2], .. links[^1]]);
        }
    }

    private int DefineOr(int[] literals)
    {
        List<int[]> clauses = Problem.Cnf.Clauses;
        int first = clauses.Count;
        int helper = Problem.Cnf.DefineOr(literals);
        Problem.AdoptHelpers(Problem.RoleOfHelperOver(literals));
        AddBooleanCells(Literal.Variable(helper));
        clauses.GetRange(first, clauses.Count - first).ForEach(Add);
        return helper;
    }

    private bool TryAddGroup(int[] group)
    {
        bool isHidden = Problem.Has(Literal.Variable(group[0]), Role.Hidden);
        if (
            Array.Exists(group, literal =>
                ImageOf(literal).Cell >= 0 || Problem.Has(Literal.Variable(literal), Role.Hidden) != isHidden
            )
        )
        {
            return false;
        }

        for (int value = 0; value < group.Length; value++)
        {
            _images[Literal.Variable(group[value])] = new CellLiteral(
                Sizes.Count,
                value,
                Literal.IsPositive(group[value])
            );
        }

        _groups.Add(group);
        Sizes.Add(group.Length + 1);
        IsHidden.Add(isHidden);
        return true;
    }

    private void AddBooleanCells(int first = 1)
    {
        for (int variable = first; variable < Problem.Cnf.Variables; variable++)
        {
            if (variable == _images.Count)
            {
                _images.Add(new CellLiteral(-1, 0, true));
            }

            if (_images[variable].Cell < 0)
            {
                _images[variable] = new CellLiteral(Sizes.Count, 1, true);
                Sizes.Add(2);
                IsHidden.Add(Problem.Has(variable, Role.Hidden));
            }
        }
    }

    private void Add(int[] clause)
    {
        Problem.Cnf.Checkpoint();
        if (
            clause.Length == 2
            && (ImageOf(clause[0]), ImageOf(clause[1])) is ({ IsPositive: false } first, { IsPositive: false } second)
            && first.Cell == second.Cell
        )
        {
            return;
        }

        int[] cells = new int[clause.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = ImageOf(clause[i]).Cell;
        }

        Clauses.Add(clause);
        Scopes.Add(Scope.From(cells));
    }
}
