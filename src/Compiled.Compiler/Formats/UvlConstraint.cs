namespace Compiled.Compiler.Formats;

/// <summary>
/// Orders a constraint's tokens with two stacks, so that neither its length nor its depth matters.
/// </summary>
internal sealed class UvlConstraint(Scanner source, List<UvlToken> line)
{
    private const string Open = "(";

    // Loosest first. All the binary ones group to the left.
    private static readonly string[][] Levels =
    [
        [Open],
        ["<=>"],
        ["=>"],
        ["|"],
        ["&"],
        ["!"],
        ["==", "!=", "<", ">", "<=", ">="],
        ["+", "-"],
        ["*", "/"],
        [ConstraintPart.Minus, "floor", "ceil", "len"],
    ];

    private readonly UvlTokens _tokens = new(source.File, line);
    private readonly List<ConstraintPart> _parts = [];
    private readonly Stack<int> _operands = new();
    private readonly Stack<string> _pending = new();

    public Constraint Parse()
    {
        while (true)
        {
            ReadOperand();
            while (_tokens.Take(")"))
            {
                Reduce(1);
                _pending.Pop();
            }

            if (_tokens.IsAtEnd)
            {
                Reduce(0);
                return new Constraint(_parts, line[0].Line, Constraint.Tidy(source.Slice(line[0].Start, line[^1].End)));
            }

            string symbol = ReadOperator();
            Reduce(LevelOf(symbol));
            _pending.Push(symbol);
        }
    }

    private static int LevelOf(string symbol) => Array.FindIndex(Levels, level => level.Contains(symbol));

    private string ReadOperator()
    {
        (UvlToken token, UvlToken next) = (_tokens.Peek(), _tokens.Peek(1));
        string joined = next.Kind == UvlTokenKind.Symbol && next.Start == token.End ? token.Text + next.Text : "";
        (string Wrong, string Right)? mistake = (joined, token.Text) switch
        {
            ("->", _) => (joined, "=>"),
            ("<-", _) when _tokens.Peek(2).Is(">") => ("<->", "<=>"),
            ("&&" or "||", _) => (joined, token.Text),
            ("<>", _) => (joined, "!="),
            (_, "=") => ("=", "== or <=>"),
            _ => null,
        };
        if (token.Kind == UvlTokenKind.Symbol && mistake is var (wrong, right))
        {
            throw _tokens.Error($"'{wrong}' is not an operator of UVL. Write {right}.");
        }

        return
            token is { Kind: UvlTokenKind.Symbol, Text: not (Open or "!") }
            && LevelOf(token.Text) > 0
            && _tokens.Take(token.Text)
            ? token.Text
            : throw _tokens.Unexpected("&, |, =>, <=>, a comparison or arithmetic");
    }

    private void ReadOperand()
    {
        for (
            UvlToken next;
            (next = _tokens.Peek()).Is(Open) || next.Is("!") || next.Is("-") || IsCall("floor", "ceil", "len");
            _tokens.Position++
        )
        {
            _pending.Push(next.Is("-") ? ConstraintPart.Minus : next.Text);
        }

        if (!IsCall("sum", "avg"))
        {
            _operands.Push(ReadName());
            return;
        }

        string function = _tokens.Peek().Text;
        _tokens.Position += 2;
        int first = ReadName();
        int[] arguments = _tokens.Take(",") ? [first, ReadName()] : [first];
        _operands.Push(
            _tokens.Take(")")
                ? Add(new ConstraintPart(function, arguments, _tokens.Line))
                : throw _tokens.Unexpected("')'")
        );
    }

    private bool IsCall(params string[] functions) =>
        _tokens.Peek(1).Is(Open) && Array.Exists(functions, _tokens.Peek().Is);

    private int ReadName()
    {
        // A number may start with its point.
        string lead =
            _tokens.Peek(1) is { Kind: UvlTokenKind.Word, Text: [>= '0' and <= '9', ..] } && _tokens.Take(".")
                ? "0."
                : "";
        UvlToken first = _tokens.Peek();
        char quote = first.Kind == UvlTokenKind.Quoted ? source.Slice(first.Start, first.Start + 1)[0] : '\0';
        string text = lead + string.Join(".", _tokens.Reference(mayBeEmpty: true));
        return Add(
            new ConstraintPart(null, [], first.Line)
            {
                Text = text,
                Quote = quote,
                MayBeText = quote == '"' && text == first.Text,
            }
        );
    }

    private int Add(ConstraintPart part)
    {
        _parts.Add(part);
        return _parts.Count - 1;
    }

    private void Reduce(int level)
    {
        while (_pending.Count > 0 && LevelOf(_pending.Peek()) >= level)
        {
            (string symbol, int right) = (_pending.Pop(), _operands.Pop());
            int[] operands = symbol == "!" || Levels[^1].Contains(symbol) ? [right] : [_operands.Pop(), right];
            _operands.Push(Add(new ConstraintPart(symbol, operands, _parts[right].Line)));
        }
    }
}
