using System.Numerics;
using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts;

/// <summary>
/// Finds a cheapest solution and proves it so, from both sides in turn. From below, each set of costs that cannot all
/// be avoided, a <i>core</i>, raises a bound on every solution, and gives way to a cost for paying more than one of
/// them (the OLL algorithm). From above, limits ask for a cheaper solution than
/// the best so far: on the cost itself, and on what the cores and a <see cref="Relaxation"/> say that it is at least.
/// </summary>
internal sealed class Optimizer
{
    private const long FirstWork = 1 << 19;
    private const long ConflictsInCall = 2000;
    private const long ConflictsToShrink = 30;
    private const int LongestToShrink = 64;

    private readonly Solver _solver;
    private readonly Theory _theory;
    private readonly SumEncoding _encoding;
    private readonly Summand[] _variables;
    private readonly Func<Solver, ulong[]> _read;
    private readonly CancellationToken _cancellation;
    private readonly (int Literal, BigInteger Cost)[] _costs;

    // A solution costs at least the bound and those of these that hold.
    private readonly SortedDictionary<int, BigInteger> _open = [];

    // For the literal that says "more than so many of a core hold": the core, that number, and the next such literal.
    private readonly Dictionary<int, (int[] Core, int Most, int Next)> _counters = [];

    // The limits that follow the best cost, each with its scale.
    private readonly List<(int Limit, BigInteger Scale)> _limits = [];

    // The cores whose further costs are not open yet. Waiting with those keeps the next cores apart, and so small.
    private readonly List<(int[] Core, BigInteger Cost)> _paid = [];
    private BigInteger _bound;
    private BigInteger _best;
    private ulong[]? _solution;
    private Relaxation? _relaxation;
    private IntList _guide;

    /// <param name="solver">A solver, which this adds to.</param>
    /// <param name="theory">Its constraints.</param>
    /// <param name="groups">Its groups of which exactly one literal holds.</param>
    /// <param name="costs">What each of some literals costs when it holds.</param>
    /// <param name="read">Copies the solution that the solver has found.</param>
    /// <param name="cancellation">Ends the work early.</param>
    public Optimizer(
        Solver solver,
        Theory theory,
        ValueGroups groups,
        IEnumerable<(int Literal, BigInteger Cost)> costs,
        Func<Solver, ulong[]> read,
        CancellationToken cancellation
    )
    {
        (_solver, _read, _cancellation) = (solver, read, cancellation);
        (_theory, _encoding) = (theory, new SumEncoding(solver, groups));
        ILookup<int, (int, BigInteger)> byVariable = costs.ToLookup(entry => Literal.Variable(entry.Literal));
        IEnumerable<int> alone = Enumerable
            .Range(1, theory.Variables - 1)
            .Select(variable => Literal.Of(variable))
            .Where(literal => groups.IndexOf(literal) < 0);
        _variables =
        [
            .. groups
                .All.Concat(alone.Select(literal => new[] { literal, Literal.Not(literal) }))
                .Select(values =>
                    OverLeast(
                        values,
                        values.Select(Literal.Variable).Distinct().SelectMany(variable => byVariable[variable])
                    )
                ),
        ];
        _costs = [.. _variables.SelectMany(_encoding.StepsOf)];
        Array.ForEach(_costs, step => Charge(step.Literal, step.Cost));
        _guide = Avoid(_costs);
    }

    /// <summary>What the best solution costs, beyond a constant that depends only on the costs.</summary>
    public BigInteger Best => _best;

    /// <summary>What that is known to be at least.</summary>
    public BigInteger Floor { get; init; }

    private bool IsDone => _bound >= _best || Floor >= _best || _solver.Trail.IsRefuted;

    /// <summary>The solution, or null if there is none.</summary>
    /// <param name="firstWork">The work of the first turn from each side.</param>
    public ulong[]? Run(long firstWork = FirstWork)
    {
        if (_solver.Search(_guide, long.MaxValue, _cancellation) != Outcome.Satisfiable)
        {
            return null;
        }

        Improve();
        BigInteger least = _open.Values.DefaultIfEmpty().Max();
        for (long work = firstWork; !IsDone; work += 1 + (work >> 1))
        {
            for (
                long end = _solver.Work + work;
                !IsDone && _solver.Work < end;
                _cancellation.ThrowIfCancellationRequested()
            )
            {
                least = RaiseBound(least);
            }

            if (!IsDone)
            {
                Descend(work);
            }
        }

        return _solution;
    }

    // What each of a variable's values costs beyond the cheapest.
    private static Summand OverLeast(int[] values, IEnumerable<(int Literal, BigInteger Cost)> costs)
    {
        var amounts = new BigInteger[values.Length];
        foreach ((int literal, BigInteger cost) in costs)
        {
            int at = Array.BinarySearch(values, literal);
            amounts[at >= 0 ? at : Array.BinarySearch(values, Literal.Not(literal))] += at >= 0 ? cost : -cost;
        }

        BigInteger least = amounts.Min();
        return new Summand(values, Array.ConvertAll(amounts, amount => amount - least));
    }

    private void Charge(int literal, BigInteger cost)
    {
        _open.TryGetValue(literal, out BigInteger known);
        _open[literal] = known + cost;
        if ((known + cost).IsZero)
        {
            _open.Remove(literal);
        }
    }

    private static IntList Avoid(IEnumerable<(int Literal, BigInteger Cost)> costs)
    {
        var guide = new IntList();
        foreach ((int literal, _) in costs.OrderByDescending(entry => entry.Cost))
        {
            guide.Add(Literal.Not(literal));
        }

        return guide;
    }

    // Takes in the solver's solution. From then on only cheaper ones are of interest.
    private void Improve()
    {
        BigInteger cost = _costs
            .Where(entry => _solver.Holds(entry.Literal))
            .Aggregate(BigInteger.Zero, (sum, entry) => sum + entry.Cost);
        if (_solution is null || cost < _best)
        {
            BigInteger gain = _best - cost;
            (_solution, _best) = (_read(_solver), cost);
            _solver.Retract(0);
            _limits.ForEach(limit =>
                _solver.Tallies.Tighten(limit.Limit, (long)BigInteger.Min(gain * limit.Scale, Tallies.MostTotal))
            );
        }
    }

    // Tries to avoid all the costs from some size up, and returns the size to go on with.
    private BigInteger RaiseBound(BigInteger least)
    {
        foreach (
            int literal in _open.Where(entry => entry.Value >= _best - _bound).Select(entry => entry.Key).ToArray()
        )
        {
            _solver.Add([Literal.Not(literal)]);
            _open.Remove(literal);
        }

        int[] avoided =
        [
            .. _open
                .Where(entry => entry.Value >= least)
                .OrderByDescending(entry => entry.Value)
                .Select(entry => Literal.Not(entry.Key)),
        ];
        Outcome outcome = _solver.RefutesAtOnce(avoided)
            ? Outcome.Unsatisfiable
            : _solver.Solve(avoided, ConflictsInCall, _cancellation);
        if (outcome == Outcome.Unsatisfiable)
        {
            Pay(Array.ConvertAll(Shrink([.. _solver.Core.Distinct()]), Literal.Not));
            return least;
        }

        if (outcome == Outcome.Satisfiable)
        {
            Improve();
            least = _paid.Count > 0 ? least : _open.Values.Where(cost => cost < least).DefaultIfEmpty().Max() * 3 / 4;
        }

        _solver.Retract(0);
        _paid.ForEach(paid => Relax(paid.Core, paid.Cost));
        _paid.Clear();
        return least;
    }

    private int[] Shrink(int[] core)
    {
        foreach (int tried in core.Length <= LongestToShrink ? core : [])
        {
            if (
                core.Length > 1
                && core.Contains(tried)
                && _solver.Solve(Array.FindAll(core, literal => literal != tried), ConflictsToShrink, _cancellation)
                    == Outcome.Unsatisfiable
                && _solver.Core.Count > 0
            )
            {
                core = [.. _solver.Core.Distinct()];
            }
        }

        return core;
    }

    // Every solution pays for one of a core's literals. The empty core means that none is cheaper than the best.
    private void Pay(int[] core)
    {
        BigInteger cost = core.Select(literal => _open[literal]).DefaultIfEmpty().Min();
        _bound += cost;
        _solver.Retract(0);
        _solver.Add(core);
        Array.ForEach(core, literal => Charge(literal, -cost));
        _paid.Add((core, cost));
    }

    private void Relax(int[] core, BigInteger cost)
    {
        foreach (int literal in core)
        {
            if (_counters.TryGetValue(literal, out (int[] Core, int Most, int Next) counter))
            {
                int next = counter.Next >= 0 ? counter.Next : MoreThan(counter.Core, counter.Most + 1);
                _counters[literal] = counter with { Next = next };
                Charge(next, next == Literal.False ? 0 : cost);
            }
        }

        Charge(MoreThan(core, 1), core.Length > 1 ? cost : 0);
    }

    // A literal that has to hold if more than some number of a core's do.
    private int MoreThan(int[] core, int most)
    {
        if (most >= core.Length)
        {
            return Literal.False;
        }

        int more = _solver.NewLiteral();
        _solver.Tallies.AddLimit(core.Select(literal => new Addend(literal, 1)), most, guard: Literal.Not(more));
        _counters.Add(more, (core, most, -1));
        return more;
    }

    // Asks for cheaper and cheaper solutions, for some work.
    private void Descend(long work)
    {
        _solver.Retract(0);
        if (_relaxation is null)
        {
            _relaxation = new Relaxation(_theory, _variables, _solver.Trail);
            Limit(_costs, 0, 1);
        }

        Limit([.. _open.Select(entry => (entry.Key, entry.Value))], _bound, 1);
        if (_relaxation.Improve(_best, 8 * Math.Max(work, FirstWork / 64), _cancellation) is { } bound)
        {
            (int, BigInteger)[] steps = [.. bound.Terms.SelectMany(_encoding.StepsOf)];
            Limit(steps, bound.Constant, bound.Scale);
            _guide = Avoid(steps);
        }

        IntList? guide = _guide;
        for (
            long end = _solver.Work + work;
            !IsDone && _solver.Work < end;
            _cancellation.ThrowIfCancellationRequested()
        )
        {
            if (_solver.Search(guide, ConflictsInCall, _cancellation) == Outcome.Satisfiable)
            {
                Improve();
            }
            else
            {
                guide = null;
            }
        }
    }

    // Keeps a constant and some costs, which together are at most the cost times a scale, below the best.
    private void Limit((int Literal, BigInteger Cost)[] costs, BigInteger constant, BigInteger scale)
    {
        BigInteger most = (scale * (_best - 1)) - constant;
        BigInteger total = costs.Aggregate(BigInteger.Zero, (sum, entry) => sum + entry.Cost);
        if (most < total && total < Tallies.MostTotal)
        {
            _solver.Retract(0);
            int limit = _solver.Tallies.AddLimit(
                costs.Select(entry => new Addend(entry.Literal, (long)entry.Cost)),
                (long)BigInteger.Max(-1, most)
            );
            _limits.AddRange(limit < 0 ? [] : [(limit, scale)]);
        }
    }
}
