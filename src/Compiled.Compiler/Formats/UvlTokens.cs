namespace Compiled.Compiler.Formats;

/// <summary>Reads through the tokens of one line or constraint.</summary>
internal sealed class UvlTokens(string file, List<UvlToken> tokens)
{
    public int Position { get; set; }

    public bool IsAtEnd => Position >= tokens.Count;

    public int Line => tokens[Math.Min(Position, tokens.Count - 1)].Line;

    /// <summary>A token ahead; past the end, one that is nothing.</summary>
    public UvlToken Peek(int ahead = 0) =>
        Position + ahead < tokens.Count ? tokens[Position + ahead] : new UvlToken(UvlTokenKind.Symbol, "", Line, 0, 0);

    public List<UvlToken> Since(int start) => tokens.GetRange(start, Position - start);

    public bool Take(string text)
    {
        bool isThere = Peek().Is(text);
        Position += isThere ? 1 : 0;
        return isThere;
    }

    /// <summary>Reads names joined by dots.</summary>
    public List<string> Reference(bool mayBeEmpty = false)
    {
        List<string> parts = [];
        do
        {
            parts.Add(
                Peek() is { Kind: not UvlTokenKind.Symbol } name && (mayBeEmpty || name.Text.Length > 0)
                    ? name.Text
                    : throw Unexpected("a name")
            );
            Position++;
        } while (Take("."));
        return parts;
    }

    public void End(string what)
    {
        if (!IsAtEnd)
        {
            throw Unexpected(what);
        }
    }

    public ModelFileException Unexpected(string what) =>
        Error($"Expected {what}, but found {(IsAtEnd ? "the end of the line" : Scanner.Quote(Peek().Text))}.");

    public ModelFileException Error(string cause) => new(file, Line, cause);
}
