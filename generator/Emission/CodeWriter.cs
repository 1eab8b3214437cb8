using System.Globalization;
using System.Text;

namespace Compiled.Generator.Emission;

/// <summary>Writes indented C#, with the same line endings on every machine.</summary>
internal sealed class CodeWriter(int depth, CancellationToken cancellation)
{
    private readonly StringBuilder _text = new();
    private int _depth = depth;

    /// <summary>
    /// Text from a user or a file, made safe for a one-line comment: nothing in it can end the line or reorder it.
    /// </summary>
    public static string Plain(string text) =>
        text.All(IsPlain) ? text : string.Concat(text.Select(letter => IsPlain(letter) ? letter : ' '));

    public static string Xml(string text) =>
        Plain(text).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    public void Line(string line = "")
    {
        cancellation.ThrowIfCancellationRequested();
        _text.Append(' ', line.Length == 0 ? 0 : 4 * _depth).Append(line).Append('\n');
    }

    public void Lines(IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            Line(line);
        }
    }

    /// <summary>Adds text that is indented already.</summary>
    public void Raw(string text)
    {
        cancellation.ThrowIfCancellationRequested();
        _text.Append(text);
    }

    /// <summary>Starts a member: a blank line unless it is the first, then its summary.</summary>
    public void Member(string? summary = null)
    {
        if (_text.Length > 1 && _text[_text.Length - 2] != '{')
        {
            Line();
        }

        if (summary is not null)
        {
            Line($"/// <summary>{summary}</summary>");
        }
    }

    public void Open(string header)
    {
        Line(header);
        Line("{");
        _depth++;
    }

    public void Close(string after = "")
    {
        _depth--;
        Line("}" + after);
    }

    /// <summary>A whole method.</summary>
    public void Method(string header, IEnumerable<string> body, string? summary = null)
    {
        Member(summary);
        Open(header);
        Lines(body);
        Close();
    }

    public override string ToString() => _text.ToString();

    private static bool IsPlain(char letter) =>
        letter is >= ' ' and <= '~'
        || CharUnicodeInfo.GetUnicodeCategory(letter)
            is not (
                UnicodeCategory.Control
                or UnicodeCategory.Format
                or UnicodeCategory.LineSeparator
                or UnicodeCategory.ParagraphSeparator
                or UnicodeCategory.Surrogate
                or UnicodeCategory.OtherNotAssigned
            );
}
