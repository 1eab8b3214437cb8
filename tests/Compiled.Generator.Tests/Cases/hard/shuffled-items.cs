// Runs: slowly
// Prints: True True
// Warns: CMP013
// In a uniform shuffle the key, which comes before its door, is a third of the way along on average: 31 / 3 - 1.
var random = new Random(1);
List<Shuffle> drawn = [.. Enumerable.Range(0, 1000).Select(_ => Shuffle.Sample(random))];
Console.WriteLine($"{drawn.All(s => s.IsValid())} {Math.Abs(drawn.Average(s => s.Place[0]) - 28.0 / 3) < 1}");

[ConstraintModel]
public partial class Shuffle
{
    [Size(30), Range(0, 29)] public int[] Place { get; init; } = [];

    [Rule] bool OneEach => Logic.AllDifferent(Place);
    [Rule] bool KeyBeforeDoor => Place[0] < Place[1];
}
