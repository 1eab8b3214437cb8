using Compiled.Basics;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Plans.Graphs.Sweeps;

/// <summary>
/// The clauses whose last cell is one cell. Each is filed under a value that it needs to be false, where it has one, so
/// that a cell with thousands of values costs only the few clauses that apply.
/// </summary>
internal sealed class CellClauses(int cell, int size)
{
    private readonly List<(int Cell, List<CellLiteral[]>?[] ByValue)> _byEarlier = [];
    private readonly List<CellLiteral[]> _others = [];
    private List<CellLiteral[]>?[]? _byOwnValue;

    public static CellClauses[] Sort(CellEncoding encoding, int[] position)
    {
        CellClauses[] all = [.. encoding.Sizes.Select((size, cell) => new CellClauses(cell, size))];
        foreach (int[] clause in encoding.Clauses)
        {
            encoding.Problem.Cnf.Checkpoint();
            CellLiteral[] literals = Array.ConvertAll(clause, encoding.ImageOf);
            int last = literals[0].Cell;
            foreach (CellLiteral literal in literals)
            {
                last = position[literal.Cell] > position[last] ? literal.Cell : last;
            }

            all[last].Add(literals, encoding.Sizes);
        }

        return all;
    }

    /// <summary>
    /// Adds to a list the values that the earlier cells' values allow, and returns the work that this took.
    /// </summary>
    public int ListAllowed(int[] values, IntList allowed)
    {
        var list = new Candidates(allowed, allowed.Count);
        foreach ((int earlier, List<CellLiteral[]>?[] byValue) in _byEarlier)
        {
            Apply(byValue[values[earlier]], values, ref list);
        }

        Apply(_others, values, ref list);
        list.Fill(size);
        int kept = list.Start;
        for (int at = list.Start; at < allowed.Count; at++)
        {
            values[cell] = allowed[at];
            List<CellLiteral[]>? own = _byOwnValue?[values[cell]];
            list.Work += 1 + (own?.Count ?? 0);
            if (own is null || AllHold(own, values))
            {
                allowed[kept++] = values[cell];
            }
        }

        allowed.Count = kept;
        return list.Work;
    }

    private static bool AllHold(List<CellLiteral[]> clauses, int[] values)
    {
        foreach (CellLiteral[] clause in clauses)
        {
            if (!Holds(clause, values, -1))
            {
                return false;
            }
        }

        return true;
    }

    private static bool Holds(CellLiteral[] clause, int[] values, int withoutCell)
    {
        foreach (CellLiteral literal in clause)
        {
            if (literal.Cell != withoutCell && values[literal.Cell] == literal.Value == literal.IsPositive)
            {
                return true;
            }
        }

        return false;
    }

    private void Add(CellLiteral[] clause, List<int> sizes)
    {
        // The larger the cell, the more rarely it has the value. The cell's own costs a look at each of its values.
        CellLiteral? trigger = null;
        foreach (CellLiteral literal in clause)
        {
            bool isBetter = trigger is not { } best || Merit(literal) > Merit(best);
            trigger = !literal.IsPositive && sizes[literal.Cell] > 2 && isBetter ? literal : trigger;
        }

        if (trigger is not { } chosen)
        {
            _others.Add(clause);
            return;
        }

        if (chosen.Cell != cell && !_byEarlier.Exists(entry => entry.Cell == chosen.Cell))
        {
            _byEarlier.Add((chosen.Cell, new List<CellLiteral[]>?[sizes[chosen.Cell]]));
        }

        List<CellLiteral[]>?[] byValue =
            chosen.Cell == cell
                ? _byOwnValue ??= new List<CellLiteral[]>?[size]
                : _byEarlier.Find(entry => entry.Cell == chosen.Cell).ByValue;
        (byValue[chosen.Value] ??= []).Add(clause);

        int Merit(CellLiteral literal) => literal.Cell == cell ? 0 : sizes[literal.Cell];
    }

    private void Apply(List<CellLiteral[]>? clauses, int[] values, ref Candidates list)
    {
        for (int index = 0; index < clauses?.Count; index++)
        {
            CellLiteral[] clause = clauses[index];
            list.Work++;
            if (Holds(clause, values, cell))
            {
                continue;
            }

            if (!list.IsFilled && Array.TrueForAll(clause, IsNoDenial))
            {
                list.FillFrom(clause, cell);
                continue;
            }

            list.Fill(size);
            int kept = list.Start;
            for (int at = list.Start; at < list.Values.Count; at++, list.Work++)
            {
                values[cell] = list.Values[at];
                list.Values[kept] = values[cell];
                kept += Holds(clause, values, -1) ? 1 : 0;
            }

            list.Values.Count = kept;
        }
    }

    private bool IsNoDenial(CellLiteral literal) => literal.IsPositive || literal.Cell != cell;

    /// <summary>The values still allowed, at the end of a list. Until it is filled, all are.</summary>
    private struct Candidates(IntList values, int start)
    {
        public readonly IntList Values => values;

        public readonly int Start => start;

        public bool IsFilled { get; private set; }

        public int Work { get; set; }

        public void Fill(int size)
        {
            for (int value = 0; value < size && !IsFilled; value++)
            {
                values.Add(value);
            }

            IsFilled = true;
        }

        public void FillFrom(CellLiteral[] clause, int cell)
        {
            foreach (CellLiteral literal in clause)
            {
                if (literal.Cell == cell)
                {
                    values.Add(literal.Value);
                }
            }

            IsFilled = true;
        }
    }
}
