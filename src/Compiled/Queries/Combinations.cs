using System.Numerics;
using Compiled.Basics;
using Compiled.Plans;
using Compiled.Plans.Combining;

namespace Compiled.Queries;

/// <summary>
/// The combinations of some variables' values that a solution has. Propagation is exact, so the listing never backs out
/// of a dead end, and the variables may lie anywhere in the plan. A wide variable is gone through bit by bit.
/// </summary>
internal sealed class Combinations(VariableImage[] variables)
{
    public const int MostValues = 1 << 26;

    // The rows, one after another: each a variable's code, or for a wide one that code's place in the second list.
    private readonly IntList _entries = new();
    private List<BigInteger>? _wideCodes;

    public int Count { get; private set; }

    public BigInteger[] this[int row] =>
        [.. variables.Select((variable, column) => CodeOf(variable, _entries[(row * variables.Length) + column]))];

    public static InvalidOperationException TooMany(int variables, BigInteger rows, bool hasWide) =>
        new(
            $"The marginal on {(variables == 1 ? "this variable" : $"these {variables} variables")} "
                + $"has more than {rows} rows, which is too many to list. "
                + (
                    hasWide
                        ? "Use Bounds for a wide variable, or narrow it with a choice."
                        : "Ask for fewer variables, or mark the others [Hidden] and use Count and Enumerate."
                )
        );

    /// <summary>Lists them under a propagator's choices, which have a solution.</summary>
    public void Fill(Propagator propagator, CancellationToken cancellation)
    {
        VariableImage[] digits = [.. variables.SelectMany(variable => variable.Digits)];
        int floor = propagator.Depth;
        int[] row = Array.ConvertAll(digits, _ => -1);
        int at = digits.Length == 0 ? -1 : 0;
        Count = digits.Length == 0 ? 1 : 0;
        while (at >= 0)
        {
            propagator.PopTo(floor + at);
            if (++row[at] == digits[at].Literals.Length)
            {
                row[at--] = -1;
                cancellation.ThrowIfCancellationRequested();
            }
            else if (at < digits.Length - 1)
            {
                at += propagator.TryPush(digits[at].Only(row[at])) ? 1 : 0;
            }
            else if (propagator.Admits(digits[at].Literals[row[at]]))
            {
                Add(row);
            }
        }
    }

    private BigInteger CodeOf(VariableImage variable, int entry) => variable.Wide is null ? entry : _wideCodes![entry];

    private void Add(int[] digits)
    {
        if (_entries.Count + variables.Length > MostValues)
        {
            throw TooMany(variables.Length, Count, _wideCodes is not null);
        }

        int at = 0;
        foreach (VariableImage variable in variables)
        {
            if (variable.Wide is not { } wide)
            {
                _entries.Add(digits[at++]);
                continue;
            }

            BigInteger pattern = 0;
            for (int end = at + wide.Bits.Length; at < end; at++)
            {
                pattern = (pattern << 1) + digits[at];
            }

            _entries.Add((_wideCodes ??= []).Count);
            _wideCodes.Add(wide.CodeOf(pattern));
        }

        Count++;
    }
}
