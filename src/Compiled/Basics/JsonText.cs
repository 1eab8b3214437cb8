using System.Globalization;
using System.Text;

namespace Compiled.Basics;

/// <summary>Writes the pieces of JSON.</summary>
internal static class JsonText
{
    /// <summary>
    /// Writes a string. All but plain ASCII is escaped, so the text is safe in any encoding and in HTML.
    /// </summary>
    public static StringBuilder AppendText(this StringBuilder json, string text)
    {
        json.Append('"');
        foreach (char letter in text)
        {
            _ = letter is < ' ' or > '~' or '"' or '\\' or '<' or '>' or '&' or '\''
                ? json.Append("\\u").Append(((int)letter).ToString("x4", CultureInfo.InvariantCulture))
                : json.Append(letter);
        }

        return json.Append('"');
    }

    public static StringBuilder AppendList<T>(this StringBuilder json, IEnumerable<T> items, Action<T> write)
    {
        string before = "[";
        foreach (T item in items)
        {
            json.Append(before);
            write(item);
            before = ",";
        }

        return json.Append(before == "[" ? "[]" : "]");
    }
}
