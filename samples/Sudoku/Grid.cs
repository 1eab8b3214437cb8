using System.ComponentModel.DataAnnotations;
using Compiled;

namespace Sudoku;

/// <summary>A filled sudoku. No plan fits it, and the budget of 0 leaves it to the solver without trying.</summary>
[ConstraintModel(Budget = 0)]
public sealed partial class Grid
{
    [Size(9, 9), Range(1, 9)]
    public int[,] Cells { get; init; } = new int[9, 9];

    private static IEnumerable<int> Nine => Enumerable.Range(0, 9);

    [Rule]
    private bool Rows => Nine.All(row => Logic.AllDifferent(Nine.Select(column => Cells[row, column])));

    [Rule]
    private bool Columns => Nine.All(column => Logic.AllDifferent(Nine.Select(row => Cells[row, column])));

    [Rule]
    private bool Boxes =>
        Nine.All(box => Logic.AllDifferent(Nine.Select(i => Cells[(box / 3 * 3) + (i / 3), (box % 3 * 3) + (i % 3)])));
}
