using Compiled.Numbers;

namespace Compiled.Compiler.Formats;

/// <summary>A factor of a network as its file has it, with the last variable changing fastest.</summary>
/// <param name="Scope">The variables.</param>
/// <param name="Sizes">For each of them, its number of values.</param>
/// <param name="Entries">The weight of each row.</param>
internal sealed record NetworkFactor(int[] Scope, int[] Sizes, Scaled[] Entries)
{
    public int StrideOf(int variable) =>
        Sizes.Skip(Array.IndexOf(Scope, variable) + 1).Aggregate(1, (stride, size) => stride * size);
}
