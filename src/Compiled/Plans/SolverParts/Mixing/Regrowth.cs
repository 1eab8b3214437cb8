using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts.Mixing;

/// <summary>
/// Redraws windows of sites while the others stay, for solutions that cannot change a cell at a time. A window is
/// filled site by site, with propagation. That favours some solutions, by a factor which is known for both the new
/// values and the old, so the Metropolis-Hastings rule takes the new ones just often enough to cancel it. The windows
/// are all the sites, their halves, the halves of those, and so on.
/// </summary>
internal sealed class Regrowth(
    Terrain terrain,
    double[]?[] siteWeights,
    Solver solver,
    SplitMix random,
    CancellationToken cancellation
)
{
    private const int MostConflicts = 1000;

    // The open sites of each window that is being worked on, after those of the one around it.
    private readonly IntList _windows = new();
    private readonly IntList _noGuide = new();
    private readonly IntList _changed = new();
    private ulong[] _solution = [];

    /// <summary>A random solution to start from, as the set of the literals that hold.</summary>
    public ulong[] Start()
    {
        int[] order = [.. Enumerable.Range(0, terrain.Sites.Length)];
        random.Shuffle(order, 0, order.Length);
        var guide = new IntList(2 * terrain.Theory.Variables);

        // A hub may never move again, so it goes first, while it still has all its values.
        foreach (int site in order.Where(site => terrain.IsHub[site]).Concat(order.Where(site => !terrain.IsHub[site])))
        {
            (int[] literals, int from) = (terrain.Sites[site], guide.Count);
            guide.AddRange(literals, 0, literals.Length);
            if (siteWeights[site] is { } weights)
            {
                ShuffleByWeight(guide.Items, from, [.. weights]);
            }
            else
            {
                random.Shuffle(guide.Items, from, guide.Count);
            }
        }

        solver.Search(guide, long.MaxValue, cancellation);
        _solution = Bits.NewSet(2L * terrain.Theory.Variables);
        sbyte[] values = solver.Trail.Values;
        for (int literal = 0; literal < 2 * terrain.Theory.Variables; literal += 2)
        {
            Bits.Add(_solution, literal + ((values[literal] >> 1) & 1));
        }

        return _solution;
    }

    /// <summary>Goes through all the windows of one random walk, and changes the solution in place.</summary>
    public void Run()
    {
        _windows.Clear();
        terrain.Walk(random, _windows);
        solver.Retract(0);
        Visit(0, _windows.Count);
    }

    // Each place takes one of the values that are left, as often as its weight says.
    private void ShuffleByWeight(int[] items, int from, double[] weights)
    {
        for (int place = 0; place < weights.Length - 1; place++)
        {
            int taken = place;
            for (
                double point = weights.Skip(place).Sum() * random.NextDouble();
                taken < weights.Length - 1 && point >= weights[taken];
                taken++
            )
            {
                point -= weights[taken];
            }

            (items[from + place], items[from + taken], weights[taken]) = (
                items[from + taken],
                items[from + place],
                weights[place]
            );
        }
    }

    // All the sites outside a stretch of the list are assumed. What is open in it does not depend on its own values.
    private void Visit(int from, int to)
    {
        solver.Imply();
        int start = _windows.Count;
        for (int at = from; at < to; at++)
        {
            if (solver.Trail.Values[ValueOf(_windows[at])] == 0)
            {
                _windows.Add(_windows[at]);
            }
        }

        int count = _windows.Count - start;
        if (count > 0)
        {
            Redraw(start, start + count);
        }

        if (count > 1)
        {
            int middle = start + 1 + ((count - 2) / 4) + random.Next(((count - 2) / 2) + 1);
            VisitBeside(start, middle, middle, start + count);
            VisitBeside(middle, start + count, start, middle);
        }

        _windows.Count = start;
    }

    private void VisitBeside(int from, int to, int fixedFrom, int fixedTo)
    {
        int assumed = solver.Assumed;
        for (int at = fixedFrom; at < fixedTo; at++)
        {
            solver.Assume(ValueOf(_windows[at]));
        }

        Visit(from, to);
        solver.Retract(assumed);
    }

    private int ValueOf(int site)
    {
        int[] values = terrain.Sites[site];
        int value = 0;
        while (!Bits.Has(_solution, values[value]))
        {
            value++;
        }

        return values[value];
    }

    private void Redraw(int from, int to)
    {
        cancellation.ThrowIfCancellationRequested();
        int assumed = solver.Assumed;
        Scaled chanceOfNew = Fill(from, to, isNew: true);
        _changed.Clear();
        if (!chanceOfNew.IsZero && solver.Search(_noGuide, MostConflicts, cancellation) == Outcome.Satisfiable)
        {
            ListChanged(solver.Trail.EndOf(assumed));
        }

        solver.Retract(assumed);
        if (_changed.Count == 0)
        {
            return;
        }

        Scaled odds = Fill(from, to, isNew: false) / chanceOfNew;
        solver.Retract(assumed);
        for (int at = 0; at < _changed.Count; at++)
        {
            odds *= terrain.Weights[_changed[at]] / terrain.Weights[Literal.Not(_changed[at])];
        }

        for (int at = odds.IsAbove(Scaled.From(random.NextDouble())) ? 0 : _changed.Count; at < _changed.Count; at++)
        {
            Bits.Add(_solution, _changed[at]);
            Bits.Remove(_solution, Literal.Not(_changed[at]));
        }
    }

    private void ListChanged(int start)
    {
        IntList assigned = solver.Trail.Assigned;
        for (int at = start; at < assigned.Count; at++)
        {
            if (assigned[at] < 2 * terrain.Theory.Variables && !Bits.Has(_solution, assigned[at]))
            {
                _changed.Add(assigned[at]);
            }
        }
    }

    // Assumes random values, or else the present ones. Returns the chance of drawing them, or zero at a dead end.
    private Scaled Fill(int from, int to, bool isNew)
    {
        Scaled chance = Scaled.One;
        solver.Imply();
        for (int at = from; at < to; at++)
        {
            (int[] values, double[]? weights) = (terrain.Sites[_windows[at]], siteWeights[_windows[at]]);
            sbyte[] truth = solver.Trail.Values;
            double total = 0;
            for (int value = 0; value < values.Length; value++)
            {
                total += truth[values[value]] == 0 ? weights?[value] ?? 1 : 0;
            }

            if (total > 0)
            {
                int taken = isNew ? Pick(values, weights, total) : Array.IndexOf(values, ValueOf(_windows[at]));
                chance *= Scaled.From((weights?[taken] ?? 1) / total);
                solver.Assume(values[taken]);
                if (!solver.Imply())
                {
                    return default;
                }
            }
        }

        return chance;
    }

    private int Pick(int[] values, double[]? weights, double total)
    {
        double point = total * random.NextDouble();
        int taken = 0;
        for (int value = 0; value < values.Length && point >= 0; value++)
        {
            if (solver.Trail.Values[values[value]] == 0)
            {
                (taken, point) = (value, point - (weights?[value] ?? 1));
            }
        }

        return taken;
    }
}
