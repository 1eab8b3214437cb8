using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Modelling.Encoding;

/// <summary>
/// Formulas over a model that has been encoded already, as a condition is. The circuit gains a variable when that is first
/// read, and the encoding takes the literals that the theory has for it.
/// </summary>
internal sealed class ModelFormulas(ModelDefinition model, CancellationToken cancellation)
{
    private readonly Dictionary<int, int[]> _ofVariable = [];
    private readonly Dictionary<int, int> _ofLiteral = [];
    private readonly Dictionary<object, int> _known = [];

    // For each of the circuit's variables that is the model's, the theory's literal for each value.
    private readonly Dictionary<int, int[]> _literals = [];

    public Circuit Circuit { get; } = new(cancellation);

    /// <summary>The formula of each of a variable's values, or of each bit if it is wide.</summary>
    public int[] OfVariable(int index)
    {
        if (_ofVariable.TryGetValue(index, out int[]? formulas))
        {
            return formulas;
        }

        ModelVariable variable = model.Variables[index];
        if (variable.Wide is { } wide)
        {
            formulas = Circuit.AddNumber(wide.Bits.Length, variable.IsHidden, index).Bits;
            for (int bit = 0; bit < formulas.Length; bit++)
            {
                _literals.Add(Circuit[formulas[bit]].Left, [Literal.Not(wide.Bits[bit]), wide.Bits[bit]]);
            }
        }
        else
        {
            formulas = Add(variable.Literals, variable.IsHidden, index);
        }

        for (int at = 0; at < formulas.Length; at++)
        {
            int literal = variable.LiteralsOrBits[at];
            _ofLiteral[literal & ~1] = Literal.Substitute(literal, formulas[at]);
        }

        return _ofVariable[index] = formulas;
    }

    /// <summary>The formula of one of the theory's literals, which may be a helper's.</summary>
    public int OfLiteral(int literal)
    {
        if (literal > Literal.False && !_ofLiteral.ContainsKey(literal & ~1))
        {
            if (model.Owners.TryGetValue(Literal.Variable(literal), out int owner))
            {
                OfVariable(owner);
            }
            else
            {
                _ofLiteral.Add(literal & ~1, Add([literal | 1, literal & ~1], isHidden: false, owner: -1)[1]);
            }
        }

        return literal > Literal.False ? Literal.Substitute(literal, _ofLiteral[literal & ~1]) : literal;
    }

    /// <summary>The formula of something that may be asked for many times.</summary>
    public int Of(object shared, Func<ModelFormulas, int> make)
    {
        cancellation.ThrowIfCancellationRequested();
        return _known.TryGetValue(shared, out int formula) ? formula : _known[shared] = make(this);
    }

    /// <summary>The theory's literal for a formula; null unless it has one already.</summary>
    public int? LiteralOf(int formula) =>
        Circuit[formula] switch
        {
            { Kind: GateKind.Constant } => formula,
            { Kind: GateKind.Value } value when _literals.TryGetValue(value.Left, out int[]? literals) =>
                Literal.Substitute(formula, literals[value.Right]),
            _ => null,
        };

    /// <summary>What writes these formulas into a copy of the model's theory.</summary>
    public Clausifier ClausifierFor(Theory theory)
    {
        var clausifier = new Clausifier(Circuit, theory);
        foreach (KeyValuePair<int, int[]> variable in _literals)
        {
            clausifier.Adopt(variable.Key, variable.Value);
        }

        return clausifier;
    }

    private int[] Add(int[] literals, bool isHidden, int owner)
    {
        int variable = Circuit.AddVariable(literals.Length, isHidden, owner);
        _literals.Add(variable, literals);
        return Circuit.ValuesOf(variable);
    }
}
