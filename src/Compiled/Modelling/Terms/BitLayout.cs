using System.Numerics;
using Compiled.Basics.Numbers;

namespace Compiled.Modelling.Terms;

/// <summary>
/// How a wide variable's values are held as bits. Each value is <see cref="Origin"/> plus <see cref="Step"/> times one
/// of the indices, counted in units of the last decimal place. Null is the pattern with no bit, and the other values then
/// have one more above their own.
/// </summary>
internal sealed class BitLayout(NumberSet indices, bool hasNull)
{
    private readonly (BigInteger Start, int Length) _span = Binary.Align(indices.First, indices.Last);

    public BigInteger Origin { get; init; }

    public BigInteger Step { get; init; } = 1;

    /// <summary>For a decimal, its places.</summary>
    public int? Places { get; init; }

    /// <summary>What the bits may spell.</summary>
    public NumberSet Patterns =>
        hasNull
            ? NumberSet.Of(
                indices.Shift((BigInteger.One << _span.Length) - _span.Start).Intervals.Append(new Interval(0, 0))
            )
            : indices.Shift(-_span.Start);

    /// <summary>The value that some bits spell, given their formulas.</summary>
    public Term Read(int[] bits)
    {
        Sum value = Binary.Spell(
            bits.Take(_span.Length).Select((bit, place) => (bit, Step << place)),
            Origin + (Step * _span.Start),
            units => Places is { } places ? Units.ToDecimal(units, places) : (object)units
        );
        return hasNull
            ? new Branches([new Element(Circuit.Not(bits[^1]), Cases.Of(null)), new Element(bits[^1], value)])
            : value;
    }
}
