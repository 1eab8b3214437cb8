using System.Numerics;
using Compiled.Basics.Diagrams;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;

namespace Compiled.Plans;

/// <summary>The codes of a wide variable that some solution has, as a decision diagram of its bits.</summary>
internal sealed class PossibleCodes
{
    private const int MostNodes = 1 << 24;

    private readonly WideCoding _coding;

    // The diagram's own nodes, children first, with the patterns under each, counting its own level and those below.
    private readonly List<Diagrams.Node> _nodes = [new(-1, 0, 0), new(-1, 1, 1)];
    private readonly List<BigInteger> _counts = [0, 1];
    private readonly int _root;

    private PossibleCodes(WideCoding coding, Diagrams diagrams, int diagram)
    {
        _coding = coding;
        _root = Copy(diagrams, diagram, new() { [Diagrams.False] = Diagrams.False, [Diagrams.True] = Diagrams.True });
        Count = CountUnder(_root, coding.Bits.Length);
    }

    public BigInteger Count { get; }

    /// <summary>The code at a position.</summary>
    public BigInteger this[BigInteger position]
    {
        get
        {
            (BigInteger pattern, int node) = (0, _root);
            for (int bit = _coding.Bits.Length - 1; bit >= 0; bit--)
            {
                BigInteger withoutBit = CountUnder(Branch(node, bit, false), bit);
                bool hasBit = position >= withoutBit;
                position -= hasBit ? withoutBit : 0;
                (pattern, node) = ((pattern << 1) + (hasBit ? 1 : 0), Branch(node, bit, hasBit));
            }

            return _coding.CodeOf(pattern);
        }
    }

    /// <summary>The codes whose patterns a function of the variable's bits allows.</summary>
    public static PossibleCodes Of(
        ModelVariable variable,
        Func<Diagrams, int> findFunction,
        CancellationToken cancellation
    )
    {
        var diagrams = new Diagrams(MostNodes, cancellation)
        {
            Refuse = () =>
                new InvalidOperationException(
                    $"The possible values of {variable.Name} are too scattered to list. Use Bounds or Allows."
                ),
        };
        return new PossibleCodes(variable.Wide!, diagrams, findFunction(diagrams));
    }

    public bool Contains(BigInteger code)
    {
        (BigInteger pattern, int node) = (_coding.Patterns[code], _root);
        while (node > Diagrams.True)
        {
            node = Integers.HasBit(pattern, _nodes[node].Level) ? _nodes[node].High : _nodes[node].Low;
        }

        return node == Diagrams.True;
    }

    /// <summary>Whether two sets of one variable's codes are the same. Equal diagrams are numbered alike.</summary>
    public bool IsSameAs(PossibleCodes other) => _root == other._root && _nodes.SequenceEqual(other._nodes);

    private int Branch(int node, int bit, bool value) =>
        _nodes[node].Level != bit ? node
        : value ? _nodes[node].High
        : _nodes[node].Low;

    // How many settings of the lowest bits a node allows.
    private BigInteger CountUnder(int node, int bits) => _counts[node] << (bits - 1 - _nodes[node].Level);

    private int Copy(Diagrams diagrams, int diagram, Dictionary<int, int> copies)
    {
        if (!copies.TryGetValue(diagram, out int copy))
        {
            (int level, int low, int high) = diagrams[diagram];
            var node = new Diagrams.Node(level, Copy(diagrams, low, copies), Copy(diagrams, high, copies));
            _counts.Add(CountUnder(node.Low, level) + CountUnder(node.High, level));
            _nodes.Add(node);
            copy = copies[diagram] = _nodes.Count - 1;
        }

        return copy;
    }
}
