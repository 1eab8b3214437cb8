using Cars;
using Compiled;

Console.WriteLine($"A solution: {Car.Solve()}");
Console.WriteLine($"Solutions: {Car.All.Count()}");

Space<Car> towing = Car.Given(new() { Towbar = true });
Console.WriteLine(
    $"With a towbar: {towing.Count()}, and the engine is {string.Join(" or ", towing.Possible(Car.Vars.Engine))}"
);
Console.WriteLine();
Console.WriteLine(towing.Marginalize(Car.Vars.Engine, Car.Vars.Trim));
Console.WriteLine();

var random = new Random(1);
for (int i = 0; i < 3; i++)
{
    Console.WriteLine($"At random: {towing.Sample(random)}");
}

Console.WriteLine(
    $"The cheapest sport model that tows: {towing.With(Car.Vars.Trim.Is(Trim.Sport)).Minimize(Car.Objectives.Price)}"
);
Console.WriteLine();

Space<Car> conflict = towing.With(Car.Vars.HeatPump.Is(true));
Console.WriteLine(conflict.Explain());
foreach (IReadOnlyList<Choice<Car>> repair in conflict.Repairs())
{
    Console.WriteLine($"One way out is to give up: {string.Join(", ", repair)}");
}
