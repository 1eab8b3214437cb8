using System.Globalization;
using System.Text;
using Compiled.Basics.Numbers;

namespace Compiled.Conditions.Saving;

/// <summary>A JSON object, with where it is in its text.</summary>
internal sealed record JsonObject(Dictionary<string, object?> Members, int Start, int End);

/// <summary>
/// Reads JSON into objects, lists, strings, exact numbers, bools and nulls. .NET Standard has no reader, and the
/// runtime takes no dependency.
/// </summary>
internal sealed class JsonReader
{
    private readonly string _text;
    private readonly int _mostDepth;
    private int _at;

    // How many more digits exponents may stand for.
    private long _digitsLeft;

    private JsonReader(string text, int mostDepth, long mostLength) =>
        (_text, _mostDepth, _digitsLeft, _at) = (
            text,
            mostDepth,
            mostLength - text.Length,
            text.Length > 0 && text[0] == '\uFEFF' ? 1 : 0
        );

    /// <summary>The next character that is not white space, or zero at the end.</summary>
    private char Next
    {
        get
        {
            while (_at < _text.Length && _text[_at] is ' ' or '\t' or '\r' or '\n')
            {
                _at++;
            }

            return _at < _text.Length ? _text[_at] : '\0';
        }
    }

    /// <exception cref="FormatException">
    /// The text is not JSON, is nested too deep, or passes the length once its numbers are written without exponents.
    /// </exception>
    public static object? Read(string text, int mostDepth, long mostLength)
    {
        var reader = new JsonReader(text, mostDepth, mostLength);
        object? value = reader.ReadValue(0);
        return reader.Next == '\0' && reader._at == text.Length ? value : throw reader.Expected("the end");
    }

    /// <summary>The exception for a fault at a place in the text.</summary>
    public static FormatException Fault(int at, string cause) =>
        new($"The saved choices cannot be read at character {at + 1}: {cause}.");

    private FormatException Expected(string wanted) =>
        Fault(
            _at,
            $"expected {wanted}, but "
                + (_at < _text.Length ? $"found '{(char.IsControl(_text[_at]) ? ' ' : _text[_at])}'" : "the text ends")
        );

    private bool Take(string word)
    {
        bool isThere = Next == word[0] && string.CompareOrdinal(_text, _at, word, 0, word.Length) == 0;
        _at += isThere ? word.Length : 0;
        return isThere;
    }

    private object? ReadValue(int depth) =>
        Next switch
        {
            '{' or '[' when depth == _mostDepth => throw Fault(_at, $"it is nested more than {_mostDepth} deep"),
            '{' => ReadObject(depth + 1),
            '[' => ReadList(depth + 1),
            '"' => ReadString(),
            '-' or (>= '0' and <= '9') => ReadNumber(),
            _ => Take("true") ? true
            : Take("false") ? false
            : Take("null") ? null
            : throw Expected("a value"),
        };

    private JsonObject ReadObject(int depth)
    {
        (int start, var members) = (_at, new Dictionary<string, object?>(StringComparer.Ordinal));
        ReadItems("}", () =>
        {
            string name = Next == '"' ? ReadString() : throw Expected("a name in quotes");
            members[name] =
                members.ContainsKey(name) ? throw Fault(_at - 1, "that name comes twice")
                : Take(":") ? ReadValue(depth)
                : throw Expected("':'");
        });
        return new JsonObject(members, start, _at);
    }

    private List<object?> ReadList(int depth)
    {
        List<object?> items = [];
        ReadItems("]", () => items.Add(ReadValue(depth)));
        return items;
    }

    private void ReadItems(string close, Action readItem)
    {
        _at++;
        for (bool isFirst = true; !Take(close); isFirst = false)
        {
            if (!isFirst && !Take(","))
            {
                throw Expected($"',' or '{close}'");
            }

            readItem();
        }
    }

    private Fraction ReadNumber()
    {
        int start = _at;
        while (_at < _text.Length && _text[_at] is '-' or '+' or '.' or 'e' or 'E' or (>= '0' and <= '9'))
        {
            _at++;
        }

        Fraction number = Fraction.Parse(_text.Substring(start, _at - start))
            ?? throw Fault(start, "that is no number, or too long a one");
        _digitsLeft -= Math.Max(0, number.Digits - (_at - start));
        return _digitsLeft >= 0
            ? number
            : throw Fault(start, "the text is too long once its numbers are written without exponents");
    }

    private string ReadString()
    {
        var read = new StringBuilder();
        for (_at++; _at >= _text.Length || _text[_at] != '"'; _at++)
        {
            read.Append(
                _at >= _text.Length || _text[_at] < ' ' ? throw Expected("'\"'")
                : _text[_at] == '\\' ? ReadEscape()
                : _text[_at]
            );
        }

        _at++;
        return read.ToString();
    }

    private char ReadEscape()
    {
        if (++_at < _text.Length && "\"\\/bfnrt".IndexOf(_text[_at]) is int known and >= 0)
        {
            return "\"\\/\b\f\n\r\t"[known];
        }

        _at += 4;
        return
            _at < _text.Length
            && _text[_at - 4] == 'u'
            && ushort.TryParse(
                _text.Substring(_at - 3, 4),
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out ushort code
            )
            ? (char)code
            : throw Fault(_at - 5, "that is no escape of JSON");
    }
}
