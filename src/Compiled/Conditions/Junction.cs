using System.Text;
using Compiled.Basics;
using Compiled.Modelling.Encoding;
using Compiled.Plans;

namespace Compiled.Conditions;

/// <summary>That all of some conditions hold, or that one does.</summary>
internal sealed class Junction(bool isAll, Condition[] parts) : Condition(parts)
{
    public bool IsAll => isAll;

    public Condition[] Parts { get; } = parts;

    /// <summary>The simplest condition that says so. What the parts say of one variable becomes one part.</summary>
    public static Condition Of(bool isAll, IEnumerable<Condition> parts)
    {
        Condition[] joined =
        [
            .. parts
                .SelectMany(part => part is Junction same && same.IsAll == isAll ? same.Parts : [part])
                .GroupBy(part => (part as Membership)?.Variable ?? (object)part)
                .Select(same =>
                    same.Key is IVariable ? Membership.Join(isAll, [.. same.Cast<Membership>()]) : same.First()
                ),
        ];
        return joined.Length == 1 ? joined[0]
            : joined.Length == 0 ? Of(isAll)
            : joined.Contains(Of(!isAll)) ? Of(!isAll)
            : new Junction(isAll, joined);
    }

    public override Condition Not() => Parts.Length == 0 ? Of(!isAll) : base.Not();

    public override StringBuilder Write(StringBuilder json) =>
        json.Append(isAll ? "{\"all\":" : "{\"any\":").AppendList(Parts, part => part.Write(json)).Append('}');

    public override string ToString() =>
        Parts.Length == 0
            ? isAll
                ? "true"
                : "false"
            : string.Join(
                isAll ? " and " : " or ",
                Parts.Select(part =>
                    part is Junction || (isAll && part is Membership { IsSeveral: true }) ? $"({part})" : $"{part}"
                )
            );

    protected override int MakeFormula(ModelFormulas formulas) =>
        isAll
            ? formulas.Circuit.All(Parts.Select(part => part.Lower(formulas)))
            : formulas.Circuit.Any(Parts.Select(part => part.Lower(formulas)));
}
