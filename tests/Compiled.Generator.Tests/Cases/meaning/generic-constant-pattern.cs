// Prints: 4 True
Console.WriteLine($"{M.All.Count()} {M.All.Enumerate().All(m => m.IsValid())}");

[ConstraintModel]
public partial class M
{
    [Range(0, 3)] public int K { get; set; }
    public bool A { get; set; }
    static bool IsOne<T>(T x) => x is 1;
    [Rule] bool R => A || IsOne((long)K);
}
