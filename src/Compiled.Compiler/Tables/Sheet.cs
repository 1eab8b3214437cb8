namespace Compiled.Compiler.Tables;

/// <summary>A row of a sheet.</summary>
/// <param name="Number">Its number, as a spreadsheet shows it.</param>
/// <param name="Line">The line of the file that it starts on.</param>
/// <param name="Cells">Its cells, without the spaces around them.</param>
internal sealed record Row(int Number, int Line, string[] Cells)
{
    public int Filled => Cells.Count(cell => cell.Length > 0);

    /// <summary>A cell, which is empty past the row's end.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>A file of cells with a separator between them, and quotes as in RFC 4180.</summary>
internal sealed class Sheet(string text, char separator, CancellationToken cancellation)
{
    public char Separator => separator;

    /// <summary>The rows that are not empty, read as they are asked for.</summary>
    public IEnumerable<Row> Rows()
    {
        (int at, int line) = (text.StartsWith("\uFEFF", StringComparison.Ordinal) ? 1 : 0, 1);
        List<string> cells = [];
        for (int number = 1; at < text.Length; number++, line++)
        {
            cancellation.ThrowIfCancellationRequested();
            var row = new Row(number, line, []);
            cells.Clear();
            do
            {
                cells.Add(ReadCell(row, cells.Count, ref at, ref line));
            } while (at < text.Length && text[at++] == separator);

            at += at < text.Length && text[at - 1] == '\r' && text[at] == '\n' ? 1 : 0;
            if (cells.Exists(cell => cell.Length > 0))
            {
                yield return row with
                {
                    Cells = [.. cells],
                };
            }
        }
    }

    private bool IsEnd(int at) => at == text.Length || text[at] == separator || text[at] is '\r' or '\n';

    private int SkipSpace(int at)
    {
        while (!IsEnd(at) && char.IsWhiteSpace(text[at]))
        {
            at++;
        }

        return at;
    }

    private string ReadCell(Row row, int column, ref int at, ref int line)
    {
        int start = at = SkipSpace(at);
        if (IsEnd(at) || text[at] != '"')
        {
            while (!IsEnd(at))
            {
                at++;
            }

            return text.Substring(start, at - start).TrimEnd();
        }

        // Two quotes in a row stand for one.
        do
        {
            at = text.IndexOf('"', at + 1) + 1;
        } while (at > 0 && at < text.Length && text[at] == '"');

        string cell =
            at > 0
                ? text.Substring(start + 1, at - start - 2)
                : throw new TableException(row, column, "A quote is never closed.");
        line += cell.Replace("\r\n", "\n").Count(letter => letter is '\r' or '\n');
        return IsEnd(at = SkipSpace(at))
            ? cell.Replace("\"\"", "\"").Trim()
            : throw new TableException(
                row,
                column,
                "There is text after the closing quote. Put all of the cell in quotes, and double those inside."
            );
    }
}

/// <summary>A fault in a cell of a table, or in a whole row. The message starts with the place.</summary>
internal sealed class TableException(Row row, int? column, string cause)
    : Exception($"row {row.Number}{(column is null ? "" : $", column {column + 1}")}: {cause}")
{
    public int Line { get; } = row.Line;
}
