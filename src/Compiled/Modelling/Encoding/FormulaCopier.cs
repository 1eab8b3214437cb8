using Compiled.Basics;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Modelling.Encoding;

/// <summary>Copies formulas over a model from one circuit to another, with their helpers. It only reads the first.</summary>
internal sealed class FormulaCopier(ModelFormulas source, ModelFormulas target)
{
    // For each gate of the source so far, its formula in the target. A gate's inputs come before it.
    private readonly Dictionary<int, int> _copies = new() { [Circuit.True] = Circuit.True };
    private readonly Queue<(BinaryNumber From, BinaryNumber To)> _undefined = [];

    public int Copy(int formula)
    {
        int copy = CopyGates(formula);

        // A number's definition reads its own bits, so it comes after them.
        while (_undefined.Count > 0)
        {
            (BinaryNumber from, BinaryNumber to) = _undefined.Dequeue();
            to.Definition = CopyGates(from.Definition);
        }

        return copy;
    }

    private int Known(int formula) => Literal.Substitute(formula, _copies[formula & ~1]);

    private int CopyGates(int formula)
    {
        SortedSet<int> gates = [];
        var pending = new Stack<int>([formula]);
        while (pending.Count > 0)
        {
            target.Circuit.Cancellation.ThrowIfCancellationRequested();
            if ((pending.Pop() & ~1) is int gate && !_copies.ContainsKey(gate) && gates.Add(gate))
            {
                Array.ForEach(VariableOf(gate)?.Meanings ?? source.Circuit.InputsOf(gate), pending.Push);
            }
        }

        foreach (int gate in gates.Where(gate => !_copies.ContainsKey(gate)))
        {
            Add(gate);
        }

        return Known(formula);
    }

    private CircuitVariable? VariableOf(int gate) =>
        source.Circuit[gate] is { Kind: GateKind.Value } value ? source.Circuit.VariableAt(value.Left) : null;

    private void Add(int gate)
    {
        Gate own = source.Circuit[gate];
        if (own.Kind == GateKind.And)
        {
            _copies[gate] = target.Circuit.And(Known(own.Left), Known(own.Right));
        }
        else if (own.Kind == GateKind.Sum)
        {
            BoundedSum sum = source.Circuit.SumOf(own);
            _copies[gate] = target.Circuit.Sum(
                sum.Terms.Select(term => term with { Literals = Array.ConvertAll(term.Literals, Known) }),
                sum.Lower,
                sum.Upper
            );
        }
        else if (source.LiteralOf(gate) is { } literal)
        {
            _copies[gate] = target.OfLiteral(literal);
        }
        else if (VariableOf(gate) is { Meanings: { } meanings } name)
        {
            Match(name.Values, target.Circuit.Name(Array.ConvertAll(meanings, Known)));
        }
        else
        {
            BinaryNumber from = VariableOf(gate)!.Number!;
            BinaryNumber to = target.Circuit.AddNumber(from.Bits.Length, own.IsHidden);
            _undefined.Enqueue((from, to));
            Match(from.Bits, to.Bits);
        }
    }

    private void Match(int[] from, int[] to)
    {
        for (int at = 0; at < from.Length; at++)
        {
            _copies[from[at] & ~1] = Literal.Substitute(from[at], to[at]);
        }
    }
}
