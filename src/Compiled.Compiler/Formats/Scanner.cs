using System.Globalization;

namespace Compiled.Compiler.Formats;

/// <summary>
/// A place in a file's text that knows its line, with the words and numbers that all the formats share.
/// </summary>
internal sealed class Scanner
{
    private readonly string _text;

    public Scanner(string file, string text, int line = 1)
    {
        File = file;
        Line = line;
        _text = text;
        Position = text.Length > 0 && text[0] == '\uFEFF' ? 1 : 0;
        if (text.IndexOf('\0') >= 0)
        {
            throw new ModelFileException(
                file,
                0,
                "The file has NUL bytes, so it is binary, or UTF-16 with no byte-order mark. Save it as UTF-8."
            );
        }
    }

    public string File { get; }

    public int Line { get; private set; }

    public int Position { get; private set; }

    public int Remaining => _text.Length - Position;

    public bool IsAtEnd => Position >= _text.Length;

    public bool IsAtLineEnd => Peek() is '\n' or '\r' or '\0';

    /// <summary>Starts on a file that has to exist. <paramref name="open"/> gives null for one that does not.</summary>
    public static Scanner Open(string path, Func<string, string?> open) =>
        new(path, open(path) ?? throw new ModelFileException(path, 0, "There is no such file."));

    /// <summary>Text from a file, made short and plain enough to quote in a message.</summary>
    public static string Quote(string text) =>
        "'"
        + string.Concat(text.Take(40).Select(letter => char.IsControl(letter) ? '?' : letter))
        + (text.Length > 40 ? "...'" : "'");

    /// <summary>A character ahead, or NUL past the end.</summary>
    public char Peek(int ahead = 0) => Position + ahead < _text.Length ? _text[Position + ahead] : '\0';

    public string Slice(int start, int end) => _text.Substring(start, end - start);

    public void Advance()
    {
        char passed = _text[Position++];
        Line += passed == '\n' || (passed == '\r' && Peek() != '\n') ? 1 : 0;
    }

    public void SkipSpaces()
    {
        while (IsSpace(Peek()) && !IsAtLineEnd)
        {
            Position++;
        }
    }

    /// <summary>Moves to the next word, over any number of lines. False if there is none.</summary>
    public bool SkipToWord()
    {
        while (IsSpace(Peek()))
        {
            Advance();
        }

        return !IsAtEnd;
    }

    /// <summary>The next word of this line, or an empty string.</summary>
    public string Word()
    {
        SkipSpaces();
        int start = Position;
        while (!IsAtEnd && !IsSpace(Peek()))
        {
            Position++;
        }

        return Slice(start, Position);
    }

    /// <summary>
    /// Reads a word such as 0, 1 or 1.00, which is most of many networks. Null, and no move, for any other.
    /// </summary>
    public bool? TakeZeroOrOne()
    {
        int length = Peek(1) == '.' ? 2 : 1;
        while (length > 1 && Peek(length) == '0')
        {
            length++;
        }

        if (Peek() is not ('0' or '1') || !IsSpace(Peek(length)))
        {
            return null;
        }

        Position += length;
        return Peek(-length) == '1';
    }

    public string RestOfLine()
    {
        int start = Position;
        while (!IsAtLineEnd)
        {
            Position++;
        }

        return Slice(start, Position).Trim();
    }

    /// <summary>Reads a whole number. <paramref name="what"/> names what is expected, for the error.</summary>
    public int Integer(string what)
    {
        SkipSpaces();
        int start = Position;
        int digits = Position += Peek() is '-' or '+' ? 1 : 0;
        long value = 0;
        for (char next; (next = Peek()) is >= '0' and <= '9' && value <= int.MaxValue; Position++)
        {
            value = (10 * value) + (next - '0');
        }

        if (Position > digits && value <= int.MaxValue && (IsAtEnd || IsSpace(Peek())))
        {
            return (int)(_text[start] == '-' ? -value : value);
        }

        Position = start;
        string word = Word();
        throw value > int.MaxValue ? Error($"{Quote(word)} is too large for {what}.") : Unexpected(word, what);
    }

    /// <summary>Reads a whole number within bounds, from this line or a later one.</summary>
    public int Integer(string what, int least, int most)
    {
        SkipToWord();
        int value = Integer(what);
        return value >= least && value <= most
            ? value
            : throw Error(
                string.Format(
                    CultureInfo.InvariantCulture,
                    "Expected {0} from {1} to {2}, but found {3}.",
                    what,
                    least,
                    most,
                    value
                )
            );
    }

    public ModelFileException Unexpected(string word, string what) =>
        Error(
            $"Expected {what}, but found "
                + $"{(word.Length > 0 ? Quote(word) : IsAtEnd ? "the end of the file" : "the end of the line")}."
        );

    public ModelFileException Error(string cause) => new(File, Line, cause);

    // Old DOS editors end a file with Ctrl-Z.
    private static bool IsSpace(char letter) =>
        letter is ' ' or '\n' or '\u001A' || (letter is < ' ' or > '~' && char.IsWhiteSpace(letter));
}
