// Prints: 4 True
Console.WriteLine($"{M.All.Count()} {M.All.Enumerate().All(m => m.IsValid())}");

[ConstraintModel]
public partial class M
{
    [Range(0, 3)] public int K { get; set; }
    [Objective] long O() { long total = K; for (int i = 0; i < 40; i++) total += total; return total; }
}
