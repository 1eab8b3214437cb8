namespace Compiled.Tool.Networks;

/// <summary>
/// A table's offsets in a <see cref="Product{T}"/>: for each entry of a block, for each block, and for each
/// value of the last variable.
/// </summary>
internal sealed record Places(int[] Inner, int[] Outer, int Stride)
{
    public bool IsConstant { get; } = Inner[^1] == 0;

    public bool IsStretch { get; } = Inner.AsSpan().SequenceEqual([.. Enumerable.Range(0, Inner.Length)]);

    public int Start(int block, int value) => Outer[block] + (value * Stride);
}
