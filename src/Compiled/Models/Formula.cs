using System.Numerics;
using Compiled.Clauses;

namespace Compiled.Models;

/// <summary>A statement about the literals of a model's theory, made at run time.</summary>
internal abstract record Formula
{
    /// <summary>The formulas that it is made of.</summary>
    public abstract IEnumerable<Formula> Parts { get; }

    /// <summary>It, and all the formulas in it.</summary>
    public IEnumerable<Formula> Within => Parts.SelectMany(part => part.Within).Prepend(this);

    public static Formula All(IEnumerable<Formula> parts) => new AllOf([.. parts]);

    public static Formula Any(IEnumerable<Formula> parts) => All(parts.Select(part => part.Not())).Not();

    public virtual Formula Not() => new NotOf(this);

    /// <summary>Adds helpers to a theory, and returns the literal that holds exactly when this does.</summary>
    public abstract int Define(Theory theory);
}

internal sealed record LiteralOf(int Literal) : Formula
{
    public override IEnumerable<Formula> Parts => [];

    public override Formula Not() => new LiteralOf(Clauses.Literal.Not(Literal));

    public override int Define(Theory theory) => Literal;
}

internal sealed record NotOf(Formula Part) : Formula
{
    public override IEnumerable<Formula> Parts => [Part];

    public override Formula Not() => Part;

    public override int Define(Theory theory) => Literal.Not(Part.Define(theory));
}

internal sealed record AllOf(Formula[] Conjuncts) : Formula
{
    public override IEnumerable<Formula> Parts => Conjuncts;

    public override int Define(Theory theory)
    {
        int[] literals = Array.ConvertAll(Conjuncts, part => part.Define(theory));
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
    Term[] Terms,
    (Formula Guard, BigInteger Amount)[] Others,
    BigInteger Lower,
    BigInteger Upper
) : Formula
{
    public override IEnumerable<Formula> Parts => Others.Select(other => other.Guard);

    public override int Define(Theory theory)
    {
        Term[] terms = [.. Terms, .. Others.Select(other => new Term([other.Guard.Define(theory)], [other.Amount]))];
        int output = theory.NewLiteral();
        theory.Sums.Add(new BoundedSum(output, terms, Lower, Upper).Substitute(literal => literal));
        return output;
    }
}
