// Prints: 1 True
Catalogue.Parts[true].Stock = 0;
Console.WriteLine(First.All.Count());
Catalogue.Parts[true].Discount();
try { Second.Solve(); } catch (InvalidOperationException error) { Console.WriteLine(error.Message.Contains("Catalogue.Parts")); }

class Part(int price) { int _price = price; public int Price => _price; public int Stock { get; set; } = 5; public void Discount() => _price--; }
static class Catalogue { public static readonly Dictionary<bool, Part> Parts = new() { [false] = new(1), [true] = new(2) }; }
[ConstraintModel] partial record First(bool A) { [Rule] bool Cheap => Catalogue.Parts[A].Price < 2; }
[ConstraintModel] partial record Second(bool A) { [Rule] bool Cheap => Catalogue.Parts[A].Price < 2; }
