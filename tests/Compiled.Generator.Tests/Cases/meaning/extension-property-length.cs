// Prints: 6 True
// Needs: 14
Console.WriteLine($"{M.All.Count()} {M.All.Enumerate().All(m => m.IsValid())}");

public static class Points
{
    extension((int X, int Y) p) { public int Length => p.X + p.Y; }
}

[ConstraintModel]
public partial class M
{
    [Range(0, 3)] public int N { get; set; }
    [Range(0, 3)] public int K { get; set; }
    [Rule] bool R => (N, K).Length <= 2;
}
