using Compiled.Basics;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts.Mixing;

/// <summary>What some choices leave of a terrain's cells.</summary>
internal sealed class OpenCells
{
    /// <param name="terrain">The terrain.</param>
    /// <param name="tables">Its tables, if it has any.</param>
    /// <param name="trail">Has the values that the choices rule out, and no decision.</param>
    /// <param name="ranged">The literals in those choices that only the solver knows how to keep.</param>
    public OpenCells(Terrain terrain, CellTables? tables, Trail trail, int[] ranged)
    {
        HasRanges = ranged.Length > 0;
        Allowed = new ulong[terrain.Cells.Length];
        for (int cell = 0; cell < Allowed.Length; cell++)
        {
            for (int value = 0; value < terrain.Cells[cell].Length; value++)
            {
                Allowed[cell] |= trail.Values[terrain.Cells[cell][value]] >= 0 ? 1UL << value : 0;
            }
        }

        // Neighbours that follow each other would make the processor wait for each result.
        HashSet<int> pinned = [.. terrain.ScopeOf(ranged)];
        Movable = [.. All.Where(cell => tables?.IsPinned[cell] == false && !pinned.Contains(cell))];
        new SplitMix(1).Shuffle(Movable, 0, Movable.Length);
    }

    public bool HasRanges { get; }

    /// <summary>For each cell, a bit for each value that is not ruled out.</summary>
    public ulong[] Allowed { get; }

    /// <summary>The cells that have several values left.</summary>
    public IEnumerable<int> All => Enumerable.Range(0, Allowed.Length).Where(cell => Bits.Count(Allowed[cell]) > 1);

    /// <summary>Those of them that may change alone, in the order in which to redraw them.</summary>
    public int[] Movable { get; }
}
