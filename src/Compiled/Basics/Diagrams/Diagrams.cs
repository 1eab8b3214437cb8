using System.Numerics;
using Compiled.Basics.Numbers;

namespace Compiled.Basics.Diagrams;

/// <summary>
/// Functions of some bits as ordered binary decision diagrams, with the highest level at the top. A diagram is
/// the number of its top node; children have lower numbers than their parents.
/// </summary>
internal sealed class Diagrams(int maxNodes, CancellationToken cancellation)
{
    public const int False = 0;
    public const int True = 1;

    private readonly List<Node> _nodes = [new(-1, False, False), new(-1, True, True)];
    private readonly Dictionary<Node, int> _numbers = [];
    private readonly Dictionary<(int, int, int), int> _known = [];
    private readonly Dictionary<long, int> _given = [];

    /// <summary>Gives what to throw once there are too many nodes.</summary>
    public Func<Exception> Refuse { get; init; } =
        () => new InvalidOperationException($"A decision diagram has more than {maxNodes} nodes.");

    public CancellationToken Cancellation => cancellation;

    public Node this[int diagram] => _nodes[diagram];

    public int Of(int level, bool value) => value ? Intern(level, False, True) : Intern(level, True, False);

    /// <summary>Whether the lowest levels, as the bits of a number, spell one of a set.</summary>
    public int Of(NumberSet numbers, int bits) => Of(numbers.Intervals, 0, bits);

    /// <summary>
    /// Whether some terms add up to between two bounds. Each has the amount of its first guard that holds, or zero.
    /// </summary>
    public int Within((int[] Guards, BigInteger[] Amounts)[] terms, BigInteger lower, BigInteger upper)
    {
        Dictionary<(int, BigInteger), int> known = [];
        var rests = new Interval[terms.Length + 1];
        for (int at = terms.Length - 1; at >= 0; at--)
        {
            BigInteger[] amounts = [0, .. terms[at].Amounts];
            rests[at] = new(rests[at + 1].First + amounts.Min(), rests[at + 1].Last + amounts.Max());
        }

        int mostTotals = maxNodes / Integers.Weight(rests[0].Count);
        return From(0, 0);

        int From(int at, BigInteger total)
        {
            (BigInteger least, BigInteger most) = (total + rests[at].First, total + rests[at].Last);
            if (least > upper || most < lower || (least >= lower && most <= upper))
            {
                return least >= lower && most <= upper ? True : False;
            }

            if (!known.TryGetValue((at, total), out int diagram))
            {
                CheckStack();
                cancellation.ThrowIfCancellationRequested();
                diagram = known.Count <= mostTotals ? From(at + 1, total) : throw Refuse();
                for (int option = terms[at].Guards.Length - 1; option >= 0; option--)
                {
                    diagram = Choose(
                        terms[at].Guards[option],
                        From(at + 1, total + terms[at].Amounts[option]),
                        diagram
                    );
                }

                known[(at, total)] = diagram;
            }

            return diagram;
        }
    }

    /// <summary>What is left of a function once one level has a value.</summary>
    public int Given(int diagram, int level, bool value)
    {
        Node node = _nodes[diagram];
        if (node.Level <= level)
        {
            return Branch(diagram, level, value);
        }

        long key = ((long)diagram << 16) + (2 * level) + (value ? 1 : 0);
        if (!_given.TryGetValue(key, out int result))
        {
            result = _given[key] = Decide(node.Level, Given(node.Low, level, value), Given(node.High, level, value));
        }

        return result;
    }

    public int And(int left, int right) => Choose(left, right, False);

    public int Or(int left, int right) => Choose(left, True, right);

    public int Same(int left, int right) => Choose(left, right, Not(right));

    public int Not(int diagram) => Choose(diagram, False, True);

    /// <summary>The one node with these parts. The caller applies its own rule for leaving a node out.</summary>
    public int Intern(int level, int low, int high)
    {
        var node = new Node(level, low, high);
        if (!_numbers.TryGetValue(node, out int number))
        {
            if (_nodes.Count > maxNodes)
            {
                throw Refuse();
            }

            cancellation.ThrowIfCancellationRequested();
            _numbers.Add(node, number = _nodes.Count);
            _nodes.Add(node);
        }

        return number;
    }

    /// <summary>The probability that a function holds, given each level's.</summary>
    public Scaled Probability(int diagram, double[] chances)
    {
        var values = new Scaled[Math.Max(True, diagram) + 1];
        values[True] = Scaled.One;
        for (int number = True + 1; number <= diagram; number++)
        {
            (int level, int low, int high) = _nodes[number];
            values[number] =
                (values[low] * Scaled.From(1 - chances[level])) + (values[high] * Scaled.From(chances[level]));
        }

        return values[diagram];
    }

    /// <summary>Refuses to go on where the stack is nearly full.</summary>
    public void CheckStack()
    {
        if (!DeepStack.HasRoom)
        {
            throw Refuse();
        }
    }

    private int Decide(int level, int low, int high) => low == high ? low : Intern(level, low, high);

    // The intervals are those that reach into the block of numbers that share all but some lowest bits with the first.
    private int Of(IReadOnlyList<Interval> intervals, BigInteger first, int bits)
    {
        BigInteger end = first + (BigInteger.One << bits);
        List<Interval> within = [.. intervals.Where(interval => interval.Last >= first && interval.First < end)];
        if (within.Count == 0 || (within[0].First <= first && within[0].Last >= end - 1))
        {
            return within.Count == 0 ? False : True;
        }

        return Decide(bits - 1, Of(within, first, bits - 1), Of(within, (first + end) >> 1, bits - 1));
    }

    private int Choose(int condition, int then, int otherwise)
    {
        if (condition <= True || then == otherwise)
        {
            return condition == True ? then : otherwise;
        }

        if ((then == True || then == condition) && (otherwise == False || otherwise == condition))
        {
            return condition;
        }

        if (!_known.TryGetValue((condition, then, otherwise), out int result))
        {
            CheckStack();
            int level = Math.Max(_nodes[condition].Level, Math.Max(_nodes[then].Level, _nodes[otherwise].Level));
            int low = Choose(
                Branch(condition, level, false),
                Branch(then, level, false),
                Branch(otherwise, level, false)
            );
            int high = Choose(
                Branch(condition, level, true),
                Branch(then, level, true),
                Branch(otherwise, level, true)
            );
            if (_known.Count > maxNodes)
            {
                _known.Clear();
            }

            result = Decide(level, low, high);
            _known[(condition, then, otherwise)] = result;
        }

        return result;
    }

    private int Branch(int diagram, int level, bool value) =>
        _nodes[diagram].Level != level ? diagram
        : value ? _nodes[diagram].High
        : _nodes[diagram].Low;

    public readonly record struct Node(int Level, int Low, int High);
}
