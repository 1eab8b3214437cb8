using System.Runtime.CompilerServices;
using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Plans;

/// <summary>
/// A variable with two values, as the facts under which it has each. Those lie in one word of a set, unless its cell is
/// large.
/// </summary>
/// <param name="Word">The word, or -1.</param>
/// <param name="First">The facts of its first value.</param>
/// <param name="Second">Those of its second.</param>
internal readonly record struct Switch(int Word, ulong First, ulong Second)
{
    /// <param name="cells">The plan's cells.</param>
    /// <param name="literals">The plan's literal for each of a variable's values.</param>
    public static Switch Of(Cells cells, int[] literals)
    {
        int fact = literals.Length == 2 ? Literal.Variable(literals[1]) : 0;
        int cell = cells.CellOf[fact];
        if (literals.Length != 2 || literals[0] != Literal.Not(literals[1]) || cells.Sizes[cell] > 64)
        {
            return new Switch(-1, 0, 0);
        }

        (ulong own, ulong others) = (1UL << fact, (Bits.Low(cells.Sizes[cell]) << cells.First[cell]) & ~(1UL << fact));
        return Literal.IsPositive(literals[1])
            ? new Switch(fact >> 6, others, own)
            : new Switch(fact >> 6, own, others);
    }

    /// <summary>A bit for each value that some fact of the word has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ValuesIn(ulong facts) => ((facts & First) != 0 ? 1 : 0) | ((facts & Second) != 0 ? 2 : 0);
}
