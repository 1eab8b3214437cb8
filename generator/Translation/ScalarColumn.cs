using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Compiler.Tables;
using Compiled.Generator.Descriptions;

namespace Compiled.Generator.Translation;

/// <summary>A variable of a class, as a column of a rule table.</summary>
internal sealed class ScalarColumn(string name, int variable, Scalar scalar) : Column(name, variable)
{
    public override BigInteger Count => scalar.Count;

    protected override int FirstPresent => scalar is NullableScalar { HasNull: true } ? 1 : 0;

    protected override CellKind Kind =>
        scalar.Plain switch
        {
            BooleanScalar => CellKind.Truth,
            NumberScalar or ListedScalar { Listed: [double or float, ..] } => CellKind.Number,
            ListedScalar => CellKind.Text,
            _ => CellKind.Name,
        };

    protected override IEnumerable<string> Names => scalar.Names;

    protected override IEnumerable<(string Name, int Code)> Aliases =>
        scalar.Plain is EnumScalar values
            ? values.Members.SelectMany((member, code) => member.Aliases.Select(alias => (alias, code)))
            : base.Aliases;

    protected override BigInteger[]? Flags =>
        scalar.Plain is EnumScalar { IsFlags: true } flags
            ? Array.ConvertAll(flags.Members, member => member.Number)
            : null;

    protected override int? CodeOf(Fraction number)
    {
        if (scalar.Plain is not NumberScalar numbers)
        {
            int at = Array.FindIndex(((ListedScalar)scalar.Plain).Listed, value => Fraction.AsWritten(value) == number);
            return at < 0 ? null : at + FirstPresent;
        }

        int places = numbers.Places ?? 0;
        BigInteger index = BigInteger.DivRem(number.In(places) - numbers.Origin, numbers.Step, out BigInteger rest);
        return number.Places <= places && rest.IsZero && numbers.Indices.Contains(index)
            ? (int)numbers.Indices.CountBelow(index) + FirstPresent
            : null;
    }
}
