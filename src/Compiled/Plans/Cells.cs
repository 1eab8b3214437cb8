using System.Runtime.CompilerServices;
using Compiled.Basics;
using Compiled.Basics.BitTables;
using Compiled.Modelling.Theories;

namespace Compiled.Plans;

/// <summary>
/// The plan's own variables. A cell has a few values, and stands for one Boolean variable or for a whole group of
/// which at most one holds. A <i>fact</i> says that a cell has a value; a plan's literals are over facts. Cell 0 has
/// only fact 0, the constant true.
/// </summary>
/// <remarks>A cell's facts are aligned so that, in a set of facts, they form that cell's bit table.</remarks>
internal sealed class Cells
{
    public Cells(int[] sizes)
    {
        Sizes = sizes;
        First = new int[sizes.Length];
        Widths = new int[sizes.Length];
        for (int cell = 0; cell < sizes.Length; cell++)
        {
            Widths[cell] = Bits.Needed(sizes[cell]);
            int span = 1 << Widths[cell];
            int alignment = Math.Min(span, 64);
            First[cell] = (Facts + alignment - 1) & -alignment;
            Facts = First[cell] + span;
        }

        CellOf = new int[Facts];
        for (int cell = 0; cell < sizes.Length; cell++)
        {
            for (int value = 0; value < sizes[cell]; value++)
            {
                CellOf[First[cell] + value] = cell;
            }
        }
    }

    public int Count => Sizes.Length;

    /// <summary>One more than the highest fact, counting the gaps that alignment leaves.</summary>
    public readonly int Facts;

    public readonly int[] Sizes;

    /// <summary>For each cell, the fact of its first value.</summary>
    public readonly int[] First;

    /// <summary>For each cell, how many of a table's variables it takes.</summary>
    public readonly int[] Widths;

    public readonly int[] CellOf;

    public int WidthOf(int[] cells)
    {
        int width = 0;
        foreach (int cell in cells)
        {
            width += Widths[cell];
        }

        return width;
    }

    /// <summary>The facts under which a literal holds.</summary>
    public IEnumerable<int> FactsOf(int literal)
    {
        int fact = Literal.Variable(literal);
        return Literal.IsPositive(literal)
            ? [fact]
            : Enumerable.Range(First[CellOf[fact]], Sizes[CellOf[fact]]).Where(other => other != fact);
    }

    /// <summary>Whether a literal holds under some fact of a set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admits(ulong[] facts, int literal) =>
        Literal.IsPositive(literal)
            ? Bits.Has(facts, Literal.Variable(literal))
            : HasOther(facts, Literal.Variable(literal));

    private bool HasOther(ulong[] facts, int fact)
    {
        int cell = CellOf[fact];
        if (Widths[cell] <= Word.Width)
        {
            return (facts[fact >> 6] & (Word.Full(Widths[cell]) << First[cell]) & ~(1UL << fact)) != 0;
        }

        int end = First[cell] + Sizes[cell];
        long first = Bits.Next(facts, First[cell], end);
        return (first == fact ? Bits.Next(facts, fact + 1, end) : first) < end;
    }
}
