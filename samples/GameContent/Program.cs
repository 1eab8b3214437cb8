using Compiled;
using GameContent;

Random random = args is [string text] && int.TryParse(text, out int seed) ? new Random(seed) : new Random();
for (int i = 0; i < 5; i++)
{
    Console.WriteLine(Character.Sample(random));
}

Console.WriteLine(
    "A mage is an elf with probability "
        + $"{Character.Given(new() { Calling = Calling.Mage }).Probability(Character.Vars.Kin.Is(Kin.Elf)):F3}"
);
Console.WriteLine();

// Sea down the left side, and a forest in the far corner.
Space<Coast> coasts = Coast
    .Given(new() { Map = { [0, Coast.Columns - 1] = Tile.Forest } })
    .With(Enumerable.Range(0, Coast.Rows).Select(row => Coast.Vars.Map[row, 0].Is(Tile.Water)));
Coast coast = coasts.Sample(random);
for (int row = 0; row < Coast.Rows; row++)
{
    for (int column = 0; column < Coast.Columns; column++)
    {
        (Console.ForegroundColor, string glyph) = coast.Map[row, column] switch
        {
            Tile.Water => (ConsoleColor.Blue, "~~"),
            Tile.Sand => (ConsoleColor.Yellow, ".."),
            Tile.Grass => (ConsoleColor.Green, "\"\""),
            _ => (ConsoleColor.DarkGreen, "^^"),
        };
        Console.Write(glyph);
    }

    Console.WriteLine();
}

Console.ResetColor();
Console.WriteLine($"One of {coasts.Count()} coasts.");
