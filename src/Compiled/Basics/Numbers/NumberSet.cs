using System.Numerics;

namespace Compiled.Basics.Numbers;

/// <summary>The integers from one to another, both included.</summary>
internal readonly record struct Interval(BigInteger First, BigInteger Last)
{
    public BigInteger Count => Last - First + 1;
}

/// <summary>A set of integers, held as the ends of its intervals, however many it has.</summary>
internal sealed class NumberSet : IEquatable<NumberSet>
{
    public static readonly NumberSet Empty = new([]);

    private NumberSet(Interval[] intervals)
    {
        Intervals = intervals;
        foreach (Interval interval in intervals)
        {
            Count += interval.Count;
        }
    }

    /// <summary>Ascending, with a gap between each and the next.</summary>
    public readonly Interval[] Intervals;

    public readonly BigInteger Count;

    public bool IsEmpty => Intervals.Length == 0;

    public BigInteger First => Intervals[0].First;

    public BigInteger Last => Intervals[^1].Last;

    /// <summary>The member at a position.</summary>
    public BigInteger this[BigInteger position]
    {
        get
        {
            int at = 0;
            for (; position >= Intervals[at].Count; at++)
            {
                position -= Intervals[at].Count;
            }

            return Intervals[at].First + position;
        }
    }

    public static NumberSet Of(BigInteger first, BigInteger last) => first > last ? Empty : new([new(first, last)]);

    public static NumberSet Of(IEnumerable<BigInteger> numbers)
    {
        // They mostly ascend, which leaves few intervals to sort.
        List<Interval> runs = [];
        foreach (BigInteger number in numbers)
        {
            if (runs is [.., var last] && number == last.Last + 1)
            {
                runs[^1] = last with { Last = number };
            }
            else
            {
                runs.Add(new Interval(number, number));
            }
        }

        return Of(runs);
    }

    /// <summary>The union of some intervals, which may be empty, overlap or come in any order.</summary>
    public static NumberSet Of(IEnumerable<Interval> intervals)
    {
        List<Interval> joined = [];
        foreach (
            Interval next in intervals
                .Where(interval => interval.First <= interval.Last)
                .OrderBy(interval => interval.First)
        )
        {
            if (joined is [.., var previous] && next.First <= previous.Last + 1)
            {
                joined[^1] = previous with { Last = BigInteger.Max(previous.Last, next.Last) };
            }
            else
            {
                joined.Add(next);
            }
        }

        return new NumberSet([.. joined]);
    }

    /// <summary>The numbers that all of some sets have. There is at least one set.</summary>
    public static NumberSet Common(IReadOnlyList<NumberSet> sets)
    {
        BigInteger first = sets[0].IsEmpty ? 1 : sets[0].First;
        BigInteger last = sets[0].IsEmpty ? 0 : sets[0].Last;
        List<Interval> gaps = [];
        foreach (NumberSet set in sets)
        {
            if (set.IsEmpty)
            {
                return Empty;
            }

            (first, last) = (BigInteger.Max(first, set.First), BigInteger.Min(last, set.Last));
            for (int at = 1; at < set.Intervals.Length; at++)
            {
                gaps.Add(new Interval(set.Intervals[at - 1].Last + 1, set.Intervals[at].First - 1));
            }
        }

        return gaps.Count == 0 ? Of(first, last) : Of(gaps).GapsWithin(first, last);
    }

    public bool Contains(BigInteger number)
    {
        (int low, int high) = (0, Intervals.Length);
        while (low < high)
        {
            int middle = (low + high) >> 1;
            (low, high) = number <= Intervals[middle].Last ? (low, middle) : (middle + 1, high);
        }

        return low < Intervals.Length && Intervals[low].First <= number;
    }

    /// <summary>How many members are less than a number.</summary>
    public BigInteger CountBelow(BigInteger number)
    {
        BigInteger count = 0;
        for (int at = 0; at < Intervals.Length && Intervals[at].First < number; at++)
        {
            count += BigInteger.Min(Intervals[at].Last + 1, number) - Intervals[at].First;
        }

        return count;
    }

    /// <summary>The integers from one to another that are not members.</summary>
    public NumberSet GapsWithin(BigInteger first, BigInteger last)
    {
        List<Interval> gaps = [];
        foreach (Interval interval in Intervals)
        {
            gaps.Add(new Interval(first, BigInteger.Min(last, interval.First - 1)));
            first = BigInteger.Max(first, interval.Last + 1);
        }

        gaps.Add(new Interval(first, last));
        return Of(gaps);
    }

    public NumberSet Except(NumberSet other) =>
        IsEmpty ? this : Of(GapsWithin(First, Last).Intervals.Concat(other.Intervals)).GapsWithin(First, Last);

    public NumberSet Intersect(NumberSet other) => Common([this, other]);

    public NumberSet Shift(BigInteger amount) =>
        new(Array.ConvertAll(Intervals, interval => new Interval(interval.First + amount, interval.Last + amount)));

    public IEnumerable<BigInteger> List()
    {
        foreach (Interval interval in Intervals)
        {
            for (BigInteger number = interval.First; number <= interval.Last; number++)
            {
                yield return number;
            }
        }
    }

    /// <summary>
    /// A set with no negative member as aligned blocks: each is its first number, and how many of its lowest bits are
    /// free.
    /// </summary>
    public IEnumerable<(BigInteger First, int FreeBits)> ListBlocks()
    {
        foreach (Interval interval in Intervals)
        {
            BigInteger first = interval.First;
            while (first <= interval.Last)
            {
                int free = 0;
                while ((first >> free).IsEven && first + (BigInteger.One << (free + 1)) - 1 <= interval.Last)
                {
                    free++;
                }

                yield return (first, free);
                first += BigInteger.One << free;
            }
        }
    }

    public bool Equals(NumberSet? other) => other is not null && Intervals.SequenceEqual(other.Intervals);

    public override bool Equals(object? obj) => Equals(obj as NumberSet);

    public override int GetHashCode() =>
        Intervals.Aggregate(0, (hash, interval) => unchecked((31 * hash) + interval.GetHashCode()));
}
