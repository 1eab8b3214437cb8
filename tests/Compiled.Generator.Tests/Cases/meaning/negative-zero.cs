// Prints: 4 True
Console.WriteLine($"{M.All.Count()} {M.All.Enumerate().All(m => m.IsValid())}");

[ConstraintModel]
public partial class M
{
    [Range(0, 3)] public int K { get; set; }
    public bool A { get; set; }
    [Rule] bool R() { double z = K; return 1 / (A ? z + 1 : -(0 * z)) > 0; }
}
