using System.Numerics;
using Compiled.Basics;

namespace Compiled.Plans;

/// <summary>A solution, with how much more it costs than the cheapest.</summary>
internal readonly record struct Ranked(ulong[] Facts, BigInteger Extra);

/// <summary>Lists solutions by ascending cost, lazily.</summary>
internal static class BestFirst
{
    /// <summary>
    /// A solution is a series of picks, and each pick knows the least cost that its options lead to. So the way down to
    /// one solution prices every way to leave it, and the next solution is the cheapest of those not yet taken
    /// (Lawler's method).
    /// </summary>
    /// <param name="descend">Goes down to a solution, given how to pick among options by their least costs.</param>
    /// <param name="cancellation">Ends the work early.</param>
    public static IEnumerable<Ranked> List(
        Func<Func<BigInteger?[], int>, ulong[]> descend,
        CancellationToken cancellation
    )
    {
        var pending = new Frontier<(List<int> Picks, List<Turn> Turns, int Turn)>();
        pending.Add(0, ([], [new Turn(0, -1, 0)], 0));
        while (pending.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            (BigInteger extra, (List<int> before, List<Turn> siblings, int index)) = pending.Take();
            Turn taken = siblings[index];
            (List<int> picks, List<Turn> turns) = ([], []);
            ulong[] facts = descend(costs =>
            {
                int step = picks.Count;
                picks.Add(
                    step < taken.Step ? before[step]
                    : step == taken.Step ? taken.Option
                    : PickCheapest(costs, extra, step, turns)
                );
                return picks[step];
            });
            yield return new Ranked(facts, extra);
            turns.Sort(Turn.Order);
            if (turns.Count > 0)
            {
                pending.Add(turns[0].Extra, (picks, turns, 0));
            }

            if (index + 1 < siblings.Count)
            {
                pending.Add(siblings[index + 1].Extra, (before, siblings, index + 1));
            }
        }
    }

    /// <summary>The solutions of two independent parts together, given each one's in order.</summary>
    public static IEnumerable<Ranked> Combine(IEnumerable<Ranked> first, IEnumerable<Ranked> second)
    {
        using IEnumerator<Ranked> firsts = first.GetEnumerator(),
            seconds = second.GetEnumerator();
        (List<Ranked> rows, List<Ranked> columns) = ([], []);
        var pending = new Frontier<(int Row, int Column)>();
        Offer(0, 0);
        while (pending.Count > 0)
        {
            (BigInteger extra, (int row, int column)) = pending.Take();
            yield return new Ranked(Bits.Unite(rows[row].Facts, [.. columns[column].Facts]), extra);
            Offer(row, column + 1);
            if (column == 0)
            {
                Offer(row + 1, 0);
            }
        }

        void Offer(int row, int column)
        {
            if (Reaches(firsts, rows, row) && Reaches(seconds, columns, column))
            {
                pending.Add(rows[row].Extra + columns[column].Extra, (row, column));
            }
        }

        static bool Reaches(IEnumerator<Ranked> source, List<Ranked> known, int index)
        {
            if (index == known.Count && source.MoveNext())
            {
                known.Add(source.Current);
            }

            return index < known.Count;
        }
    }

    private static int PickCheapest(BigInteger?[] costs, BigInteger extra, int step, List<Turn> turns)
    {
        int best = 0;
        for (int option = 1; option < costs.Length; option++)
        {
            best = costs[best] is null || costs[option] < costs[best] ? option : best;
        }

        for (int option = 0; option < costs.Length; option++)
        {
            if (option != best && costs[option] is { } cost)
            {
                turns.Add(new Turn(extra + cost - costs[best]!.Value, step, option));
            }
        }

        return best;
    }

    /// <summary>Another option at one step of a solution, and the least extra cost that it leads to.</summary>
    private readonly record struct Turn(BigInteger Extra, int Step, int Option)
    {
        public static int Order(Turn one, Turn other) =>
            one.Extra.CompareTo(other.Extra) is int order and not 0 ? order
            : one.Step != other.Step ? other.Step - one.Step
            : one.Option - other.Option;
    }

    /// <summary>Items by their cost, and then in the order in which they came.</summary>
    private sealed class Frontier<T>
    {
        private readonly SortedSet<Entry> _entries = new(
            Comparer<Entry>.Create(
                (one, other) =>
                    one.Cost.CompareTo(other.Cost) is int order and not 0 ? order : one.Number.CompareTo(other.Number)
            )
        );
        private long _added;

        public int Count => _entries.Count;

        public void Add(BigInteger cost, T item) => _entries.Add(new Entry(cost, _added++, item));

        public (BigInteger Cost, T Item) Take()
        {
            Entry first = _entries.Min!;
            _entries.Remove(first);
            return (first.Cost, first.Item);
        }

        private sealed record Entry(BigInteger Cost, long Number, T Item);
    }
}
