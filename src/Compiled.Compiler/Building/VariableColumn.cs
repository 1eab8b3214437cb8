using System.Collections;
using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Compiler.Tables;
using Compiled.Compiler.Values;
using Compiled.Conditions;
using Compiled.Modelling.Theories;

namespace Compiled.Compiler.Building;

/// <summary>A builder's variable, as a column of a table.</summary>
internal sealed class VariableColumn(Variable<Solution> variable) : Column(variable.Name, variable.Index)
{
    private readonly Dictionary<ValueTuple<object?>, int[]?> _known = [];

    public override BigInteger Count => variable.Size;

    protected override int FirstPresent => variable.BoxedValue(0) is null ? 1 : 0;

    protected override CellKind Kind =>
        variable.IsNumeric ? CellKind.Number
        : variable.PlainType == typeof(bool) ? CellKind.Truth
        : variable.PlainType.IsEnum ? CellKind.Name
        : CellKind.Text;

    protected override IEnumerable<string> Names => variable.AllCodes().List().Select(variable.NameOf);

    protected override BigInteger[]? Flags =>
        variable.PlainType.IsDefined(typeof(FlagsAttribute), inherit: false)
            ? [.. variable.PresentCodes.List().Select(code => ((IVariable)variable).NumberOf(code).Units)]
            : null;

    /// <summary>A table whose rows have a cell for each of some variables.</summary>
    /// <exception cref="ArgumentException">It has no row, or a cell is not what its column can have.</exception>
    public static Table TableOf(string name, Variable<Solution>[] columns, IEnumerable<IReadOnlyList<object?>> rows)
    {
        string? fault =
            columns.Length == 0 ? "has no columns"
            : columns.GroupBy(column => column.Index).FirstOrDefault(same => same.Count() > 1) is { } twice
                ? $"has the column {twice.First().Name} twice"
            : Array.Find(columns, column => column.Size > ModelVariable.MostShortCodes) is { } wide
                ? $"cannot have {wide.Name}, which has more than {ModelVariable.MostShortCodes} values"
            : null;
        VariableColumn[] own = fault is null
            ? Array.ConvertAll(columns, column => new VariableColumn(column))
            : throw new ArgumentException($"{name} {fault}.", nameof(columns));
        List<int[]?[]> read = [];
        foreach (IReadOnlyList<object?>? row in rows)
        {
            try
            {
                int[]?[] cells =
                    row?.Count == own.Length
                        ? new int[own.Length][]
                        : throw new FormatException($"It has {row?.Count ?? 0} cells for {own.Length} columns.");
                for (int at = 0; at < cells.Length; at++)
                {
                    cells[at] = own[at].Read(row[at] is DBNull ? null : row[at]);
                }

                read.Add(cells);
            }
            catch (FormatException cause)
            {
                throw new ArgumentException($"{name}, row {read.Count + 1}: {cause.Message}", nameof(rows));
            }
        }

        return read.Count > 0
            ? new Table(own, read)
            : throw new ArgumentException($"{name} has no rows, so nothing would be allowed.", nameof(rows));
    }

    protected override int? CodeOf(Fraction number) =>
        variable.CodesOf(number) is { IsEmpty: false } codes ? (int)codes.First : null;

    // A collection may be filled again for the next row, so it is not remembered.
    private int[]? Read(object? cell)
    {
        if (_known.TryGetValue(new(cell), out int[]? codes))
        {
            return codes;
        }

        BigInteger code = cell is string ? variable.FindBoxed(cell) : variable.Interpret(cell);
        if (code.Sign < 0 && cell is IEnumerable several and not string)
        {
            int[]?[] each = [.. several.Cast<object?>().Select(Read)];
            return each.Length == 0 ? throw new FormatException($"The list for {Name} is empty. Leave the row out.")
                : each.Contains(null) ? null
                : [.. each.SelectMany(own => own!).Distinct()];
        }

        return _known[new(cell)] =
            code.Sign >= 0 ? [(int)code]
            : cell is string text ? Read(text.Trim(), hasDecimalComma: false)
            : Kind == CellKind.Truth && cell is not (null or bool) ? Read(ValueTexts.Of(cell), hasDecimalComma: false)
            : throw new FormatException(
                $"'{ValueTexts.Of(cell)}' is not a value of {Name}. It must be {variable.DescribeRange()}."
            );
    }
}
