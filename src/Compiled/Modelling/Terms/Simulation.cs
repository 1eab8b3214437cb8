using System.Numerics;
using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Modelling.Terms;

/// <summary>Evaluates a formula on every assignment of its variables, 64 rows at a time.</summary>
internal sealed class Simulation
{
    private const long MostSteps = 1L << 28;
    private const long StepsToCollect = 64;
    private const long StepsForRow = 16;

    private readonly Circuit _circuit;
    private readonly int[] _gates;
    private readonly Dictionary<int, int> _slots = [];
    private readonly ulong[] _words;
    private readonly long[] _totals = new long[64];

    // For each gate, its inputs: twice their slot, plus one if negated.
    private readonly int[][] _inputs;

    private Simulation(Circuit circuit, int formula)
    {
        _circuit = circuit;
        var pending = new Stack<int>([formula & ~1]);
        while (pending.Count > 0)
        {
            circuit.Cancellation.ThrowIfCancellationRequested();
            int gate = pending.Pop();
            if (!_slots.ContainsKey(gate))
            {
                _slots.Add(gate, 0);
                Array.ForEach(circuit.InputsOf(gate), input => pending.Push(input & ~1));
            }
        }

        _gates = [.. _slots.Keys.OrderBy(gate => gate)];
        for (int slot = 0; slot < _gates.Length; slot++)
        {
            _slots[_gates[slot]] = slot;
        }

        _inputs = Array.ConvertAll(_gates, gate =>
            Array.ConvertAll(circuit.InputsOf(gate), input => (_slots[input & ~1] << 1) | (input & 1))
        );
        _words = new ulong[_gates.Length];
    }

    /// <summary>
    /// The formula's value in each row, with the first variable changing fastest; null if that is too much work, or if
    /// it has too few gates to be worth it.
    /// </summary>
    public static bool[]? Run(
        Circuit circuit,
        int formula,
        int[] variables,
        int rowCount,
        ref long stepsLeft,
        int leastGates = 0
    )
    {
        if (stepsLeft < 0)
        {
            return null;
        }

        var simulation = new Simulation(circuit, formula);
        long steps = simulation._inputs.Sum(inputs => Math.Max(1L, inputs.Length / 2)) * (rowCount >> 6);
        bool isLeft = steps > MostSteps || simulation._gates.Length < leastGates;
        stepsLeft -= (StepsToCollect * simulation._gates.Length) + (isLeft ? 0 : steps + (StepsForRow * rowCount));
        if (isLeft)
        {
            return null;
        }

        int[][] slots = Array.ConvertAll(variables, variable =>
            Array.ConvertAll(circuit.ValuesOf(variable), simulation.SlotOfValue)
        );
        bool[] rows = new bool[rowCount];
        for (int start = 0; start < rowCount; start += 64)
        {
            circuit.Cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(64, rowCount - start);
            ulong word = simulation.Evaluate(slots, start, count);
            for (int bit = 0; bit < count; bit++)
            {
                rows[start + bit] = ((word >> bit) & 1) != 0 != Circuit.IsNegated(formula);
            }
        }

        return rows;
    }

    private int SlotOfValue(int formula) =>
        !Circuit.IsNegated(formula) && _slots.TryGetValue(formula, out int slot) ? slot : -1;

    private ulong Read(int input) => _words[input >> 1] ^ (0 - (ulong)(input & 1));

    private ulong Evaluate(int[][] slots, int start, int count)
    {
        Array.Clear(_words, 0, _words.Length);
        for (int bit = 0; bit < count; bit++)
        {
            int rest = start + bit;
            foreach (int[] values in slots)
            {
                rest = Math.DivRem(rest, values.Length, out int code);
                if (values[code] >= 0)
                {
                    _words[values[code]] |= 1UL << bit;
                }
            }
        }

        for (int slot = 0; slot < _gates.Length; slot++)
        {
            Gate gate = _circuit[_gates[slot]];
            _words[slot] = gate.Kind switch
            {
                GateKind.Constant => ulong.MaxValue,
                GateKind.And => Read(_inputs[slot][0]) & Read(_inputs[slot][1]),
                GateKind.Sum => EvaluateSum(_circuit.SumOf(gate), _inputs[slot]),
                _ => _words[slot],
            };
        }

        return _words[^1];
    }

    private ulong EvaluateSum(BoundedSum sum, int[] inputs)
    {
        Array.Clear(_totals, 0, _totals.Length);
        int next = 0;
        foreach (Summand term in sum.Terms)
        {
            foreach (BigInteger exact in term.Amounts)
            {
                long amount = (long)exact;
                for (ulong rows = Read(inputs[next++]); rows != 0; rows &= rows - 1)
                {
                    _totals[Bits.Lowest(rows)] += amount;
                }
            }
        }

        (long lower, long upper) = ((long)sum.Lower, (long)sum.Upper);
        ulong word = 0;
        for (int bit = 0; bit < 64; bit++)
        {
            word |= _totals[bit] >= lower && _totals[bit] <= upper ? 1UL << bit : 0;
        }

        return word;
    }
}
