using Compiled;
using PcBuilder;

Console.WriteLine($"We can build {Pc.All.Count()} computers.");

Space<Pc> cube = Pc.Given(new() { Case = CaseSize.Cube });
Console.WriteLine($"A cube takes the boards {string.Join(" and ", cube.Possible(Pc.Vars.Board))}.");
Console.WriteLine(cube.With(Pc.Vars.Graphics.Sku.Is("G90")).Explain());

const decimal Budget = 1500;
Space<Pc> gaming = Pc.All.Where(pc =>
    pc.Price <= Budget && pc.Graphics != null && pc.Drives.Sum(drive => drive.Terabytes) >= 4
);
Console.WriteLine($"With a card and 4 TB, {gaming.Count()} cost at most {Budget}. The cheapest:");
foreach (Pc offer in gaming.OrderBy(Pc.Objectives.Price).Take(3))
{
    Console.WriteLine($"  {offer}");
}

Console.WriteLine($"The most cores among them: {gaming.Maximize(Pc.Objectives.Cores)}");

var order = new Pc { Cpu = "C9-24", Graphics = new("G90", IsOverclocked: false) };
Console.WriteLine($"An order breaks {string.Join(", ", order.BrokenRules().Select(rule => rule.Name))}.");
Console.WriteLine(
    $"The nearest with its processor and card: "
        + $"{Pc.Given(new() { Cpu = order.Cpu, Graphics = { Sku = "G90" } }).Nearest(order)}"
);
