using Compiled.Basics.Numbers;

namespace Compiled.Plans;

/// <summary>The numbers that the bits of a wide variable may spell.</summary>
/// <param name="Variable">The variable's index.</param>
/// <param name="Bits">The plan's literal for each bit, the lowest first.</param>
/// <param name="Allowed">The numbers.</param>
internal sealed record BitRange(int Variable, int[] Bits, NumberSet Allowed)
{
    /// <summary>One range for each variable, which says what all of its own do.</summary>
    public static BitRange[] Merge(IEnumerable<BitRange> ranges) =>
        [
            .. ranges
                .GroupBy(range => range.Variable)
                .Select(same =>
                    same.First() with
                    {
                        Allowed = NumberSet.Common([.. same.Select(range => range.Allowed)]),
                    }
                ),
        ];
}
