// Prints: 3 Some,Some
Console.WriteLine($"{M.All.Count()} {string.Join(",", new M().BrokenRules())}");

[ConstraintModel] public partial class Base { public bool A { get; init; } public bool B { get; init; } [Rule] bool Some => A || B; }
[ConstraintModel] public partial class M : Base { public bool C { get; init; } [Rule] bool Some => C; }
