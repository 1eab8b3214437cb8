using System.Runtime.CompilerServices;
using Compiled.Basics;

namespace Compiled.Plans.JoinTrees;

/// <summary>
/// Sums of products on join trees as they are, for those too dense to unfold into a graph. A node's <i>message</i> has,
/// for each row of its separator, the sum over all that is below it. The trees count as one part.
/// </summary>
internal sealed class TreeWalk<T, TRing> : PartSums<T>
    where TRing : struct, ISemiring<T>
{
    private readonly Forest _forest;
    private readonly T[] _facts;
    private readonly TRing _ring;
    private T[]?[]? _messages;
    private StrongBox<T>? _total;
    private T[]? _byFact;

    /// <param name="forest">The trees.</param>
    /// <param name="facts">The value of each fact.</param>
    /// <param name="ring">The semiring.</param>
    public TreeWalk(Forest forest, T[] facts, TRing ring) => (_forest, _facts, _ring) = (forest, facts, ring);

    /// <summary>The sum over all solutions. On its own, it keeps a message only until that has been used.</summary>
    public override T Total(CancellationToken cancellation)
    {
        if (_total is null)
        {
            T[]?[] messages = _messages ?? Up(keepsAll: false, cancellation);
            _total = new(
                _forest.Roots.Aggregate(_ring.One, (product, root) => _ring.Multiply(product, messages[root]![0]))
            );
        }

        return _total.Value!;
    }

    public override T[] ByFact(CancellationToken cancellation) => _byFact ??= Down(cancellation);

    /// <summary>For each of some rows of a node, the sum over the solutions below that have it.</summary>
    public T[] SharesOf(int node, IntList rows, CancellationToken cancellation)
    {
        T[]?[] messages = Messages(cancellation);
        var shares = new T[rows.Count];
        for (int at = 0; at < shares.Length; at++)
        {
            shares[at] = Product(_forest.Nodes[node], rows[at], messages);
        }

        return shares;
    }

    /// <summary>
    /// Adds the facts of the solution that some picks lead to, each among the rows that fit a parent's.
    /// </summary>
    public override void Descend(Func<T[], int> pick, ulong[] facts, CancellationToken cancellation) =>
        _forest.Descend((node, rows) => pick(SharesOf(node, rows, cancellation)), facts);

    private T[]?[] Messages(CancellationToken cancellation) =>
        _messages ?? Once.Publish(ref _messages, Up(keepsAll: true, cancellation));

    private T[] NewZeros(long count)
    {
        var values = new T[count];
        for (int at = 0; at < values.Length && !EqualityComparer<T>.Default.Equals(_ring.Zero, default!); at++)
        {
            values[at] = _ring.Zero;
        }

        return values;
    }

    private T[]?[] Up(bool keepsAll, CancellationToken cancellation)
    {
        var messages = new T[]?[_forest.Nodes.Length];
        for (int index = 0; index < messages.Length; index++)
        {
            Forest.Node node = _forest.Nodes[index];
            T[] message = messages[index] = NewZeros(1L << (node.Width - node.OwnWidth));
            for (int word = 0; word < node.Rows.Length; word++)
            {
                cancellation.ThrowIfCancellationRequested();
                for (ulong rest = node.Rows[word]; rest != 0; rest &= rest - 1)
                {
                    int row = (word << 6) + Bits.Lowest(rest);
                    ref T sum = ref message[row >> node.OwnWidth];
                    sum = _ring.Add(sum, Product(node, row, messages));
                }
            }

            foreach (Forest.Child child in keepsAll ? [] : node.Children)
            {
                messages[child.Index] = null;
            }
        }

        return messages;
    }

    private T[] Down(CancellationToken cancellation)
    {
        T[] totals = NewZeros(_facts.Length);
        T[]?[] messages = Messages(cancellation);
        var contexts = new T[]?[messages.Length];
        T[] values = [.. _forest.Roots.Select(root => messages[root]![0])];
        T[] outsides = new T[values.Length];
        LeaveOutEach(_ring.One, values, outsides);
        for (int at = 0; at < values.Length; at++)
        {
            contexts[_forest.Roots[at]] = [outsides[at]];
        }

        for (int index = messages.Length - 1; index >= 0; index--)
        {
            HandDown(index, contexts, totals, cancellation);
            contexts[index] = null;
        }

        return totals;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Product(Forest.Node node, int row, T[]?[] messages)
    {
        T product = _facts[node.Own[0].FactAt(row)];
        for (int at = 1; at < node.Own.Length; at++)
        {
            product = _ring.Multiply(product, _facts[node.Own[at].FactAt(row)]);
        }

        foreach (Forest.Child child in node.Children)
        {
            product = _ring.Multiply(product, messages[child.Index]![child.EntryAt(row)]);
        }

        return product;
    }

    // A context has, for each row of a separator, the sum over all that is outside the subtree.
    private void HandDown(int index, T[]?[] contexts, T[] totals, CancellationToken cancellation)
    {
        T[]?[] messages = Messages(cancellation);
        Forest.Node node = _forest.Nodes[index];
        (T[] values, T[] outsides) = (new T[node.Children.Length], new T[node.Children.Length]);
        Array.ForEach(node.Children, child => contexts[child.Index] = NewZeros(messages[child.Index]!.Length));
        long count = 1L << node.Width;
        for (int row = 0; (row = (int)Bits.Next(node.Rows, row, count)) < count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            T outside = contexts[index]![row >> node.OwnWidth];
            foreach (Forest.OwnCell own in node.Own)
            {
                outside = _ring.Multiply(outside, _facts[own.FactAt(row)]);
            }

            for (int at = 0; at < values.Length; at++)
            {
                values[at] = messages[node.Children[at].Index]![node.Children[at].EntryAt(row)];
            }

            T whole = LeaveOutEach(outside, values, outsides);
            for (int at = 0; at < values.Length; at++)
            {
                ref T context = ref contexts[node.Children[at].Index]![node.Children[at].EntryAt(row)];
                context = _ring.Add(context, outsides[at]);
            }

            foreach (Forest.OwnCell own in node.Own)
            {
                totals[own.FactAt(row)] = _ring.Add(totals[own.FactAt(row)], whole);
            }
        }
    }

    // Gives each value the product of a factor and all the others, and returns that of all.
    private T LeaveOutEach(T factor, T[] values, T[] outsides)
    {
        for (int at = 0; at < values.Length; at++)
        {
            (outsides[at], factor) = (factor, _ring.Multiply(factor, values[at]));
        }

        T after = _ring.One;
        for (int at = values.Length - 1; at > 0; at--)
        {
            after = _ring.Multiply(after, values[at]);
            outsides[at - 1] = _ring.Multiply(outsides[at - 1], after);
        }

        return factor;
    }
}
