using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Generator.Descriptions;

namespace Compiled.Generator.Translation;

/// <summary>What all the assignments of a shape weigh together, before any rule or factor.</summary>
internal static class Masses
{
    public static Scaled Of(Shape shape, Member member) =>
        shape switch
        {
            _ when member.IsHidden => Scaled.One,
            ModelShape model => model.Members.Aggregate(Scaled.One, (mass, inner) => mass * Of(inner.Shape, inner)),
            ArrayShape array => Power(
                Of(array.Element, member),
                array.Lengths.Aggregate(1, (count, length) => count * length)
            ),
            ListShape list => ((Scalar)list.Count.Shape)
                .Plain.Values.Select(count => Power(Of(list.Element, member), (int)(BigInteger)count!))
                .Aggregate((total, next) => total + next),
            _ when member.Weight is not null => Scaled.One,
            OptionalShape optional => Scaled.One + Of(optional.Element, member),
            Scalar { Own.Weights: { Length: > 0 } weights } => Scaled.From(weights.Sum(weight => weight?.Value ?? 1)),
            _ => Scaled.From(((Scalar)shape).Own.Count),
        };

    private static Scaled Power(Scaled mass, int count) =>
        Enumerable.Repeat(mass, count).Aggregate(Scaled.One, (product, next) => product * next);
}
