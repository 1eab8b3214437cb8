using System.Numerics;
using Compiled.Numbers;

namespace Compiled.Plans;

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

    /// <summary>What to say once there are too many nodes.</summary>
    public string Refusal { get; init; } = $"A decision diagram has more than {maxNodes} nodes.";

    public Node this[int diagram] => _nodes[diagram];

    public int Of(int level, bool value) => value ? Intern(level, False, True) : Intern(level, True, False);

    /// <summary>Whether the lowest levels, as the bits of a number, spell one of a set.</summary>
    public int Of(NumberSet numbers, int bits) => Of(numbers.Intervals, 0, bits);

    /// <summary>Whether the amounts of the levels that are true add up to between two bounds.</summary>
    public int Within(BigInteger[] amounts, BigInteger lower, BigInteger upper)
    {
        Dictionary<(int, BigInteger), int> known = [];
        var ranges = new Interval[amounts.Length + 1];
        for (int level = 0; level < amounts.Length; level++)
        {
            ranges[level + 1] = new(
                ranges[level].First + BigInteger.Min(0, amounts[level]),
                ranges[level].Last + BigInteger.Max(0, amounts[level])
            );
        }

        return Below(amounts.Length, 0);

        int Below(int level, BigInteger total)
        {
            (BigInteger least, BigInteger most) = (total + ranges[level].First, total + ranges[level].Last);
            return least > upper || most < lower ? False
                : least >= lower && most <= upper ? True
                : known.TryGetValue((level, total), out int diagram) ? diagram
                : known[(level, total)] = Decide(
                    level - 1,
                    Below(level - 1, total),
                    Below(level - 1, total + amounts[level - 1])
                );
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
                throw new InvalidOperationException(Refusal);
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
