// Prints: 2 True
Console.WriteLine($"{M.All.Count()} {M.All.Enumerate().All(m => m.IsValid())}");

public record B([Range(0, 5)] int X);

[ConstraintModel]
public partial record M([Range(0, 1)] int X) : B(X);
