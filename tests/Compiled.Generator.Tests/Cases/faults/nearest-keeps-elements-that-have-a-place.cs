// Prints: 3,4,0 3,5,1 0,0,0 1,2,4,5,0,0 null,2 True 3,4 1,2,0 7,8
Rack shorter = Rack.All.Nearest(new Rack { Slots = [3, 4] });
Console.WriteLine(string.Join(",", shorter.Slots));

// A value that is out of range moves as little as it can, and the original stays as it is.
var stored = new Rack { Slots = [3, 9, 1, 2], Grid = new[,] { { 1, 2, 3 }, { 4, 5, 5 } }, Maybe = [null, 2, 1] };
Rack longer = Rack.All.Nearest(stored);
Console.WriteLine(string.Join(",", longer.Slots));
Console.WriteLine(string.Join(",", Rack.All.Nearest(new Rack { Slots = null! }).Slots));
Console.WriteLine(string.Join(",", longer.Grid.Cast<int>()));
Console.WriteLine(string.Join(",", longer.Maybe.Select(value => value?.ToString() ?? "null")));
Console.WriteLine(longer.IsValid() && stored.Slots is [3, 9, 1, 2]);

Rack others = Rack.All.Nearest(new Rack { Secret = [3, 4, 5], Bags = [1, 2], Wide = [7, 8, 9] });
Console.WriteLine(string.Join(",", others.Secret));
Console.WriteLine(string.Join(",", others.Bags));
Console.WriteLine(string.Join(",", others.Wide));

[ConstraintModel]
public partial record Rack
{
    [Size(3), Range(0, 5)] public int[] Slots { get; init; } = [];
    [Size(3, 2), Range(0, 5)] public int[,] Grid { get; init; } = new int[0, 0];
    [Size(2), Range(0, 5)] public int?[] Maybe { get; init; } = [];
    [Size(2), Range(0, 5), Hidden] public int[] Secret { get; init; } = [];
    [InModel, Length(3, 3), Range(0, 5)] public List<int> Bags { get; init; } = [];
    [Size(2), Range(0, long.MaxValue / 2)] public long[] Wide { get; init; } = [];
}
