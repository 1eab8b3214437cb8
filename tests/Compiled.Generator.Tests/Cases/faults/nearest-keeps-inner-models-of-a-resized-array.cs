// Prints: a:2,3:1,2:3:Friday:True b:1,0::-:Sunday:False :0,0::-:Sunday:False True 2,3 1,2 2,0
using System.Collections.Immutable;

var stored = new House
{
    Rooms =
    [
        new() { Name = "a", Walls = [2, 3, 1], Lamps = [1, 2], Desk = new(3), Day = DayOfWeek.Friday, Pin = new(true) },
        new() { Name = "b", Walls = [1] },
    ],
};
House mended = House.All.Nearest(stored);
foreach (Room room in mended.Rooms)
{
    Console.WriteLine(
        $"{room.Name}:{string.Join(",", room.Walls)}:{string.Join(",", room.Lamps)}:"
            + $"{room.Desk?.Size.ToString() ?? "-"}:{room.Day}:{room.Pin?.IsOn == true}"
    );
}

Console.WriteLine(mended.IsValid() && stored.Rooms[0].Walls.Length == 3);

// An array within an optional model, and a rule that an element has to give way to.
Console.WriteLine(string.Join(",", Flat.All.Nearest(new Flat(stored.Rooms[0])).Room!.Walls));
Console.WriteLine(string.Join(",", Stairs.All.Nearest(new Stairs([1, 1, 1])).Steps));
Console.WriteLine(string.Join(",", Pair.All.Nearest(new Pair([new(2), null!, new(3)])).Desks.Select(desk => desk.Size)));

[ConstraintModel] public partial record Desk([Range(0, 3)] int Size);
[ConstraintModel] public partial record struct Pin(bool IsOn);
[ConstraintModel] public partial record Flat(Room? Room);
[ConstraintModel] public partial record Pair([Size(2)] Desk[] Desks);

[ConstraintModel]
public partial record Stairs([Size(2), Range(1, 5)] int[] Steps)
{
    [Rule] bool Rise => Steps[0] < Steps[1];
}

[ConstraintModel]
public partial class Room
{
    public string Name { get; init; } = "";
    [Size(2), Range(0, 3)] public int[] Walls { get; init; } = [];
    [InModel, MaxLength(3), Range(1, 3)] public ImmutableArray<int> Lamps { get; init; }
    public Desk? Desk { get; init; }
    public Pin? Pin { get; init; }
    public DayOfWeek Day { get; init; }
}

[ConstraintModel]
public partial class House
{
    [Size(3)] public Room[] Rooms { get; init; } = [];
}
