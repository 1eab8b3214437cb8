// Prints: 5 True
Console.WriteLine($"{Pc.All.Count()} {new Pc(false).IsValid()}");

[ConstraintModel] public partial record Gpu(bool IsBig);
[ConstraintModel] public partial record Pc(bool ForGames) { public Gpu? Gpu { get; init; } [Rule] bool NeedsGpu => !ForGames || Gpu is not null; }
