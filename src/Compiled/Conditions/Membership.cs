using System.Numerics;
using System.Text;
using Compiled.Basics;
using Compiled.Basics.Diagrams;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;
using Compiled.Plans;

namespace Compiled.Conditions;

/// <summary>That a variable has one of some values.</summary>
/// <param name="variable">The variable.</param>
/// <param name="codes">Their codes.</param>
/// <param name="isBound">Whether it was made from limits, and so reads as limits.</param>
internal sealed class Membership(IVariable variable, NumberSet codes, bool isBound) : Condition
{
    // A wide variable's values are named one by one only up to this many.
    private const int MostNamed = 32;

    public IVariable Variable => variable;

    public NumberSet Codes => codes;

    public bool IsBound => isBound;

    /// <summary>
    /// How it was made, unless that was by listing its values. It is saved so, and then keeps its meaning when the
    /// variable gains or loses values.
    /// </summary>
    public Condition? Said { get; init; }

    /// <summary>Whether its words have an "or".</summary>
    public bool IsSeveral => !IsDenial && (HasLimits ? Absent.Count + Ranges.Length : codes.Count) > 1;

    private NumberSet Others => field ??= codes.GapsWithin(0, variable.Image.Size - 1);

    private bool IsDenial => !isBound && codes.Count > 1 && Others.Count == 1;

    private bool HasLimits => isBound || (variable.Image.Wide is not null && codes.Count > MostNamed);

    private NumberSet Absent => codes.Except(variable.PresentCodes);

    private Interval[] Ranges => codes.Intersect(variable.PresentCodes).Intervals;

    /// <summary>That all of some memberships of one variable hold, or that one does.</summary>
    public static Membership Join(bool isAll, Membership[] parts)
    {
        if (parts.Length == 1)
        {
            return parts[0];
        }

        var union = NumberSet.Of(parts.SelectMany(part => (isAll ? part.Others : part.Codes).Intervals));
        return new Membership(
            parts[0].Variable,
            isAll ? parts[0].Variable.AllCodes().Except(union) : union,
            Array.Exists(parts, part => part.IsBound)
        )
        {
            Said = Array.TrueForAll(parts, part => part.Said is null) ? null : JoinSaid(isAll, parts),
        };
    }

    public override Condition Not() =>
        new Membership(variable, Others, isBound && Others.Count > 1) { Said = Opposite(variable, codes, Said) };

    /// <summary>
    /// How the opposite of a membership is said. A plain bool can gain no value, and so needs nothing.
    /// </summary>
    public static Condition? Opposite(IVariable variable, NumberSet codes, Condition? said) =>
        said is Negation ? said.Not()
        : !variable.Kind.CanGrow && variable.ValueOf(0) is not null ? null
        : new Negation(said ?? new Membership(variable, codes, isBound: false));

    public override StringBuilder Write(StringBuilder json) => Said?.Write(json) ?? WriteValues(json, isDenial: false);

    /// <summary>Adds to some JSON that the variable has one of the values, or that it has none.</summary>
    public StringBuilder WriteValues(StringBuilder json, bool isDenial)
    {
        bool hasRanges = variable.Image.Wide is not null && codes.Count > MostNamed;
        if (hasRanges && isDenial)
        {
            return WriteValues(json.Append("{\"not\":"), isDenial: false).Append('}');
        }

        json.Append("{\"variable\":").AppendText(variable.Name).Append(isDenial ? ",\"notIn\":" : ",\"in\":");
        json.AppendList((hasRanges ? Absent : codes).List(), code => variable.WriteValue(json, code));
        return (
            hasRanges
                ? json.Append(",\"ranges\":")
                    .AppendList(Ranges, range =>
                        json.AppendList([range.First, range.Last], code => variable.WriteValue(json, code))
                    )
                : json
        ).Append('}');
    }

    public override string ToString() =>
        codes.IsEmpty && Said is Comparison comparison
            ? $"{comparison}"
            : $"{variable.Name} is "
                + (
                    codes.IsEmpty ? "none of its values"
                    : IsDenial ? "not " + variable.NameOf(Others.First)
                    : string.Join(
                        " or ",
                        HasLimits
                            ? Absent.List().Select(variable.NameOf).Concat(Ranges.Select(Describe))
                            : codes.List().Select(variable.NameOf)
                    )
                );

    protected override int MakeFormula(ModelFormulas formulas) => formulas.IsOneOf(variable.Image.Index, codes);

    private static Junction JoinSaid(bool isAll, Membership[] parts) =>
        new(
            isAll,
            [
                .. parts.SelectMany(part =>
                    part.Said is Junction same && same.IsAll == isAll ? same.Parts : [part.Said ?? part]
                ),
            ]
        );

    private string Describe(Interval range)
    {
        (string first, string last) = (variable.NameOf(range.First), variable.NameOf(range.Last));
        return (range.First == variable.PresentCodes.First, range.Last == variable.PresentCodes.Last) switch
        {
            _ when range.Count == 1 => first,
            (true, false) => "at most " + last,
            (false, true) => "at least " + first,
            _ => $"from {first} to {last}",
        };
    }
}
