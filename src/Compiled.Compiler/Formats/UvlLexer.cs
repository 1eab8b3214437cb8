namespace Compiled.Compiler.Formats;

internal enum UvlTokenKind
{
    /// <summary>A keyword, a number or a name without quotes.</summary>
    Word,

    /// <summary>A name or a value in quotes, which the text leaves out.</summary>
    Quoted,

    Symbol,
}

/// <summary>A token, with its place in the file's text.</summary>
internal readonly record struct UvlToken(UvlTokenKind Kind, string Text, int Line, int Start, int End)
{
    /// <summary>Whether this is a keyword or a symbol. In quotes, the same text is a name.</summary>
    public bool Is(string text) => Kind != UvlTokenKind.Quoted && Text == text;
}

/// <summary>
/// Splits UVL into logical lines: comments and blank lines are dropped, and a newline inside brackets is a space.
/// </summary>
internal sealed class UvlLexer(Scanner scanner)
{
    private static readonly string[] LongSymbols = ["<=>", "=>", "..", "==", "!=", "<=", ">="];

    /// <summary>The next line's tokens and the column that they start in, or null at the end of the file.</summary>
    public (int Indent, List<UvlToken> Tokens)? NextLine()
    {
        while (!scanner.IsAtEnd)
        {
            int start = scanner.Position;
            scanner.SkipSpaces();
            int indent = scanner
                .Slice(start, scanner.Position)
                .Aggregate(0, (column, space) => (space == '\t' ? column | 7 : column) + 1);
            List<UvlToken> tokens = ReadTokens();
            if (tokens.Count > 0)
            {
                return (indent, tokens);
            }
        }

        return null;
    }

    private static bool IsWordLetter(char letter) =>
        char.IsLetterOrDigit(letter) || "_#§%?\\;".IndexOf(letter) >= 0 || (letter > '~' && !char.IsWhiteSpace(letter));

    private List<UvlToken> ReadTokens()
    {
        List<UvlToken> tokens = [];
        var open = new Stack<UvlToken>();
        for (SkipBlanks(); !scanner.IsAtEnd; SkipBlanks())
        {
            if (scanner.IsAtLineEnd)
            {
                scanner.Advance();
                if (open.Count == 0)
                {
                    break;
                }

                continue;
            }

            UvlToken token = ReadToken();
            tokens.Add(token);
            if (token.Is("(") || token.Is("[") || token.Is("{"))
            {
                open.Push(token);
            }
            else if (
                (token.Is(")") || token.Is("]") || token.Is("}"))
                && (open.Count == 0 || open.Pop().Text + token.Text is not ("()" or "[]" or "{}"))
            )
            {
                throw scanner.Error($"This '{token.Text}' closes no bracket of its kind.");
            }
        }

        return open.Count == 0
            ? tokens
            : throw new ModelFileException(
                scanner.File,
                open.Peek().Line,
                $"This '{open.Peek().Text}' is never closed."
            );
    }

    private void SkipBlanks()
    {
        for (scanner.SkipSpaces(); scanner.Peek() == '/' && scanner.Peek(1) is '/' or '*'; scanner.SkipSpaces())
        {
            if (scanner.Peek(1) == '/')
            {
                scanner.RestOfLine();
                continue;
            }

            int line = scanner.Line;
            Skip(2);
            while (scanner.Peek() != '*' || scanner.Peek(1) != '/')
            {
                if (scanner.IsAtEnd)
                {
                    throw new ModelFileException(scanner.File, line, "This comment is never closed.");
                }

                scanner.Advance();
            }

            Skip(2);
        }
    }

    private void Skip(int count)
    {
        for (; count > 0; count--)
        {
            scanner.Advance();
        }
    }

    private UvlToken ReadToken()
    {
        int start = scanner.Position;
        char first = scanner.Peek();
        scanner.Advance();
        if (first is '"' or '\'')
        {
            while (scanner.Peek() != first)
            {
                Skip(scanner.IsAtLineEnd ? throw scanner.Error($"This {first} is not closed on its line.") : 1);
            }

            scanner.Advance();
            return new UvlToken(
                UvlTokenKind.Quoted,
                scanner.Slice(start + 1, scanner.Position - 1),
                scanner.Line,
                start,
                scanner.Position
            );
        }

        bool isWord = IsWordLetter(first);
        while (isWord && (IsWordLetter(scanner.Peek()) || scanner.Peek() == '\''))
        {
            scanner.Advance();
        }

        if (!isWord && Array.Find(LongSymbols, symbol => Continues(symbol, first)) is { } longer)
        {
            Skip(longer.Length - 1);
        }

        return new UvlToken(
            isWord ? UvlTokenKind.Word : UvlTokenKind.Symbol,
            scanner.Slice(start, scanner.Position),
            scanner.Line,
            start,
            scanner.Position
        );
    }

    private bool Continues(string symbol, char first) =>
        symbol[0] == first && symbol[1] == scanner.Peek() && (symbol.Length == 2 || symbol[2] == scanner.Peek(1));
}
