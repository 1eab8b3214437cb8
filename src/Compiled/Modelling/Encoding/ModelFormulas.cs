using System.Numerics;
using Compiled.Basics.Diagrams;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Modelling.Encoding;

/// <summary>
/// Formulas over a model that has been encoded already, as a condition is. The circuit gains a variable when that is first
/// read, and the encoding takes the literals that the theory has for it.
/// </summary>
internal sealed class ModelFormulas(ModelDefinition model, CancellationToken cancellation)
{
    // With more ranges than this, one decision diagram is smaller than a sum for each.
    private const int MostSums = 8;

    private readonly Dictionary<int, int[]> _ofVariable = [];
    private readonly Dictionary<int, int[]> _ofValues = [];
    private readonly Dictionary<int, int> _ofLiteral = [];
    private readonly Dictionary<object, object> _known = [];

    // For each of the circuit's variables that is the model's, the theory's literal for each value.
    private readonly Dictionary<int, int[]> _literals = [];

    private Clausifier? _clausifier;

    public ModelDefinition Model => model;

    public Circuit Circuit { get; } = new(cancellation);

    /// <summary>What may go into the terms over these formulas.</summary>
    public StepBudget Budget => field ??= StepBudget.ForRules(cancellation);

    /// <summary>The indices of the variables that have been read.</summary>
    public IReadOnlyCollection<int> Read => _ofVariable.Keys;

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
                Adopt(Circuit[formulas[bit]].Left, [Literal.Not(wide.Bits[bit]), wide.Bits[bit]]);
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

    /// <summary>The formula of each of a variable's values. A wide one gets a name for them, so it must not have too many.</summary>
    public int[] OfValues(int index) =>
        model.Variables[index].Wide is not { } wide ? OfVariable(index)
        : _ofValues.TryGetValue(index, out int[]? known) ? known
        : _ofValues[index] = Circuit.Name([
            .. wide.Patterns.List().Select(pattern => Circuit.All(wide.LiteralsOf(pattern).Select(OfLiteral))),
        ]);

    /// <summary>That a variable has one of some codes.</summary>
    /// <param name="index">The variable.</param>
    /// <param name="codes">The codes.</param>
    /// <param name="isListed">Whether to go by <see cref="OfValues"/> even if it is wide.</param>
    public int IsOneOf(int index, NumberSet codes, bool isListed = false)
    {
        if (model.Variables[index].Wide is { } wide && !isListed)
        {
            return Spell(OfVariable(index), wide.PatternsOf(codes));
        }

        int[] own = OfValues(index);
        NumberSet fewer = 2 * codes.Count <= own.Length ? codes : codes.GapsWithin(0, own.Length - 1);
        int any = Circuit.Any(fewer.List().Select(code => own[(int)code]));
        return ReferenceEquals(fewer, codes) ? any : Circuit.Not(any);
    }

    /// <summary>That a wide variable's bits spell one of its values, which the model's own theory says already.</summary>
    public int IsInRange(int index) =>
        model.Variables[index].Wide is { } wide ? Spell(OfVariable(index), wide.Patterns) : Circuit.True;

    /// <summary>The codes under which a formula holds; null if the variable is wide, or if the formula reads anything else.</summary>
    public IEnumerable<BigInteger>? CodesWhere(int index, int formula)
    {
        (int size, long steps) = (model.Variables[index].Literals.Length, long.MaxValue);
        return
            size > 0
            && Circuit[formula].Support is { } support
            && Array.TrueForAll(support, variable => Circuit.VariableAt(variable).Owner == index)
            && Simulation.Run(Circuit, formula, support, size, ref steps) is { } rows
            ? Enumerable.Range(0, size).Where(code => rows[code]).Select(code => (BigInteger)code)
            : null;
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

    /// <summary>What is made of something that may be asked for many times.</summary>
    public T Of<T>(object shared, Func<ModelFormulas, T> make)
        where T : notnull
    {
        cancellation.ThrowIfCancellationRequested();
        return (T)(_known.TryGetValue(shared, out object? made) ? made : _known[shared] = make(this));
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

    /// <summary>The theory's literals of which one holds if a formula does, and otherwise none; null if it has no such.</summary>
    public IEnumerable<int>? Split(int formula) =>
        LiteralOf(formula) is { } literal ? [literal]
        : Circuit[formula].Support is [int only] && Circuit.VariableAt(only).Owner is int owner and >= 0
            ? CodesWhere(owner, formula)?.Select(code => model.Variables[owner].Literals[(int)code])
        : null;

    /// <summary>What writes these formulas into a copy of the model's theory.</summary>
    public Clausifier ClausifierFor(Theory theory)
    {
        Clausifier clausifier = _clausifier = new Clausifier(Circuit, theory);
        foreach (KeyValuePair<int, int[]> variable in _literals)
        {
            clausifier.Adopt(variable.Key, variable.Value);
        }

        return clausifier;
    }

    private int[] Add(int[] literals, bool isHidden, int owner)
    {
        int variable = Circuit.AddVariable(literals.Length, isHidden, owner);
        Adopt(variable, literals);
        return Circuit.ValuesOf(variable);
    }

    private void Adopt(int variable, int[] literals)
    {
        _literals.Add(variable, literals);
        _clausifier?.Adopt(variable, literals);
    }

    private int Spell(int[] bits, NumberSet patterns)
    {
        if (patterns.Intervals.Length <= MostSums)
        {
            Summand[] terms = [.. bits.Select((bit, place) => new Summand([bit], [BigInteger.One << place]))];
            return Circuit.Any(patterns.Intervals.Select(range => Circuit.Sum(terms, range.First, range.Last)));
        }

        var diagrams = new Diagrams(int.MaxValue, cancellation);
        int root = diagrams.Of(patterns, bits.Length);
        List<int> formulas = [Circuit.False, Circuit.True];
        while (formulas.Count <= root)
        {
            (int level, int low, int high) = diagrams[formulas.Count];
            formulas.Add(Circuit.Choose(bits[level], formulas[high], formulas[low]));
        }

        return formulas[root];
    }
}
