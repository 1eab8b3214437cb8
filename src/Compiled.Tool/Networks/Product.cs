using System.Numerics;

namespace Compiled.Tool.Networks;

/// <summary>
/// The product of some tables over a scope that has all their variables, handed out in blocks that fit the cache. A
/// block runs over the scope's first variables, and a table gives it one number, a stretch of itself, or scattered
/// entries.
/// </summary>
internal sealed class Product<T>
    where T : struct,
        IAdditionOperators<T, T, T>,
        IMultiplyOperators<T, T, T>,
        IMultiplicativeIdentity<T, T>,
        IEqualityOperators<T, T, bool>
{
    private const int LeastBlock = 256;
    private const int MostSpread = 1 << 18;

    private readonly int[] _sizes;
    private readonly int[] _scope;
    private readonly int _inner;
    private readonly (T[] Entries, Places Places)[] _inputs;
    private readonly T[] _block;

    /// <param name="sizes">Each variable's number of values.</param>
    /// <param name="scope">The variables. The last is never within a block.</param>
    /// <param name="inputs">The tables.</param>
    public Product(int[] sizes, int[] scope, IEnumerable<Potential<T>> inputs)
    {
        (_sizes, _scope, Length) = (sizes, scope, 1);
        for (; _inner < scope.Length - 1 && Length < LeastBlock; _inner++)
        {
            Length *= sizes[scope[_inner]];
        }

        _block = new T[Length];
        Blocks = (int)scope.Skip(_inner).SkipLast(1).Aggregate(1L, (count, variable) => count * sizes[variable]);
        _inputs = [.. inputs.Select(Prepare)];
    }

    /// <summary>How many entries a block has.</summary>
    public int Length { get; }

    /// <summary>How many blocks there are for each value of the last variable.</summary>
    public int Blocks { get; }

    /// <summary>Where the entries of a table over some of the variables are.</summary>
    public Places PlacesOf(int[] scope)
    {
        int[] strides = new int[_scope.Length];
        for (int at = 0, stride = 1; at < scope.Length; stride *= _sizes[scope[at++]])
        {
            strides[Array.IndexOf(_scope, scope[at])] = stride;
        }

        return new Places(Offsets(strides, 0, _inner), Offsets(strides, _inner, _scope.Length - 1), strides[^1]);
    }

    /// <summary>A block of the product. The next call overwrites it.</summary>
    public Span<T> At(int block, int value)
    {
        T constant = T.MultiplicativeIdentity;
        foreach ((T[] entries, Places places) in _inputs)
        {
            if (places.IsConstant)
            {
                constant *= entries[places.Start(block, value)];
            }
        }

        Span<T> product = _block;
        product.Fill(constant);
        foreach ((T[] entries, Places places) in constant == default ? [] : _inputs)
        {
            ReadOnlySpan<T> from = entries.AsSpan(places.Start(block, value));
            if (places.IsStretch && !places.IsConstant)
            {
                Elementwise.Multiply(product, from);
            }
            else if (!places.IsConstant)
            {
                int[] inner = places.Inner;
                for (int at = 0; at < inner.Length; at++)
                {
                    product[at] *= from[inner[at]];
                }
            }
        }

        return product;
    }

    private int[] Offsets(int[] strides, int first, int end)
    {
        int[] offsets = new int[_scope[first..end].Aggregate(1, (count, variable) => count * _sizes[variable])];
        for (int at = first, done = 1; at < end; done *= _sizes[_scope[at++]])
        {
            for (int next = done; next < done * _sizes[_scope[at]]; next++)
            {
                offsets[next] = offsets[next - done] + strides[at];
            }
        }

        return offsets;
    }

    // A small table is spread over the block's variables once, so that each use of it is a stretch.
    private (T[], Places) Prepare(Potential<T> input)
    {
        Places places = PlacesOf(input.Scope);
        int[] wider = [.. _scope[.._inner], .. input.Scope.Except(_scope[.._inner])];
        long size = wider.Aggregate(1L, (count, variable) => count * _sizes[variable]);
        if (places.IsConstant || places.IsStretch || size > Math.Min(MostSpread, (long)Length * Blocks / 2))
        {
            return (input.Entries, places);
        }

        Places spread = PlacesOf(wider);
        var entries = new T[size];
        HashSet<int> done = [];
        for (int value = 0; value < _sizes[_scope[^1]]; value++)
        {
            for (int block = 0; block < Blocks; block++)
            {
                (int from, int to) = (places.Start(block, value), spread.Start(block, value));
                for (int at = done.Add(to) ? 0 : Length; at < Length; at++)
                {
                    entries[to + at] = input.Entries[from + places.Inner[at]];
                }
            }
        }

        return (entries, spread);
    }
}
