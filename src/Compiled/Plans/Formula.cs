using System.Numerics;
using Compiled.Modelling.Theories;

namespace Compiled.Plans;

/// <summary>A statement about the literals of a model's theory, made at run time.</summary>
internal abstract record Formula
{
    /// <summary>The formulas that it is made of.</summary>
    public abstract IEnumerable<Formula> Parts { get; }

    /// <summary>It, and all the formulas in it, each once however many share it.</summary>
    public IEnumerable<Formula> Within
    {
        get
        {
            HashSet<Formula> seen = [];
            var pending = new Stack<Formula>([this]);
            while (pending.Count > 0)
            {
                if (pending.Pop() is var next && seen.Add(next))
                {
                    yield return next;
                    next.Parts.Reverse().ToList().ForEach(pending.Push);
                }
            }
        }
    }

    public static Formula All(IEnumerable<Formula> parts) => new AllOf([.. parts]);

    public static Formula Any(IEnumerable<Formula> parts) => All(parts.Select(part => part.Not())).Not();

    public virtual Formula Not() => new NotOf(this);

    /// <summary>Adds helpers to a theory, and returns the literal that holds exactly when this does.</summary>
    /// <param name="theory">The theory.</param>
    /// <param name="known">The formulas that have their literals already.</param>
    public int Define(Theory theory, Dictionary<Formula, int> known) =>
        known.TryGetValue(this, out int literal)
            ? literal
            : known[this] = Define(theory, part => part.Define(theory, known));

    protected abstract int Define(Theory theory, Converter<Formula, int> literalOf);
}

internal sealed record LiteralOf(int Literal) : Formula
{
    public override IEnumerable<Formula> Parts => [];

    public override Formula Not() => new LiteralOf(Modelling.Theories.Literal.Not(Literal));

    protected override int Define(Theory theory, Converter<Formula, int> literalOf) => Literal;
}

internal sealed record NotOf(Formula Part) : Formula
{
    public override IEnumerable<Formula> Parts => [Part];

    public override Formula Not() => Part;

    protected override int Define(Theory theory, Converter<Formula, int> literalOf) => Literal.Not(literalOf(Part));
}

internal sealed record AllOf(Formula[] Conjuncts) : Formula
{
    public override IEnumerable<Formula> Parts => Conjuncts;

    protected override int Define(Theory theory, Converter<Formula, int> literalOf)
    {
        int[] literals = Array.ConvertAll(Conjuncts, literalOf);
        int all = theory.NewLiteral();
        theory.AddClause([all, .. literals.Select(Literal.Not)]);
        Array.ForEach(literals, literal => theory.AddClause([Literal.Not(all), literal]));
        return all;
    }
}

/// <summary>
/// That some terms, and the amounts of those of some formulas that hold, add up to between two bounds.
/// </summary>
internal sealed record SumOf(
    Summand[] Terms,
    (Formula Guard, BigInteger Amount)[] Others,
    BigInteger Lower,
    BigInteger Upper
) : Formula
{
    public override IEnumerable<Formula> Parts => Others.Select(other => other.Guard);

    protected override int Define(Theory theory, Converter<Formula, int> literalOf)
    {
        Summand[] terms = [.. Terms, .. Others.Select(other => new Summand([literalOf(other.Guard)], [other.Amount]))];
        int output = theory.NewLiteral();
        theory.Sums.Add(new BoundedSum(output, terms, Lower, Upper).Substitute(literal => literal));
        return output;
    }
}
