using System.Numerics;
using Compiled.Basics.Numbers;

namespace Compiled.Tool.Networks;

internal enum Question
{
    Total,
    Heaviest,
    Marginals,
}

/// <summary>
/// Answers a question about a dense network: it eliminates the variables, and goes back over the buckets for the best
/// values or the marginals.
/// </summary>
internal sealed class DenseInference
{
    /// <summary>A product with entries more powers of two apart than this could underflow.</summary>
    public const int MostDepth = 1000;

    private readonly Question _question;
    private readonly CancellationToken _cancellation;

    // For each variable, as far as the question needs them: its bucket, the table that this leaves, and its best value
    // in each row of that.
    private readonly Bucket<double>?[] _buckets;
    private readonly Potential<double>?[] _messages;
    private readonly Array[] _best;
    private Scaled _total;

    private DenseInference(DenseNetwork network, Question question, CancellationToken cancellation)
    {
        (Network, _question, _cancellation, _total) = (network, question, cancellation, network.Constant);
        _buckets = new Bucket<double>?[network.Sizes.Length];
        _messages = new Potential<double>?[_buckets.Length];
        _best = new Array[_buckets.Length];
    }

    public DenseNetwork Network { get; }

    /// <summary>The sum of the weights, or the greatest.</summary>
    public Scaled Total => _total;

    /// <summary>Null if it would take too much memory, or if doubles could lose a weight.</summary>
    public static DenseInference? TryRun(
        DenseNetwork network,
        Question question,
        long mostBytes,
        CancellationToken cancellation
    )
    {
        var inference = new DenseInference(network, question, cancellation);
        if (
            PeakBytes(network, Buckets.Schedule(network.Order), question) > mostBytes
            || Buckets.TryEliminate(network.Sizes, network.Order, network.Factors, inference.TryDelete)
                is not { } constants
        )
        {
            return null;
        }

        constants.ForEach(constant => inference._total *= Scaled.From(constant));
        return inference;
    }

    /// <summary>The values of a solution with the greatest weight.</summary>
    public int[] FindHeaviest()
    {
        int[] picked = new int[_best.Length];
        foreach (int variable in Enumerable.Reverse(Network.Order.Order))
        {
            int row = Enumerable
                .Reverse(Buckets.SeparatorOf(Network.Order, variable))
                .Aggregate(0, (outer, other) => (outer * Network.Sizes[other]) + picked[other]);
            picked[variable] = _best[variable] is byte[] few ? few[row] : ((ushort[])_best[variable])[row];
        }

        return [.. picked.Select((at, variable) => Network.Values[variable][at])];
    }

    /// <summary>For each variable, the probability of each value that the evidence leaves.</summary>
    public double[][] FindMarginals()
    {
        double[][] marginals = new double[_buckets.Length][];
        double[]?[] beliefs = new double[]?[_buckets.Length];
        ILookup<int, int> children = Network
            .Order.FindParents()
            .Index()
            .ToLookup(entry => entry.Item, entry => entry.Index);
        foreach (int variable in Enumerable.Reverse(Network.Order.Order))
        {
            marginals[variable] = HandDown(variable, [.. children[variable]], beliefs);
            (beliefs[variable], _messages[variable], _buckets[variable]) = (null, null, null);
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

    private static void Store<T>(ReadOnlySpan<double> values, Span<T> into)
        where T : INumberBase<T>
    {
        for (int at = 0; at < values.Length; at++)
        {
            into[at] = T.CreateTruncating(double.ConvertToIntegerNative<int>(values[at]));
        }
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

    private Potential<double>? TryDelete(Bucket<double> bucket)
    {
        if (bucket.Tables.Sum(table => (long)table.Depth) > MostDepth)
        {
            return null;
        }

        double[] entries = _question == Question.Heaviest ? Maximize(bucket) : bucket.AddUp(_cancellation);
        Potential<double> message = Potential.Normalize(bucket.Separator, entries, ref _total);
        if (_question == Question.Marginals)
        {
            (_buckets[bucket.Variable], _messages[bucket.Variable]) = (bucket, message);
        }

        return message;
    }

    private double[] Maximize(Bucket<double> bucket)
    {
        Product<double> product = bucket.Combine();
        double[] entries = new double[product.Length * product.Blocks];
        double[] values = new double[product.Length];
        _best[bucket.Variable] = bucket.Size <= 256 ? new byte[entries.Length] : new ushort[entries.Length];
        for (int block = 0; block < product.Blocks; block++)
        {
            _cancellation.ThrowIfCancellationRequested();
            Span<double> greatest = entries.AsSpan(block * product.Length, product.Length);
            Array.Clear(values);
            for (int value = 0; value < bucket.Size; value++)
            {
                Elementwise.KeepGreater(greatest, values, product.At(block, value), value);
            }

            Store(values, _best[bucket.Variable], block * product.Length);
        }

        return entries;
    }

    // A belief has the probability of each row of a separator. Within a row, the variable goes by the product of its
    // tables.
    private double[] HandDown(int variable, int[] children, double[]?[] beliefs)
    {
        Product<double> product = _buckets[variable]!.Combine();
        Places[] places = Array.ConvertAll(children, child => product.PlacesOf(_messages[child]!.Scope));
        Array.ForEach(children, child => beliefs[child] = new double[_messages[child]!.Entries.Length]);
        (double[] marginal, double[] scales) = (new double[Network.Sizes[variable]], new double[product.Length]);
        for (int block = 0; block < product.Blocks; block++)
        {
            _cancellation.ThrowIfCancellationRequested();
            Array.Clear(scales);
            for (int value = 0; value < marginal.Length; value++)
            {
                Elementwise.Add(scales, product.At(block, value));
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
