using System.Numerics;

namespace Compiled.Tool.Networks;

/// <summary>A variable that is about to be deleted, with the tables that have it.</summary>
/// <param name="Sizes">Each variable's number of values.</param>
/// <param name="Variable">The variable.</param>
/// <param name="Separator">The tables' other variables.</param>
/// <param name="Tables">The tables.</param>
internal sealed record Bucket<T>(int[] Sizes, int Variable, int[] Separator, List<Potential<T>> Tables)
    where T : struct,
        IAdditionOperators<T, T, T>,
        IMultiplyOperators<T, T, T>,
        IMultiplicativeIdentity<T, T>,
        IEqualityOperators<T, T, bool>
{
    public int Size => Sizes[Variable];

    public Product<T> Combine() => new(Sizes, [.. Separator, Variable], Tables);

    /// <summary>For each row of the separator, the sum of the tables' product over the variable's values.</summary>
    public T[] AddUp(CancellationToken cancellation)
    {
        // Evidence settles many variables, and those are in no table.
        if (Size == 1 && Tables.Count == 0 && Separator.Length == 0)
        {
            return [T.MultiplicativeIdentity];
        }

        Product<T> product = Combine();
        var entries = new T[product.Length * product.Blocks];
        for (int block = 0; block < product.Blocks; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<T> sums = entries.AsSpan(block * product.Length, product.Length);
            for (int value = 0; value < Size; value++)
            {
                Elementwise.Add(sums, product.At(block, value));
            }
        }

        return entries;
    }
}
