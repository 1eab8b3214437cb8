namespace Compiled.Plans.Sums;

/// <summary>
/// A function of a partial sum that is constant between some points. Each value holds from its start to the next one's,
/// and the first from the very least.
/// </summary>
internal sealed class Steps<T>(long[] starts, T[] values, int count)
{
    public int Count => count;

    private long[] Starts => starts;

    private T[] Values => values;

    public T this[long total]
    {
        get
        {
            int found = Array.BinarySearch(starts, 1, count - 1, total);
            return values[found >= 0 ? found : ~found - 1];
        }
    }

    public static Steps<T> Constant(T value) => new([long.MinValue], [value], 1);

    /// <summary>
    /// This function plus a factor times another at the total plus an amount. It is right at the wanted totals only.
    /// </summary>
    public Steps<T> Add<TRing>(T factor, Steps<T> other, long amount, Band[] wanted, TRing ring)
        where TRing : struct, ISemiring<T>
    {
        long room = Math.Min((long)count + other.Count, wanted.Sum(band => band.Upper - band.Lower + 1));
        (long[] newStarts, T[] newValues, int size) = (new long[room], new T[room], 0);
        bool isPlain = EqualityComparer<T>.Default.Equals(factor, ring.One);
        (int here, int there) = (0, 0);
        foreach (Band band in wanted)
        {
            long total = band.Lower;
            while (total <= band.Upper)
            {
                long next = Math.Min(Advance(ref here, total), other.Advance(ref there, total + amount) - amount);
                T value = ring.Add(
                    values[here],
                    isPlain ? other.Values[there] : ring.Multiply(factor, other.Values[there])
                );
                if (size == 0 || !EqualityComparer<T>.Default.Equals(value, newValues[size - 1]))
                {
                    (newStarts[size], newValues[size]) = (total, value);
                    size++;
                }

                total = next;
            }
        }

        return new Steps<T>(newStarts, newValues, size);
    }

    // Moves on to the step that has a total, and returns where that step ends.
    private long Advance(ref int step, long total)
    {
        while (step + 1 < count && Starts[step + 1] <= total)
        {
            step++;
        }

        return step + 1 < count ? Starts[step + 1] : 4 * SumPart.Far;
    }
}
