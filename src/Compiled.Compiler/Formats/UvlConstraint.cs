using Compiled.Compiler.Formulas;

namespace Compiled.Compiler.Formats;

/// <summary>
/// Turns a constraint's tokens into a formula with two stacks, so that neither its length nor its depth matters.
/// </summary>
internal sealed class UvlConstraint(Circuit circuit, UvlTokens tokens, Func<string, int> resolve)
{
    // Loosest first. All the binary ones group to the left.
    private static readonly string[] Operators = ["(", "<=>", "=>", "|", "&", "!"];

    private readonly Stack<int> _formulas = new();
    private readonly Stack<int> _pending = new();

    public int Parse()
    {
        while (true)
        {
            ReadOperand();
            while (tokens.Take(")"))
            {
                Reduce(1);
                _pending.Pop();
            }

            if (tokens.IsAtEnd)
            {
                Reduce(0);
                return _formulas.Pop();
            }

            int strength = Array.FindIndex(Operators, 1, 4, tokens.Take);
            Reduce(strength > 0 ? strength : throw tokens.Unexpected("&, |, => or <=>"));
            _pending.Push(strength);
        }
    }

    private void ReadOperand()
    {
        for (; tokens.Peek().Is("(") || tokens.Peek().Is("!"); tokens.Position++)
        {
            _pending.Push(Array.IndexOf(Operators, tokens.Peek().Text));
        }

        string name = string.Join(".", tokens.Reference());
        if (
            tokens.Peek() is
            {
                Kind: UvlTokenKind.Symbol,
                Text: "==" or "!=" or "<" or ">" or "<=" or ">=" or "+" or "-" or "*" or "/" or "("
            } symbol
        )
        {
            throw tokens.Error(
                $"{Scanner.Quote(name + " " + symbol.Text)} "
                    + "belongs to the Arithmetic level of UVL, which is not supported. Only the Boolean level is."
            );
        }

        int formula = resolve(name);
        _formulas.Push(
            formula >= 0 ? formula : throw tokens.Error($"There is no feature named {Scanner.Quote(name)}.")
        );
    }

    private void Reduce(int strength)
    {
        while (_pending.Count > 0 && _pending.Peek() >= strength)
        {
            int right = _formulas.Pop();
            _formulas.Push(
                Operators[_pending.Pop()] switch
                {
                    "!" => Circuit.Not(right),
                    "&" => circuit.And(_formulas.Pop(), right),
                    "|" => circuit.Or(_formulas.Pop(), right),
                    "=>" => circuit.Implies(_formulas.Pop(), right),
                    _ => circuit.Iff(_formulas.Pop(), right),
                }
            );
        }
    }
}
