// Prints: 4 True
Console.WriteLine($"{M.All.Count()} {M.All.Enumerate().All(m => m.IsValid())}");

[ConstraintModel]
public partial class M
{
    [Range(-3, 3)] public short N { get; set; }
    [Rule] bool R() { short s = N; s >>>= 1; return s >= 0; }
}
