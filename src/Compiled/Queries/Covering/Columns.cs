using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Plans;
using Compiled.Plans.Combining;

namespace Compiled.Queries.Covering;

/// <summary>
/// The dimensions that a space leaves open, as <i>columns</i> of <i>items</i>, and the propagator that says which items
/// go together. A row has one item of each column, or -1 where it has none of them.
/// </summary>
internal sealed class Columns
{
    // What a choice costs beside its propagation, in steps of a search.
    private const int StepsOfPush = 100;
    private const int StepsOfChange = 3;
    private const int StepsOfSolverVariable = 40;

    private readonly Workspace _workspace;
    private readonly Propagator _propagator;
    private readonly int _floor;
    private readonly Restriction[] _items;

    // For each item, its literal, or -1 if it has no single one.
    private readonly int[] _literals;

    // For each item, its code, or -1 likewise.
    private readonly int[] _codes;

    public Columns(
        Engine engine,
        Workspace workspace,
        Restriction[] choices,
        CoverRequest request,
        CancellationToken cancellation
    )
    {
        (Engine, _workspace, Cancellation, Dimensions) = (engine, workspace, cancellation, request.Dimensions);
        _propagator = workspace.Propagate(cancellation);
        _floor = _propagator.Depth;

        // A combination with a fixed variable, or with two that always agree, is covered once all the others are.
        bool joinsTwins = Array.TrueForAll(request.Goals, goal => goal.Filter is null);
        Dictionary<int[], int> twins = new(SequenceComparer.Instance);
        List<Restriction[]> open = [];
        ColumnOfDimension = new int[Dimensions.Length];
        for (int at = 0; at < Dimensions.Length; at++)
        {
            Dimension dimension = Dimensions[at];
            int[] key =
                joinsTwins && IsListed(dimension)
                    ? [.. dimension.Variable!.Literals.OrderBy(literal => literal)]
                    : [~at];
            if (!twins.TryGetValue(key, out ColumnOfDimension[at]))
            {
                Restriction[] items = [.. ItemsOf(dimension, choices)];
                bool isOpen =
                    items.Length > 1 || (items is [var only] && dimension.Classes is not null && !IsCertain(only));
                twins.Add(key, ColumnOfDimension[at] = isOpen ? open.Count : -1);
                open.AddRange(isOpen ? [items] : []);
            }
        }

        _items = [.. open.SelectMany(items => items)];
        _literals = Array.ConvertAll(_items, item => item.Admitted is [int literal] ? literal : -1);
        _codes = Array.ConvertAll(_items, item => item.Admitted.Length == 1 ? (int)item.Codes.First : -1);
        ColumnOf = [.. open.SelectMany((items, column) => items.Select(_ => column))];
        First = new int[open.Count + 1];
        for (int column = 0; column < open.Count; column++)
        {
            First[column + 1] = First[column] + open[column].Length;
        }

        Goals = [.. request.Goals.SelectMany(InColumns).OrderByDescending(goal => goal.Strength)];
    }

    public Engine Engine { get; }

    public CancellationToken Cancellation { get; }

    public Dimension[] Dimensions { get; }

    /// <summary>For each dimension, its column, which twins share; -1 if it is fixed.</summary>
    public int[] ColumnOfDimension { get; }

    /// <summary>For each item, its column.</summary>
    public int[] ColumnOf { get; }

    /// <summary>For each column, its first item; and then the number of items.</summary>
    public int[] First { get; }

    /// <summary>The goals over columns, the strongest first.</summary>
    public Goal[] Goals { get; }

    public int Count => First.Length - 1;

    /// <summary>How many items are pushed.</summary>
    public int Depth => _propagator.Depth - _floor;

    /// <summary>A measure of the work so far that is the same on every machine.</summary>
    public long Steps { get; set; }

    /// <summary>Whether a dimension has an item for each possible value of a variable with literals.</summary>
    public static bool IsListed(Dimension dimension) => dimension is { Classes: null, Variable.Wide: null };

    public int SizeOf(int column) => First[column + 1] - First[column];

    public IEnumerable<int> ItemsOf(int column) => Enumerable.Range(First[column], SizeOf(column));

    /// <summary>The item of each column that a solution has.</summary>
    public int[] RowOf(int[] codes)
    {
        int[] row = new int[Count];
        for (int column = 0; column < row.Length; column++)
        {
            int item = First[column];
            while (
                item < First[column + 1]
                && !(_codes[item] >= 0 ? codes[_items[item].Variable.Index] == _codes[item] : Has(codes, _items[item]))
            )
            {
                item++;
            }

            row[column] = item < First[column + 1] ? item : -1;
        }

        return row;
    }

    /// <summary>The codes of a solution that has the items pushed.</summary>
    public int[] Solve() => [.. _workspace.Solve(Cancellation)!];

    public bool TryPush(int item)
    {
        long before = _propagator.Changes;
        bool holds = _propagator.TryPush(_items[item]);
        Steps += StepsOfPush + (StepsOfChange * (_propagator.Changes - before));
        Steps += _items[item].Part >= 0 || _items[item].IsWide ? StepsOfSolverVariable * Engine.Plan.Cells.Count : 0;
        return holds;
    }

    public void PopTo(int depth) => _propagator.PopTo(_floor + depth);

    public bool IsPossible(int item) =>
        _literals[item] >= 0 ? _propagator.Admits(_literals[item]) : _propagator.Allows(_items[item]);

    /// <summary>
    /// A value in a solver part, or a wide one whose bits are each possible, may yet turn out not to be.
    /// </summary>
    public bool SeemsPossible(int item) =>
        _literals[item] >= 0 ? _propagator.MayAdmit(_literals[item]) : AdmitsEach(_items[item].Required);

    public bool IsCertain(int item) =>
        _literals[item] >= 0 ? !_propagator.MayAdmit(_literals[item] ^ 1) : IsCertain(_items[item]);

    /// <summary>An item's literal in the plan, or -1 if it has no single one.</summary>
    public int LiteralOf(int item) => _literals[item];

    /// <summary>Whether a literal of the plan may hold.</summary>
    public bool MayAdmit(int literal) => _propagator.MayAdmit(literal);

    private bool Has(int[] codes, Restriction item) =>
        item.Codes.Contains(Engine.Decoder.Read(codes, item.Variable.Index));

    private bool IsCertain(Restriction item) =>
        !Array.Exists(item.Required, literal => _propagator.MayAdmit(literal ^ 1));

    private bool AdmitsEach(int[] literals)
    {
        foreach (int literal in literals)
        {
            if (!_propagator.MayAdmit(literal))
            {
                return false;
            }
        }

        return true;
    }

    private IEnumerable<Restriction> ItemsOf(Dimension dimension, Restriction[] choices) =>
        dimension.IsAtBoundaries
            ? Boundaries.Find(Engine, choices, dimension.Variable!, _propagator).Select(dimension.Variable!.Only)
            : (
                dimension.Classes
                ?? NumberSet.Of(0, dimension.Variable!.Size - 1).List().Select(dimension.Variable.Only)
            ).Where(_propagator.Allows);

    // Smaller combinations follow from larger ones only where each can be extended by some item of any other column.
    private IEnumerable<Goal> InColumns(Goal goal)
    {
        int[] open = Array.FindAll(goal.Members, dimension => ColumnOfDimension[dimension] >= 0);
        int[] members =
        [
            .. open.Select(dimension => ColumnOfDimension[dimension]).Distinct().OrderBy(column => column),
        ];
        int strength = Math.Min(goal.Strength, members.Length);
        bool isImplied =
            goal.Filter is null
            && Array.TrueForAll(open, at => Dimensions[at] is { Classes: null, IsAtBoundaries: false });
        Dictionary<int, int> dimensionOf = goal.Filter is null
            ? []
            : open.ToDictionary(dimension => ColumnOfDimension[dimension]);
        return Enumerable
            .Range(1, strength)
            .Where(size => size == strength || !isImplied)
            .Select(size => new Goal(members, size)
            {
                Filter = goal.Filter is { } filter
                    ? items => filter(Array.ConvertAll(items, item => dimensionOf[ColumnOf[item]]))
                    : null,
            });
    }
}
