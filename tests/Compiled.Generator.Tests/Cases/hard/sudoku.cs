// Runs: slowly
// Prints: 329145876568237149147869235874513692691724358235986417916472583783651924452398761 1 336 True
// Warns: CMP013
Space<Sudoku> With(string clues) =>
    Sudoku.All.With(Enumerable.Range(0, 81).Where(i => clues[i] != '.').Select(i => Sudoku.Vars.Cells[i / 9, i % 9].Is(clues[i] - '0')));

Space<Sudoku> puzzle = With("....4...656.....49..7...2.....5.....6..7..3.8.35..6........2..37.....9..4.2.9.7..");
Console.WriteLine(string.Concat(puzzle.Solve().Cells.Cast<int>()));
Console.WriteLine(puzzle.Count());
Console.WriteLine(With(".........56.....49..7...2.....5.....6..7..3.8.35..6........2..37.....9..4.2.9.7..").Count());
Console.WriteLine(Sudoku.Sample().IsValid());

[ConstraintModel]
public partial class Sudoku
{
    [Size(9, 9), Range(1, 9)] public int[,] Cells { get; init; } = new int[9, 9];

    static IEnumerable<int> Nine => Enumerable.Range(0, 9);

    [Rule] bool Rows => Nine.All(r => Logic.AllDifferent(Nine.Select(c => Cells[r, c])));
    [Rule] bool Columns => Nine.All(c => Logic.AllDifferent(Nine.Select(r => Cells[r, c])));
    [Rule] bool Boxes => Nine.All(b => Logic.AllDifferent(Nine.Select(i => Cells[b / 3 * 3 + i / 3, b % 3 * 3 + i % 3])));
}
