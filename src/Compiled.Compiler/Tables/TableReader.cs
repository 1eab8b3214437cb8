using Compiled.Basics;
using Compiled.Compiler.Formats;
using Compiled.Modelling.Theories;

namespace Compiled.Compiler.Tables;

/// <summary>A table's columns, and for each row the codes that each cell allows; null for any.</summary>
internal sealed record Table(Column[] Columns, List<int[]?[]> Rows)
{
    /// <summary>A column with no more values gets a literal for each, since its cells name them one by one.</summary>
    public const int MostListed = 4096;
}

/// <summary>
/// Reads a rule table as a spreadsheet saves it: finds its separator and its header, and then its values.
/// </summary>
internal sealed class TableReader(IEnumerable<Column> variables, CancellationToken cancellation)
{
    private const int MostRowsToHeader = 20;

    private readonly ILookup<string, Column> _variables = variables.ToLookup(
        column => Squeeze(column.Name),
        StringComparer.OrdinalIgnoreCase
    );

    /// <exception cref="TableException">The file is malformed, or names what the model lacks.</exception>
    public Table Read(string text)
    {
        // Where no separator finds more names than another, the table has one column or a wrong header.
        (Sheet sheet, Row? found) = ",;\t"
            .Select(separator => new Sheet(text, separator, cancellation))
            .Select(candidate => (Sheet: candidate, Header: FindHeader(candidate)))
            .OrderByDescending(candidate => NamesIn(candidate.Header))
            .ThenByDescending(candidate => candidate.Header?.Cells.Length)
            .First();
        Row header = (
            NamesIn(found) > 0
                ? found
                : sheet.Rows().Take(MostRowsToHeader).OrderBy(row => row.Filled == 1).FirstOrDefault()
        )
            ?? throw new TableException(
                new Row(1, 1, []),
                null,
                "The file is empty. It needs a header that names variables, and the allowed rows."
            );
        Column?[] columns = ReadHeader(header);
        Dictionary<string, int[]?>[] known = Array.ConvertAll(columns, _ => new Dictionary<string, int[]?>(
            StringComparer.Ordinal
        ));
        List<int[]?[]> rows = [];
        foreach (Row row in sheet.Rows().Where(row => row.Number != header.Number))
        {
            if (row.Number > header.Number)
            {
                rows.Add(ReadRow(sheet, row, columns, known));
            }
            else if (!IsTitle(sheet, row, columns, known))
            {
                throw new TableException(
                    row,
                    null,
                    $"It is above the header in row {header.Number}, where only a title may be. Move it down."
                );
            }
        }

        return rows.Count > 0
            ? new Table([.. columns.OfType<Column>()], rows)
            : throw new TableException(
                header,
                null,
                "There is no row below this header, so nothing would be allowed. Add the allowed rows."
            );
    }

    private static string Squeeze(string name) =>
        string.Concat(TextDecoding.Compose(name).Where(letter => !char.IsWhiteSpace(letter)));

    private static int[]?[] ReadRow(Sheet sheet, Row row, Column?[] columns, Dictionary<string, int[]?>[] known)
    {
        List<int[]?> cells = new(columns.Length);
        for (int at = 0; at < Math.Max(columns.Length, row.Cells.Length); at++)
        {
            if (at < columns.Length && columns[at] is { } column)
            {
                try
                {
                    cells.Add(
                        known[at].TryGetValue(row[at], out int[]? codes)
                            ? codes
                            : known[at][row[at]] = column.Read(row[at], sheet.Separator == ';')
                    );
                }
                catch (FormatException fault)
                {
                    throw new TableException(row, at, fault.Message);
                }
            }
            else if (row[at].Length > 0)
            {
                throw new TableException(
                    row,
                    at,
                    $"{Scanner.Quote(row[at])} is in a column that has no name in the header."
                );
            }
        }

        return [.. cells];
    }

    // A title is whatever does not read as one of the rows.
    private static bool IsTitle(Sheet sheet, Row row, Column?[] columns, Dictionary<string, int[]?>[] known)
    {
        try
        {
            ReadRow(sheet, row, columns, known);
            return false;
        }
        catch (TableException)
        {
            return true;
        }
    }

    private int NamesIn(Row? row) => row?.Cells.Count(cell => _variables.Contains(Squeeze(cell))) ?? 0;

    // The first row with the most names. What a wrong separator cannot read ends the search.
    private Row? FindHeader(Sheet sheet)
    {
        Row? best = null;
        try
        {
            foreach (Row row in sheet.Rows().Take(MostRowsToHeader))
            {
                best = best is null || NamesIn(row) > NamesIn(best) ? row : best;
            }
        }
        catch (TableException)
        {
            // Reading the rows reports it, if this separator is the right one.
        }

        return best;
    }

    private Column?[] ReadHeader(Row header)
    {
        var columns = new Column?[header.Cells.Length];
        foreach (
            (string cell, int at) in header.Cells.Select((cell, at) => (cell, at)).Where(entry => entry.cell.Length > 0)
        )
        {
            Column[] found = [.. _variables[Squeeze(cell)]];
            found = Array.FindAll(found, column => Squeeze(column.Name) == Squeeze(cell)) is { Length: > 0 } exact
                ? exact
                : found;
            string? fault = found switch
            {
                [] => "is not a variable of the model, which has "
                    + Wording.Some([.. _variables.SelectMany(same => same).Select(column => column.Name)], 12),
                [var only] when columns.Contains(only) => "is in the header twice",
                [var only] when only.Count > ModelVariable.MostShortCodes =>
                    $"has more than {ModelVariable.MostShortCodes} values, which is too many for a table",
                [_] => null,
                _ => $"could be {string.Join(" or ", found.Select(column => column.Name))}. Spell it exactly",
            };
            columns[at] = fault is null
                ? found[0]
                : throw new TableException(header, at, $"{Scanner.Quote(cell)} {fault}.");
        }

        return columns;
    }
}
