using System.Text;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Plans;

namespace Compiled.Conditions;

/// <summary>
/// A statement about a model's variables and objectives, in their names. It can be put in words, saved, and lowered to
/// a formula over the model's literals.
/// </summary>
internal abstract class Condition : Derivation
{
    /// <summary>Within these limits, whatever recurses through a condition is safe on any thread.</summary>
    public const int MostDepth = 64;
    private const int MostSize = 1 << 20;

    protected Condition(params Condition[] parts)
    {
        (Depth, long size) = (
            1 + parts.Select(part => part.Depth).DefaultIfEmpty().Max(),
            1 + parts.Sum(part => (long)part.Size)
        );
        Size =
            Depth <= MostDepth && size <= MostSize
                ? (int)size
                : throw new NotSupportedException(
                    $"A condition can be nested {MostDepth} deep and have {MostSize} "
                        + "parts, and this one is larger. Split it into several choices."
                );
    }

    public static Condition Always { get; } = new Junction(isAll: true, []);

    public static Condition Never { get; } = new Junction(isAll: false, []);

    /// <summary>Its saved form.</summary>
    public override string Key => field ??= Write(new StringBuilder()).ToString();

    /// <summary>How many parts it has, counting each as often as it is written.</summary>
    public int Size { get; }

    private int Depth { get; }

    public static Condition Of(bool holds) => holds ? Always : Never;

    public static Condition All(params IEnumerable<Condition> parts) => Junction.Of(isAll: true, parts);

    public static Condition Any(params IEnumerable<Condition> parts) => Junction.Of(isAll: false, parts);

    public sealed override int Lower(ModelFormulas formulas) => formulas.Of(this, MakeFormula);

    public virtual Condition Not() => new Negation(this);

    /// <summary>Adds it to some JSON.</summary>
    public abstract StringBuilder Write(StringBuilder json);

    /// <summary>It in words.</summary>
    public abstract override string ToString();

    protected abstract int MakeFormula(ModelFormulas formulas);
}

/// <summary>That a condition with no opposite of its own kind does not hold.</summary>
internal sealed class Negation(Condition part) : Condition(part)
{
    private readonly Condition _part = part;

    public override Condition Not() => _part;

    public override StringBuilder Write(StringBuilder json) =>
        _part is Membership { Said: null } values
            ? values.WriteValues(json, isDenial: true)
            : _part.Write(json.Append("{\"not\":")).Append('}');

    public override string ToString() => $"not ({_part})";

    protected override int MakeFormula(ModelFormulas formulas) => Circuit.Not(_part.Lower(formulas));
}

/// <summary>A saved choice that speaks of something that the model no longer has, and so cannot hold.</summary>
/// <param name="saved">Its JSON, which is kept as it was.</param>
/// <param name="words">What was lost, in words.</param>
internal sealed class Lost(string saved, string words) : Condition
{
    public override StringBuilder Write(StringBuilder json) => json.Append(saved);

    public override string ToString() => words + ", which the model no longer has";

    protected override int MakeFormula(ModelFormulas formulas) => Circuit.False;
}
