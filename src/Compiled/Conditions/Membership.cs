using System.Numerics;
using System.Text;
using Compiled.Clauses;
using Compiled.Models;
using Compiled.Numbers;
using Compiled.Support;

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

    /// <summary>Whether its words have an "or".</summary>
    public bool IsSeveral => !IsDenial && (HasLimits ? Absent.Count + Ranges.Length : codes.Count) > 1;

    private NumberSet Others => codes.GapsWithin(0, variable.Image.Size - 1);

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
        );
    }

    public override Condition Not() => new Membership(variable, Others, isBound && Others.Count > 1);

    // It is saved as it reads. So "at least 5" and "not 3" also allow the values that the model gains later.
    public override StringBuilder Write(StringBuilder json)
    {
        json.Append("{\"variable\":").AppendText(variable.Name);
        NumberSet named =
            IsDenial ? Others
            : HasLimits ? Absent
            : codes;
        if (!named.IsEmpty || !HasLimits)
        {
            json.Append(IsDenial ? ",\"notIn\":" : ",\"in\":").AppendList(named.List(), code => WriteValue(json, code));
        }

        if (!IsDenial && HasLimits)
        {
            json.Append(",\"ranges\":").AppendList(Ranges, range => WriteRange(json, range));
        }

        return json.Append('}');
    }

    public override string ToString() =>
        $"{variable.Name} is "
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

    protected override Formula Lower()
    {
        if (variable.Image.Definition.Wide is { } wide)
        {
            Term[] bits = [.. wide.Bits.Select((bit, place) => new Term([bit], [BigInteger.One << place]))];
            return Formula.Any(
                wide.PatternsOf(codes).Intervals.Select(range => new SumOf(bits, [], range.First, range.Last))
            );
        }

        NumberSet fewer = codes.Count <= Others.Count ? codes : Others;
        Formula[] values =
        [
            .. fewer.List().Select(code => new LiteralOf(variable.Image.Definition.Literals[(int)code])),
        ];
        Formula any = values.Length == 1 ? values[0] : Formula.Any(values);
        return ReferenceEquals(fewer, codes) ? any : any.Not();
    }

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

    private StringBuilder WriteValue(StringBuilder json, BigInteger code) =>
        variable.ValueOf(code) switch
        {
            null => json.Append("null"),
            bool truth => json.Append(truth ? "true" : "false"),
            _ => variable.IsNumeric
                ? json.Append(variable.NumberOf(code).ToString())
                : json.AppendText(variable.NameOf(code)),
        };

    private void WriteRange(StringBuilder json, Interval range)
    {
        json.Append('[');
        (range.First == variable.PresentCodes.First ? json.Append("null") : WriteValue(json, range.First)).Append(',');
        (range.Last == variable.PresentCodes.Last ? json.Append("null") : WriteValue(json, range.Last)).Append(']');
    }
}
