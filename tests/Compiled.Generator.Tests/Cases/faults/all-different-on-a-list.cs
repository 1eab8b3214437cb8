// Prints: 6 False 6
// Needs: 13
Console.WriteLine(Seats.All.Count());
Console.WriteLine(new Seats { Places = [1, 1] }.IsValid());
Console.WriteLine(Seats.All.Where(seats => Logic.AllDifferent(seats.Places)).Count());

[ConstraintModel]
public partial class Seats
{
    [InModel, Size(2), Range(1, 3)] public List<int> Places { get; init; } = [];
    [Rule] bool Apart => Logic.AllDifferent(Places);
}
