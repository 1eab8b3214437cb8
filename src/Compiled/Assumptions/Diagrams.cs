using Compiled.Numbers;
using Compiled.Walks;

namespace Compiled.Assumptions;

/// <summary>
/// Functions of the assumptions as ordered binary decision diagrams, with the highest level at the top. A diagram is
/// the number of its top node; children have lower numbers than their parents.
/// </summary>
internal sealed class Diagrams(int maxNodes, CancellationToken cancellation)
{
    public const int False = 0;
    public const int True = 1;

    private readonly List<Node> _nodes = [new(-1, False, False), new(-1, True, True)];
    private readonly Dictionary<Node, int> _numbers = [];
    private readonly Dictionary<(int, int, int), int> _known = [];

    public Node this[int diagram] => _nodes[diagram];

    public int Of(int level, bool value) => value ? Intern(level, False, True) : Intern(level, True, False);

    public int And(int left, int right) => Choose(left, right, False);

    public int Or(int left, int right) => Choose(left, True, right);

    public int Not(int diagram) => Choose(diagram, False, True);

    /// <summary>The one node with these parts. The caller applies its own rule for leaving a node out.</summary>
    public int Intern(int level, int low, int high)
    {
        var node = new Node(level, low, high);
        if (!_numbers.TryGetValue(node, out int number))
        {
            if (_nodes.Count > maxNodes)
            {
                throw new InvalidOperationException(
                    $"The assumptions are too entangled: their decision diagram has more than {maxNodes} nodes. "
                        + "Fix some of them with choices, or split the model."
                );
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

            result = low == high ? low : Intern(level, low, high);
            _known[(condition, then, otherwise)] = result;
        }

        return result;
    }

    private int Branch(int diagram, int level, bool value) =>
        _nodes[diagram].Level != level ? diagram
        : value ? _nodes[diagram].High
        : _nodes[diagram].Low;

    public readonly record struct Node(int Level, int Low, int High);

    /// <summary>Makes a walk give the function "some solution has these assumptions".</summary>
    public readonly struct Projecting(Diagrams diagrams) : ISemiring<int>
    {
        public int Zero => False;

        public int One => True;

        public int Add(int left, int right) => diagrams.Or(left, right);

        public int Multiply(int left, int right) => diagrams.And(left, right);
    }
}
