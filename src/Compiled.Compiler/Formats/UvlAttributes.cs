namespace Compiled.Compiler.Formats;

/// <summary>Reads the braces after a UVL feature. The lexer has checked that the brackets match.</summary>
internal sealed class UvlAttributes(UvlTokens tokens, Action<List<UvlToken>> addConstraint)
{
    private const int MostNested = 16;
    private const string List = "[";

    /// <summary>Each attribute that is one number or one string; null if there is none.</summary>
    public Dictionary<string, AttributeValue>? Read()
    {
        Dictionary<string, AttributeValue>? values = null;

        // For each open bracket, the keys that lead to it, if any do, or the mark of a list.
        var open = new Stack<string?>();
        string? key = "";
        bool isKey = false;
        while (open.Count > 0 || tokens.Peek().Is("{"))
        {
            if (isKey && tokens.Take("constraint"))
            {
                ReadConstraint();
            }
            else if (isKey && tokens.Take("constraints"))
            {
                ReadConstraintList();
            }
            else if (isKey && tokens.Peek().Kind != UvlTokenKind.Symbol)
            {
                key = open.Peek() is { } outer && open.Count <= MostNested ? outer + tokens.Peek().Text : null;
                tokens.Position++;
                if (ReadValue() is { } value && key is not null)
                {
                    (values ??= new(StringComparer.Ordinal))[key] = value;
                }

                key = key is null ? null : key + ".";
            }

            UvlToken token = tokens.Peek();
            tokens.Position++;
            if (token.Is("{") || token.Is("["))
            {
                open.Push(token.Is("[") ? List : key);
                key = null;
            }
            else if (token.Is("}") || token.Is("]"))
            {
                open.Pop();
            }

            isKey = token.Is("{") || (token.Is(",") && open.Peek() != List);
        }

        return values;
    }

    private AttributeValue? ReadValue()
    {
        int start = tokens.Position;
        while (tokens.Peek() is not { Kind: UvlTokenKind.Symbol, Text: "," or "{" or "}" or "[" or "]" })
        {
            tokens.Position++;
        }

        List<UvlToken> value = tokens.Since(start);
        return value.Count == 0
            ? null
            : new AttributeValue(
                string.Concat(value.Select(token => token.Text)),
                value.Exists(token => token.Kind == UvlTokenKind.Quoted)
            );
    }

    private void ReadConstraintList()
    {
        if (!tokens.Take("["))
        {
            throw tokens.Unexpected("a list of constraints in square brackets");
        }

        while (!tokens.Take("]"))
        {
            ReadConstraint();
            tokens.Take(",");
        }
    }

    private void ReadConstraint()
    {
        int start = tokens.Position;
        for (
            int depth = 0;
            depth > 0 || tokens.Peek() is not { Kind: UvlTokenKind.Symbol, Text: "," or "]" or "}" };
            tokens.Position++
        )
        {
            depth +=
                tokens.Peek().Is("(") ? 1
                : tokens.Peek().Is(")") ? -1
                : 0;
            if (tokens.Peek().Is("[") || tokens.Peek().Is("{") || depth < 0)
            {
                throw tokens.Unexpected("a constraint");
            }
        }

        addConstraint(tokens.Position > start ? tokens.Since(start) : throw tokens.Unexpected("a constraint"));
    }
}
