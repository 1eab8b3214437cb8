// Runs: slowly
// Prints: 67484214900 106667
// Warns: CMP013
Space<Field> seen = Field.All.With([
    Field.Vars.Mines[0, 0].Is(false), Field.Vars.Clues[0, 0].Is(1), Field.Vars.Mines[0, 1].Is(false), Field.Vars.Clues[0, 1].Is(2)]);
Console.WriteLine($"{seen.Count()} {Math.Round(1e6 * seen.Probability(Field.Vars.Mines[8, 8].Is(true)))}");

[ConstraintModel]
public partial class Field
{
    [Size(9, 9)] public bool[,] Mines { get; init; } = new bool[9, 9];
    [Size(9, 9), Range(0, 8)] public int[,] Clues { get; init; } = new int[9, 9];

    bool At(int r, int c) => r is >= 0 and < 9 && c is >= 0 and < 9 && Mines[r, c];
    int Around(int r, int c) => Enumerable.Range(0, 9).Count(i => i != 4 && At(r + i / 3 - 1, c + i % 3 - 1));

    [Rule] bool Ten => Mines.Cast<bool>().Count(mine => mine) == 10;
    [Rule] bool Honest => Enumerable.Range(0, 81).All(i => Clues[i / 9, i % 9] == Around(i / 9, i % 9));
}
