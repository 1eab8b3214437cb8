using Compiled;

namespace Sudoku;

/// <summary>A puzzle is a space: the grids that have its clues.</summary>
public static class Puzzle
{
    /// <summary>A random puzzle with one solution, and with no clue to spare.</summary>
    public static Space<Grid> Make(Random random)
    {
        Space<Grid> puzzle = Grid.All.WithValuesOf(Grid.Sample(random));
        Choice<Grid>[] clues = [.. puzzle.Choices];
        random.Shuffle(clues);
        foreach (Choice<Grid> clue in clues)
        {
            // A clue is spare if the others allow nothing else in its cell.
            Space<Grid> without = puzzle.Without([clue]);
            puzzle = without.Allows(clue.Not()) ? puzzle : without;
        }

        return puzzle;
    }

    /// <summary>The grid with just a puzzle's clues in it.</summary>
    public static string Draw(Space<Grid> puzzle)
    {
        var clues = puzzle.Choices.ToDictionary(clue => clue.Variable, clue => clue.Values[0]);
        return string.Join(
            '\n',
            Grid.Vars.Chunk(9).Select(row => string.Join(' ', row.Select(cell => clues.GetValueOrDefault(cell) ?? ".")))
        );
    }
}
