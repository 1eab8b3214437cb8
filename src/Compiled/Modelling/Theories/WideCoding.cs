using System.Numerics;
using Compiled.Basics.Numbers;

namespace Compiled.Modelling.Theories;

/// <summary>
/// A variable as bits, which spell a number called its <i>pattern</i>. Patterns ascend with the codes, but need not
/// start at zero or be dense: an integer's bits are its own, so that bit operations on it cost nothing.
/// </summary>
/// <param name="Bits">The literal of each bit, the lowest first.</param>
/// <param name="Patterns">The patterns that are values. The background forbids the others.</param>
internal sealed record WideCoding(int[] Bits, NumberSet Patterns)
{
    public BigInteger CodeOf(BigInteger pattern) => Patterns.CountBelow(pattern);

    /// <summary>The patterns of some codes, with any between them that are no value's.</summary>
    public NumberSet PatternsOf(NumberSet codes) =>
        NumberSet.Of(
            codes.Intervals.Select(interval => new Interval(
                interval.First.IsZero ? 0 : Patterns[interval.First],
                interval.Last + 1 == Patterns.Count ? (BigInteger.One << Bits.Length) - 1 : Patterns[interval.Last]
            ))
        );

    /// <summary>The literals that give the bits a pattern, less some of the lowest; the highest first.</summary>
    public int[] LiteralsOf(BigInteger pattern, int freeBits = 0)
    {
        int[] literals = new int[Bits.Length - freeBits];
        for (int bit = freeBits; bit < Bits.Length; bit++)
        {
            literals[Bits.Length - 1 - bit] = Integers.HasBit(pattern, bit) ? Bits[bit] : Literal.Not(Bits[bit]);
        }

        return literals;
    }

    /// <summary>Clauses that allow just some patterns.</summary>
    public IEnumerable<int[]> ClausesFor(NumberSet allowed) =>
        allowed
            .GapsWithin(0, (BigInteger.One << Bits.Length) - 1)
            .ListBlocks()
            .Select(block => Array.ConvertAll(LiteralsOf(block.First, block.FreeBits), Literal.Not));
}
