// Runs: slowly
// Prints: True 20 Deep,Water,Sand
// Warns: CMP013
var random = new Random(1);
List<Map> maps = [.. Enumerable.Range(0, 20).Select(_ => Map.Sample(random))];
Console.WriteLine($"{maps.All(map => map.IsValid())} {maps.Select(map => string.Concat(map.Tiles.Cast<Tile>())).Distinct().Count()}");
Console.WriteLine(string.Join(",", Map.All.With(Map.Vars.Tiles[9, 9].Is(Tile.Deep)).Possible(Map.Vars.Tiles[10, 10])));

public enum Tile { Deep, Water, Sand, Grass, Forest, Hill, Mountain }

[ConstraintModel]
public partial class Map
{
    const int N = 30;

    [Size(N, N)] public Tile[,] Tiles { get; init; } = new Tile[N, N];

    [Rule]
    bool Smooth()
    {
        for (int r = 0; r < N; r++)
        for (int c = 0; c < N; c++)
        {
            if (r > 0 && Math.Abs(Tiles[r, c] - Tiles[r - 1, c]) > 1) return false;
            if (c > 0 && Math.Abs(Tiles[r, c] - Tiles[r, c - 1]) > 1) return false;
        }

        return true;
    }
}
