// File: pizza.uvl
// Prints: 2411 True 1 thin False True 3
Pizza large = Pizza.Given(new() { Size = 600, Crust = "thin", Olives = 2 }).Solve();
Console.WriteLine($"{Pizza.All.Where(pizza => pizza.Crust == null).Count()} {large.IsValid()} {Pizza.Given(new() { Size = 900 }).Bounds(Pizza.Vars.Olives).Max} {large.Crust}");
Console.WriteLine($"{(large with { Size = 900 }).IsValid()} {(large with { Olives = null }).IsValid()} {Pizza.Vars.Crust.Values.Count}");

[ConstraintModel(File = "pizza.uvl")] partial record Pizza;
