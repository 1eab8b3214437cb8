// Prints: 3,4 3,4
// A configuration that was stored when the array and the list had another size.
Rack mended = Rack.All.Nearest(new Rack { Slots = [3, 4, 5], Bags = [3, 4, 5] });
Console.WriteLine(string.Join(",", mended.Slots));
Console.WriteLine(string.Join(",", mended.Bags));

[ConstraintModel]
public partial record Rack
{
    [Size(2), Range(0, 5)] public int[] Slots { get; init; } = [];
    [InModel, Length(2, 2), Range(0, 5)] public List<int> Bags { get; init; } = [];
}
