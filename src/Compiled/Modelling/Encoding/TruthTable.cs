using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Modelling.Encoding;

/// <summary>
/// A function of a few many-valued variables, row by row, with the first variable changing fastest. It spells itself
/// out as clauses with no helper, by growing each forbidden row into as large a forbidden box as it can.
/// </summary>
/// <param name="literals">For each variable, the literal of each value.</param>
/// <param name="rows">For each row, whether the function holds.</param>
/// <param name="cancellation">Ends the work early.</param>
internal sealed class TruthTable(int[][] literals, bool[] rows, CancellationToken cancellation)
{
    private readonly int[] _strides = FindStrides(literals);

    /// <summary>Clauses that forbid just the rows where the function is <paramref name="forbidden"/>.</summary>
    public List<int[]> Forbid(bool forbidden)
    {
        List<int[]> clauses = [];
        bool[] isCovered = new bool[rows.Length];
        var box = new IntList[literals.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            if (rows[row] == forbidden && !isCovered[row])
            {
                cancellation.ThrowIfCancellationRequested();
                Grow(box, row, forbidden);
                Cover(box, box.Length - 1, 0, isCovered);
                clauses.Add(ClauseAgainst(box));
            }
        }

        return clauses;
    }

    private static int[] FindStrides(int[][] literals)
    {
        int[] strides = new int[literals.Length];
        for (int i = 0; i < strides.Length; i++)
        {
            strides[i] = i == 0 ? 1 : strides[i - 1] * literals[i - 1].Length;
        }

        return strides;
    }

    // Whole variables are freed first, since each of those shortens the clause; single values come after.
    private void Grow(IntList[] box, int row, bool forbidden)
    {
        for (int i = 0; i < box.Length; i++)
        {
            (box[i] ??= new IntList()).Clear();
            box[i].Add(row / _strides[i] % literals[i].Length);
        }

        for (int pass = 0; pass < 2; pass++)
        {
            for (int i = 0; i < box.Length; i++)
            {
                if (box[i].Count == 1 && (pass == 0 || literals[i].Length > 2))
                {
                    Widen(box, i, forbidden, isAllOrNothing: pass == 0);
                }
            }
        }
    }

    private void Widen(IntList[] box, int variable, bool forbidden, bool isAllOrNothing)
    {
        IntList values = box[variable];
        for (int value = 0; value < literals[variable].Length; value++)
        {
            if (value == values[0])
            {
                continue;
            }

            if (AreAll(box, box.Length - 1, variable, value * _strides[variable], forbidden))
            {
                values.Add(value);
            }
            else if (isAllOrNothing)
            {
                values.Count = 1;
                return;
            }
        }
    }

    private bool AreAll(IntList[] box, int variable, int skipped, int row, bool expected)
    {
        if (variable < 0 || variable == skipped)
        {
            return variable < 0 ? rows[row] == expected : AreAll(box, variable - 1, skipped, row, expected);
        }

        for (int i = 0; i < box[variable].Count; i++)
        {
            if (!AreAll(box, variable - 1, skipped, row + (box[variable][i] * _strides[variable]), expected))
            {
                return false;
            }
        }

        return true;
    }

    private void Cover(IntList[] box, int variable, int row, bool[] isCovered)
    {
        if (variable < 0)
        {
            isCovered[row] = true;
            return;
        }

        for (int i = 0; i < box[variable].Count; i++)
        {
            Cover(box, variable - 1, row + (box[variable][i] * _strides[variable]), isCovered);
        }
    }

    private int[] ClauseAgainst(IntList[] box)
    {
        List<int> clause = [];
        for (int i = 0; i < box.Length; i++)
        {
            if (box[i].Count == 1 && literals[i].Length > 1)
            {
                clause.Add(Literal.Not(literals[i][box[i][0]]));
            }
            else if (box[i].Count < literals[i].Length)
            {
                clause.AddRange(literals[i].Except(box[i].ToArray().Select(value => literals[i][value])));
            }
        }

        return [.. clause];
    }
}
