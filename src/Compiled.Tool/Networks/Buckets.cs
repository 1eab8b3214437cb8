using System.Numerics;
using System.Runtime.InteropServices;
using Compiled.Basics.Numbers;

namespace Compiled.Tool.Networks;

internal enum Question
{
    Total,
    Heaviest,
    Marginals,
}

/// <summary>
/// Eliminates a dense network's variables, and goes back over them for the best values or the marginals.
/// </summary>
internal sealed class Buckets
{
    /// <summary>A product with entries more powers of two apart than this could underflow.</summary>
    public const int MostDepth = 1000;

    private readonly DenseNetwork _network;
    private readonly Question _question;
    private readonly CancellationToken _cancellation;

    // For each variable: the tables that it is the first to leave, the one that this makes, and its best value in each
    // row of that.
    private readonly List<Potential>[] _inputs;
    private readonly Potential?[] _messages;
    private readonly Array[] _best;
    private Scaled _total;

    private Buckets(DenseNetwork network, Question question, CancellationToken cancellation)
    {
        (_network, _question, _cancellation, _total) = (network, question, cancellation, network.Constant);
        _inputs = Array.ConvertAll(network.Sizes, _ => new List<Potential>());
        _messages = new Potential?[_inputs.Length];
        _best = new Array[_inputs.Length];
        network.Factors.ForEach(Place);
    }

    /// <summary>The sum of the weights, or the greatest.</summary>
    public Scaled Total => _total;

    /// <summary>Null if it would take too much memory, or if doubles could lose a weight.</summary>
    public static Buckets? TryRun(
        DenseNetwork network,
        Question question,
        long mostBytes,
        CancellationToken cancellation
    )
    {
        int[] order = new int[network.Sizes.Length];
        foreach ((int variable, int place) in network.Order.FindPostorder().Index())
        {
            order[place] = variable;
        }

        var buckets = new Buckets(network, question, cancellation);
        return PeakBytes(network, order, question) <= mostBytes && Array.TrueForAll(order, buckets.TryEliminate)
            ? buckets
            : null;
    }

    /// <summary>The values of a solution with the greatest weight.</summary>
    public int[] FindHeaviest()
    {
        int[] picked = new int[_best.Length];
        foreach (int variable in Enumerable.Reverse(_network.Order.Order))
        {
            int row = Enumerable
                .Reverse(_network.SeparatorOf(variable))
                .Aggregate(0, (outer, other) => (outer * _network.Sizes[other]) + picked[other]);
            picked[variable] = _best[variable] is byte[] few ? few[row] : ((ushort[])_best[variable])[row];
        }

        return [.. picked.Select((at, variable) => _network.Values[variable][at])];
    }

    /// <summary>For each variable, the probability of each value that the evidence leaves.</summary>
    public double[][] FindMarginals()
    {
        double[][] marginals = new double[_inputs.Length][];
        double[]?[] beliefs = new double[]?[_inputs.Length];
        ILookup<int, int> children = _network
            .Order.FindParents()
            .Index()
            .ToLookup(entry => entry.Item, entry => entry.Index);
        foreach (int variable in Enumerable.Reverse(_network.Order.Order))
        {
            marginals[variable] = HandDown(variable, [.. children[variable]], beliefs);
            (beliefs[variable], _messages[variable]) = (null, null);
            _inputs[variable].Clear();
        }

        return marginals;
    }

    private static double PeakBytes(DenseNetwork network, int[] order, Question question)
    {
        (int[] parents, double[] waiting) = (network.Order.FindParents(), new double[order.Length]);
        (double held, double peak) = (0, 0);
        foreach (int variable in order)
        {
            double rows = network.RowsOf(network.Order.Separators[variable]);
            held +=
                rows
                * (
                    question == Question.Marginals ? 16
                    : question == Question.Heaviest ? 10
                    : 8
                );
            peak = Math.Max(peak, held);
            held -= question == Question.Marginals ? 0 : waiting[variable];
            waiting[parents[variable] < 0 ? variable : parents[variable]] += 8 * rows;
        }

        return peak;
    }

    private static void Add(Span<double> sums, ReadOnlySpan<double> terms)
    {
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(sums);
        ReadOnlySpan<Vector<double>> others = MemoryMarshal.Cast<double, Vector<double>>(terms);
        for (int at = 0; at < vectors.Length; at++)
        {
            vectors[at] += others[at];
        }

        for (int at = vectors.Length * Vector<double>.Count; at < sums.Length; at++)
        {
            sums[at] += terms[at];
        }
    }

    private static void KeepGreater(Span<double> greatest, Span<double> values, ReadOnlySpan<double> terms, int value)
    {
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(greatest);
        Span<Vector<double>> picks = MemoryMarshal.Cast<double, Vector<double>>(values);
        ReadOnlySpan<Vector<double>> others = MemoryMarshal.Cast<double, Vector<double>>(terms);
        for (int at = 0; at < vectors.Length; at++)
        {
            picks[at] = Vector.ConditionalSelect(
                Vector.GreaterThan(others[at], vectors[at]),
                new Vector<double>(value),
                picks[at]
            );
            vectors[at] = Vector.MaxNative(others[at], vectors[at]);
        }

        for (int at = vectors.Length * Vector<double>.Count; at < greatest.Length; at++)
        {
            (greatest[at], values[at]) = terms[at] > greatest[at] ? (terms[at], value) : (greatest[at], values[at]);
        }
    }

    private static void Store<T>(ReadOnlySpan<double> values, Span<T> into)
        where T : INumberBase<T>
    {
        for (int at = 0; at < values.Length; at++)
        {
            into[at] = T.CreateTruncating(double.ConvertToIntegerNative<int>(values[at]));
        }
    }

    private void Place(Potential table)
    {
        if (table.Scope.Length == 0)
        {
            _total *= Scaled.From(table.Entries[0]);
        }
        else
        {
            _inputs[table.Scope[^1]].Add(table);
        }
    }

    private bool TryEliminate(int variable)
    {
        if (_inputs[variable].Sum(input => (long)input.Depth) > MostDepth)
        {
            return false;
        }

        (int[] separator, int size) = (_network.SeparatorOf(variable), _network.Sizes[variable]);
        var product = new Product(_network.Sizes, [.. separator, variable], _inputs[variable]);
        double[] entries = new double[product.Length * product.Blocks];
        double[] values = new double[product.Length];
        int kept = _question == Question.Heaviest ? entries.Length : 0;
        _best[variable] = size <= 256 ? new byte[kept] : new ushort[kept];
        for (int block = 0; block < product.Blocks; block++)
        {
            _cancellation.ThrowIfCancellationRequested();
            Span<double> results = entries.AsSpan(block * product.Length, product.Length);
            for (int value = 0; value < size && kept == 0; value++)
            {
                Add(results, product.At(block, value));
            }

            if (kept > 0)
            {
                Array.Clear(values);
                for (int value = 0; value < size; value++)
                {
                    KeepGreater(results, values, product.At(block, value), value);
                }

                Store(values, _best[variable], block * product.Length);
            }
        }

        Potential message = Potential.Normalize(separator, entries, ref _total);
        Place(message);
        _messages[variable] = _question == Question.Marginals ? message : null;
        _inputs[variable] = _question == Question.Marginals ? _inputs[variable] : [];
        return true;
    }

    private static void Store(ReadOnlySpan<double> values, Array into, int start)
    {
        if (into is byte[] few)
        {
            Store(values, few.AsSpan(start));
        }
        else
        {
            Store(values, ((ushort[])into).AsSpan(start));
        }
    }

    // A belief has the probability of each row of a separator. Within a row, the variable goes by the product of its
    // inputs.
    private double[] HandDown(int variable, int[] children, double[]?[] beliefs)
    {
        var product = new Product(_network.Sizes, [.. _messages[variable]!.Scope, variable], _inputs[variable]);
        Product.Places[] places = Array.ConvertAll(children, child => product.PlacesOf(_messages[child]!.Scope));
        Array.ForEach(children, child => beliefs[child] = new double[_messages[child]!.Entries.Length]);
        (double[] marginal, double[] scales) = (new double[_network.Sizes[variable]], new double[product.Length]);
        for (int block = 0; block < product.Blocks; block++)
        {
            _cancellation.ThrowIfCancellationRequested();
            Array.Clear(scales);
            for (int value = 0; value < marginal.Length; value++)
            {
                Add(scales, product.At(block, value));
            }

            for (int at = 0; at < scales.Length; at++)
            {
                scales[at] = scales[at] == 0 ? 0 : (beliefs[variable]?[(block * scales.Length) + at] ?? 1) / scales[at];
            }

            for (int value = 0; value < marginal.Length; value++)
            {
                Span<double> joint = product.At(block, value);
                for (int at = 0; at < joint.Length; at++)
                {
                    marginal[value] += joint[at] *= scales[at];
                }

                for (int child = 0; child < children.Length; child++)
                {
                    Span<double> belief = beliefs[children[child]].AsSpan(places[child].Start(block, value));
                    int[] inner = places[child].Inner;
                    for (int at = 0; at < inner.Length; at++)
                    {
                        belief[inner[at]] += joint[at];
                    }
                }
            }
        }

        return marginal;
    }
}
