using System.Numerics;
using Compiled.Modelling.Theories;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts;

/// <summary>
/// That the cost of any solution, times a scale, is at least a constant and some terms that are not negative.
/// </summary>
internal sealed record CostBound(BigInteger Scale, BigInteger Constant, Summand[] Terms);

/// <summary>
/// Bounds a cost as a linear program would, by putting a price on each constraint in place of keeping it (Lagrangian
/// relaxation). Each variable then just takes its cheapest value. Subgradient steps look for the prices that give the
/// highest bound. Any prices give a true one, and it is worked out in whole numbers, so rounding cannot make it wrong.
/// </summary>
internal sealed class Relaxation
{
    private const int MostEntries = 1 << 19;
    private const int Patience = 30;
    private const int ScaleBits = 44;

    // For each variable, the literals of its open values, and where they start in the arrays by value.
    private readonly List<int[]> _values = [];
    private readonly List<int> _starts = [0];
    private readonly List<BigInteger> _costs = [];
    private readonly Dictionary<int, (int Variable, int Value)> _places = [];
    private readonly List<Row> _rows = [];
    private readonly Trail _trail;
    private readonly double[] _prices;
    private double[] _bestPrices;
    private double _bestBound = double.MinValue;
    private double _pace = 1;
    private int _entries;

    /// <param name="theory">The constraints.</param>
    /// <param name="costs">Each variable's values, with what they cost.</param>
    /// <param name="trail">Has the values that are ruled out, and no decision.</param>
    public Relaxation(Theory theory, IEnumerable<Summand> costs, Trail trail)
    {
        _trail = trail;
        foreach (Summand term in costs)
        {
            int[] open =
            [
                .. Enumerable.Range(0, term.Literals.Length).Where(at => trail.Values[term.Literals[at]] >= 0),
            ];
            foreach (int at in open)
            {
                _places[term.Literals[at]] = (_values.Count, _costs.Count);
                _costs.Add(term.Amounts[at]);
            }

            _values.Add(Array.ConvertAll(open, at => term.Literals[at]));
            _starts.Add(_costs.Count);
        }

        theory.Sums.ForEach(AddSum);
        theory.Groups.ForEach(group => AddRow(group.Select(literal => (literal, BigInteger.One)), 1));
        foreach (int[] clause in theory.Clauses.OrderByDescending(clause => clause.Length))
        {
            AddRow(clause.Select(literal => (literal, BigInteger.MinusOne)), -1);
        }

        (_prices, _bestPrices) = (new double[_rows.Count], new double[_rows.Count]);
    }

    /// <summary>Goes on looking for prices for some work. Null unless that raises the bound.</summary>
    /// <param name="target">The cost of some solution.</param>
    /// <param name="work">The work.</param>
    /// <param name="cancellation">Ends the work early.</param>
    public CostBound? Improve(BigInteger target, long work, CancellationToken cancellation)
    {
        double[] costs = [.. _costs.Select(cost => (double)cost)];
        (double[] priced, double[] excess, double[] heading) = (
            new double[costs.Length],
            new double[_rows.Count],
            new double[_rows.Count]
        );
        bool[] isTaken = new bool[costs.Length];
        double before = _bestBound;
        for (int stale = 0; work > 0 && _pace > 1e-5; work -= 1 + _entries + costs.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            double bound = Evaluate(costs, priced, isTaken, excess);
            (_bestBound, _bestPrices, stale) =
                bound > _bestBound ? (bound, [.. _prices], 0) : (_bestBound, _bestPrices, stale + 1);
            (_pace, stale) = stale > Patience ? (_pace * 0.6, 0) : (_pace, stale);
            if (!TryStep(excess, heading, _pace * ((double)target - bound)))
            {
                break;
            }
        }

        return _bestBound > before + 1e-3 && _bestBound > 0 ? Settle() : null;
    }

    private void AddSum(BoundedSum sum)
    {
        (int Literal, BigInteger Amount)[] addends =
        [
            .. sum.Terms.SelectMany(term => term.Literals.Select((literal, at) => (literal, term.Amounts[at]))),
        ];
        (BigInteger least, BigInteger most) = (Summand.LeastOf(sum.Terms), Summand.MostOf(sum.Terms));
        (BigInteger lower, BigInteger upper) = _trail.Values[sum.Output] switch
        {
            > 0 => (sum.Lower, sum.Upper),
            < 0 when sum.Lower <= least => (sum.Upper + 1, most),
            < 0 when sum.Upper >= most => (least, sum.Lower - 1),
            _ => (least, most),
        };
        AddRow(addends, upper);
        AddRow(addends.Select(addend => (addend.Literal, -addend.Amount)), -lower);
    }

    // That the amounts of the literals that hold are at most some total. It is left out if they always are.
    private void AddRow(IEnumerable<(int Literal, BigInteger Amount)> addends, BigInteger most)
    {
        SortedDictionary<(int Variable, int Value), BigInteger> amounts = [];
        foreach ((int literal, BigInteger amount) in _entries < MostEntries ? addends : [])
        {
            bool isValue = _places.TryGetValue(literal, out (int, int) place);
            most -= _trail.Values[literal] > 0 || (_trail.Values[literal] == 0 && !isValue) ? amount : 0;
            if (_trail.Values[literal] == 0)
            {
                place = isValue ? place : _places[Literal.Not(literal)];
                amounts[place] =
                    (amounts.TryGetValue(place, out BigInteger known) ? known : 0) + (isValue ? amount : -amount);
            }
        }

        BigInteger highest = amounts
            .GroupBy(entry => entry.Key.Variable, entry => entry.Value)
            .Aggregate(BigInteger.Zero, (total, same) =>
                total + (same.Count() < _values[same.Key].Length ? same.Append(0) : same).Max()
            );
        if (highest > most && amounts.Values.Any(amount => !amount.IsZero))
        {
            double size = Math.Sqrt(amounts.Values.Sum(amount => (double)amount * (double)amount));
            _rows.Add(new Row([.. amounts.Keys.Select(place => place.Value)], [.. amounts.Values], most, size));
            _entries += amounts.Count;
        }
    }

    // The bound at the present prices, and by how much the cheapest values then break each row.
    private double Evaluate(double[] costs, double[] priced, bool[] isTaken, double[] excess)
    {
        costs.CopyTo(priced, 0);
        double bound = 0;
        for (int index = 0; index < _rows.Count; index++)
        {
            Row row = _rows[index];
            bound -= _prices[index] * row.Limit;
            for (int at = 0; at < row.Values.Length && _prices[index] > 0; at++)
            {
                priced[row.Values[at]] += _prices[index] * row.Shares[at];
            }
        }

        Array.Clear(isTaken, 0, isTaken.Length);
        for (int variable = 0; variable < _values.Count; variable++)
        {
            int cheapest = _starts[variable];
            for (int value = cheapest + 1; value < _starts[variable + 1]; value++)
            {
                cheapest = priced[value] < priced[cheapest] ? value : cheapest;
            }

            (isTaken[cheapest], bound) = (true, bound + priced[cheapest]);
        }

        for (int index = 0; index < _rows.Count; index++)
        {
            Row row = _rows[index];
            excess[index] = -row.Limit;
            for (int at = 0; at < row.Values.Length; at++)
            {
                excess[index] += isTaken[row.Values[at]] ? row.Shares[at] : 0;
            }
        }

        return bound;
    }

    // Moves the prices as far as would raise the bound by some gain. Keeping part of the last heading damps zigzags.
    private bool TryStep(double[] excess, double[] heading, double gain)
    {
        double length = 0;
        for (int row = 0; row < _rows.Count; row++)
        {
            heading[row] = excess[row] + (0.7 * heading[row]);
            heading[row] = _prices[row] == 0 && heading[row] < 0 ? 0 : heading[row];
            length += heading[row] * heading[row];
        }

        bool canStep = length > 1e-12 && gain > 0;
        for (int row = 0; row < _rows.Count && canStep; row++)
        {
            _prices[row] = Math.Max(0, _prices[row] + (gain * heading[row] / length));
        }

        return canStep;
    }

    private CostBound Settle()
    {
        double total =
            _costs.Sum(cost => (double)cost)
            + _rows.Select((row, index) => _bestPrices[index] * row.Shares.Sum(Math.Abs)).Sum();
        var scale = new BigInteger(Math.Max(1, (1L << ScaleBits) / (1 + total)));
        BigInteger[] priced = [.. _costs.Select(cost => cost * scale)];
        BigInteger constant = 0;
        foreach ((Row row, double price) in _rows.Select((row, index) => (row, _bestPrices[index])))
        {
            var whole = new BigInteger(price / row.Size * (double)scale);
            constant -= whole * row.Most;
            for (int at = 0; at < row.Values.Length; at++)
            {
                priced[row.Values[at]] += whole * row.Amounts[at];
            }
        }

        var terms = new Summand[_values.Count];
        for (int variable = 0; variable < terms.Length; variable++)
        {
            BigInteger[] own = [.. new ArraySegment<BigInteger>(priced, _starts[variable], _values[variable].Length)];
            BigInteger least = own.Min();
            (constant, terms[variable]) = (
                constant + least,
                new Summand(_values[variable], Array.ConvertAll(own, amount => amount - least))
            );
        }

        return new CostBound(scale, constant, terms);
    }

    /// <summary>A constraint in whole numbers, and divided by its size.</summary>
    private sealed record Row(int[] Values, BigInteger[] Amounts, BigInteger Most, double Size)
    {
        public double[] Shares { get; } = Array.ConvertAll(Amounts, amount => (double)amount / Size);

        public double Limit { get; } = (double)Most / Size;
    }
}
