using System.Numerics;
using Compiled.Basics.Numbers;

namespace Compiled.Modelling.Theories;

/// <summary>
/// A user's variable. <paramref name="Literals"/> has, for each value, the literal that holds exactly when the
/// variable has it. Variables with the same values share a <paramref name="Domain"/>.
/// </summary>
internal sealed record ModelVariable(string Name, int Domain, int[] Literals)
{
    /// <summary>With more values than this, a code does not fit in an <c>int</c>.</summary>
    public const long MostShortCodes = 1L << 31;

    public bool IsHidden { get; init; }

    /// <summary>
    /// For a wide variable, its bits. It has no literals for its values then, and its domain no names.
    /// </summary>
    public WideCoding? Wide { get; init; }

    /// <summary>The literals that give its value.</summary>
    public int[] LiteralsOrBits => Wide?.Bits ?? Literals;

    /// <summary>The code of its value, given which literals hold.</summary>
    public BigInteger CodeUnder(Func<int, bool> holds) =>
        Wide?.CodeOf(
            Enumerable
                .Reverse(Wide.Bits)
                .Aggregate(BigInteger.Zero, (pattern, bit) => (2 * pattern) + (holds(bit) ? 1 : 0))
        )
        ?? Array.FindIndex(Literals, literal => holds(literal));

    /// <summary>Whether one of its literals, or the opposite of one, holds under a code.</summary>
    public bool Holds(int literal, BigInteger code) =>
        Wide is { } wide ? wide.LiteralsOf(wide.Patterns[code]).Contains(literal)
        : Literals.Contains(literal) ? Literals[(int)code] == literal
        : Literals[(int)code] != Literal.Not(literal);

    /// <summary>For an assumption, the probability that it is true.</summary>
    public double? Assumption { get; init; }
}

/// <summary>A factor in the weight of each solution that has the literal.</summary>
internal readonly record struct LiteralWeight(int Literal, Scaled Weight);

/// <summary>A sum of the amounts whose literals hold, scaled to whole numbers.</summary>
internal record ModelObjective(string Name, int[] Literals, BigInteger[] Amounts)
{
    /// <summary>
    /// What the sum has to be divided by to give the objective. Plans in format 1 do not say, and have zero.
    /// </summary>
    public BigInteger Divisor { get; init; } = 1;

    /// <summary>Whether it is a <c>double</c>, whose own additions round.</summary>
    public bool IsRounded { get; init; }

    /// <exception cref="NotSupportedException">The divisor is not known.</exception>
    public BigInteger CheckDivisor() =>
        Divisor.IsZero
            ? throw new NotSupportedException(
                $"The model was built with a version of Compiled that kept only the order of {Name}, "
                    + "and not its values. Build it again to bound it."
            )
            : Divisor;
}

/// <summary>What a class or a file says, before planning.</summary>
internal sealed class ModelDefinition(Func<Theory>? loadTheory = null)
{
    /// <summary>The domain whose values are false and true.</summary>
    public const int BooleanDomain = 0;

    private readonly Lazy<Theory> _theory = new(loadTheory ?? (() => new Theory()));

    /// <summary>For each domain, the names of its values.</summary>
    public readonly List<string[]> Domains =
    [
        ["false", "true"],
    ];

    public readonly List<ModelVariable> Variables = [];

    /// <summary>All are above zero: a weight of zero is a rule.</summary>
    public readonly List<LiteralWeight> Weights = [];

    public readonly List<ModelObjective> Objectives = [];

    public CoverHints Hints { get; private init; } = new();

    /// <summary>The rules, which a stored plan reads only when an explanation needs them.</summary>
    public Theory Theory => _theory.Value;

    /// <summary>For each of the theory's variables that is a value or a bit, the index of the model's. Ask only once all are added.</summary>
    public Dictionary<int, int> Owners => field ??= FindOwners();

    /// <summary>A model with the same lists, to add to, and another theory.</summary>
    public ModelDefinition WithTheory(Func<Theory> load)
    {
        var copy = new ModelDefinition(load) { Hints = Hints };
        copy.Domains.AddRange(Domains.Skip(copy.Domains.Count));
        copy.Variables.AddRange(Variables);
        copy.Weights.AddRange(Weights);
        copy.Objectives.AddRange(Objectives);
        return copy;
    }

    /// <summary>The rules at some indices. A bare clause from a file gets its own text as the message.</summary>
    public RuleDefinition[] DescribeRules(IEnumerable<int> indices) => [.. indices.Select(DescribeRule)];

    public RuleDefinition DescribeRule(int index)
    {
        RuleDefinition rule = Theory.Rules[index];
        if (rule.Line == 0 || rule.Message is not null)
        {
            return rule;
        }

        int[] clause = Theory.Clauses[Array.IndexOf(Theory.RuleOfClause.Items, index)];
        return rule with { Message = Spell(NamesIn(clause, isPositive: false), NamesIn(clause, isPositive: true)) };
    }

    // In a bare clause, variable n of the theory is the model's nth.
    private string[] NamesIn(int[] clause, bool isPositive) =>
        [
            .. clause
                .Where(literal => Literal.IsPositive(literal) == isPositive)
                .Distinct()
                .Select(literal => Variables[Literal.Variable(literal) - 1].Name),
        ];

    private Dictionary<int, int> FindOwners()
    {
        Dictionary<int, int> owners = [];
        for (int index = 0; index < Variables.Count; index++)
        {
            Array.ForEach(Variables[index].LiteralsOrBits, literal => owners[Literal.Variable(literal)] = index);
        }

        return owners;
    }

    /// <summary>In words, that some variables all holding need one of some others to.</summary>
    public static string Spell(string[] premises, string[] conclusions)
    {
        string all = string.Join(" and ", premises);
        string any = string.Join(" or ", conclusions);
        return (premises.Length, conclusions.Length) switch
        {
            (0, 0) => "the empty clause never holds",
            (0, _) => $"{any} is required",
            (1, 0) => $"{all} is forbidden",
            (_, 0) => $"{all} cannot hold together",
            (1, _) => $"{all} requires {any}",
            _ => $"{all} require {any}",
        };
    }
}
