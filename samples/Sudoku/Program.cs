using Compiled;
using Sudoku;

Space<Grid> puzzle = Puzzle.Make(
    args is [string text] && int.TryParse(text, out int seed) ? new Random(seed) : new Random()
);
Console.WriteLine($"{Puzzle.Draw(puzzle)}\n");

// The empty grid cannot be counted, but what the clues leave can.
Console.WriteLine($"{puzzle.Choices.Count} clues, {puzzle.Count()} solution.");
Console.WriteLine($"Without \"{puzzle.Choices[0]}\" there would be {puzzle.Without([puzzle.Choices[0]]).Count()}.\n");
Console.WriteLine(Puzzle.Draw(Grid.All.WithValuesOf(puzzle.Solve())));
